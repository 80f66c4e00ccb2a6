package org.polarflip.cli.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.CurveKey;
import org.polarflip.io.zmq.config.KeyFiles;
import org.polarflip.io.zmq.config.Security;
import picocli.CommandLine.Option;

/** The flags that encrypt a command's sockets. */
@Heading("Encryption")
public final class CurveOptions {
  @Option(
      names = "--curve-key",
      paramLabel = "FILE",
      description = "Our secret key file, from keygen. Default: no encryption.")
  @Nullable Path own;

  @Option(
      names = "--curve-allow",
      paramLabel = "PATH",
      description =
          "Encrypt the sockets that listen, and admit only these clients: a .key file, a folder"
              + " of them, or a file with one public key a line. Repeatable. Default: none.")
  List<Path> allowed = new ArrayList<>();

  @Option(
      names = "--curve-server",
      paramLabel = "FILE",
      description =
          "Encrypt the sockets that connect, to the peer with this .key file. Default: none.")
  @Nullable Path server;

  /** The log takes lines for the user, without the program's name, from any thread. */
  public Sockets sockets(Consumer<String> log) {
    return new Sockets(security(), log);
  }

  private Security security() {
    boolean used = server != null || !allowed.isEmpty();
    if (own == null && used) {
      throw new BadInputException(
          "CURVE needs a key of our own; make one with 'polarflip keygen NAME' and add"
              + " --curve-key NAME.key_secret");
    }
    if (own == null) {
      return Security.NONE;
    }
    if (!used) {
      throw new BadInputException(
          "--curve-key alone encrypts nothing; add --curve-allow for sockets that listen, or"
              + " --curve-server for those that connect");
    }
    Set<CurveKey> clients = new HashSet<>();
    allowed.forEach(path -> clients.addAll(KeyFiles.publicKeys(path)));
    return new Security(
        KeyFiles.pair(own), clients, server == null ? null : KeyFiles.publicKey(server));
  }
}
