package org.polarflip.cli.tools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.Callable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Everyday;
import org.polarflip.io.zmq.config.CurveKey;
import org.polarflip.io.zmq.config.KeyFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code polarflip keygen}. */
@Command(
    name = "keygen",
    description = "Makes a CURVE key pair for encrypted sockets, and prints its public key.")
@Everyday(flags = "", examples = "keygen receiver")
public final class KeygenCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      description = "Writes NAME.key, for peers, and NAME.key_secret, which only you can read.")
  private String name = "";

  @Override
  public Integer call() throws IOException {
    String base = name.replaceFirst("\\.key(_secret)?$", "");
    if (base.isEmpty() || base.endsWith("/")) {
      throw new BadInputException("'" + name + "' names no file; try 'polarflip keygen receiver'");
    }
    Path publicFile = Path.of(base + KeyFiles.PUBLIC_SUFFIX);
    Path secretFile = Path.of(base + KeyFiles.SECRET_SUFFIX);
    for (Path file : List.of(secretFile, publicFile)) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInputException(
            file + " exists, and a key is never overwritten; remove it, or choose another name");
      }
    }
    CurveKey.Pair pair = CurveKey.Pair.generate();
    createPrivate(secretFile);
    Files.writeString(secretFile, KeyFiles.secretText(pair));
    Files.writeString(publicFile, KeyFiles.publicText(pair.publicKey()));
    spec.commandLine().getOut().println(pair.publicKey().z85());
    spec.commandLine().getErr().println("polarflip: wrote " + publicFile + " and " + secretFile);
    return 0;
  }

  /** The file is private from its first moment, before the key is in it. */
  private static void createPrivate(Path file) {
    try {
      if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      } else {
        Files.createFile(file);
      }
    } catch (NoSuchFileException e) {
      throw new BadInputException("the folder of " + file + " does not exist; create it first", e);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot create " + file + "; choose a folder you may write in", e);
    }
  }
}
