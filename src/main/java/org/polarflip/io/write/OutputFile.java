package org.polarflip.io.write;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.polarflip.util.FileErrors;

/**
 * A file that is checked at once for whether it can be written, but is created or emptied only by
 * the first write, even one of no bytes. So a run that fails before it has anything to write leaves
 * the earlier file as it was.
 */
public final class OutputFile extends OutputStream {
  private final Path path;
  private final boolean regular;
  private @Nullable OutputStream out;

  private OutputFile(Path path, boolean regular) {
    this.path = path;
    this.regular = regular;
  }

  /**
   * Takes the file that a flag names.
   *
   * @throws org.polarflip.BadInputException if it cannot be written, or the run has another use for
   *     it
   */
  public static OutputFile reserve(Path name, String flag, RunFiles files) {
    check(name, flag, files);
    if (!isStream(name)) {
      return new OutputFile(RunFiles.resolved(name), true);
    }
    try {
      OutputFile stream = new OutputFile(name, false);
      stream.open(true);
      return stream;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(name, e);
    }
  }

  /** As {@link #reserve}, for a file that the caller will open. */
  public static void check(Path name, String flag, RunFiles files) {
    files.writes(name, flag);
    try {
      if (Files.isDirectory(name)) {
        throw new IOException("it is a folder");
      } else if (Files.isRegularFile(name)) {
        Files.newByteChannel(name, WRITE).close();
      } else if (!Files.exists(name)) {
        Files.delete(Files.createFile(RunFiles.resolved(name)));
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(name, e);
    }
  }

  /**
   * Whether it is a device, a pipe, or something that the shell has opened. We neither empty nor
   * move those.
   */
  private static boolean isStream(Path name) {
    return name.toString().matches("/dev/std(out|err)|/(dev|proc/\\w+)/fd/\\d+")
        || (Files.exists(name) && !Files.isRegularFile(name));
  }

  Path path() {
    return path;
  }

  boolean isRegular() {
    return regular;
  }

  /** Opens it, unless it is open. */
  OutputStream open(boolean append) throws IOException {
    if (out == null) {
      out = Files.newOutputStream(path, CREATE, WRITE, append ? APPEND : TRUNCATE_EXISTING);
    }
    return out;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    open(false).write(bytes, offset, length);
  }

  @Override
  public void write(int value) throws IOException {
    open(false).write(value);
  }

  @Override
  public void close() throws IOException {
    if (out != null) {
      out.close();
      out = regular ? null : out;
    }
  }
}
