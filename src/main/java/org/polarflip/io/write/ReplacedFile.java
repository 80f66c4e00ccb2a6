package org.polarflip.io.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.polarflip.BadInputException;
import org.polarflip.util.FileErrors;

/** A file that is written whole at the end of long work, and is never seen half written. */
public final class ReplacedFile {
  private final Path path;

  /**
   * Checks at once that the file can be written, and leaves an earlier one as it is.
   *
   * @throws BadInputException if the file cannot be written
   */
  public ReplacedFile(Path given) {
    try {
      path = Files.exists(given) && !Files.isRegularFile(given) ? given : RunFiles.resolved(given);
      if (Files.isDirectory(path)) {
        throw new IOException("it is a folder");
      }
      if (Files.exists(path) && !Files.isWritable(path)) {
        throw new IOException("permission denied");
      }
      if (!isDevice()) {
        Files.delete(Files.write(temporaryFile(), new byte[1]));
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(given, e);
    }
  }

  public Path path() {
    return path;
  }

  public void write(byte[] content) {
    try {
      if (isDevice()) {
        Files.write(path, content);
        return;
      }
      try {
        Files.move(Files.write(temporaryFile(), content), path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(temporaryFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(FileErrors.cannotWrite(path, e).getMessage(), e);
    }
  }

  private boolean isDevice() {
    return Files.exists(path) && !Files.isRegularFile(path);
  }

  private Path temporaryFile() {
    return path.resolveSibling(path.getFileName() + "." + ProcessHandle.current().pid() + ".tmp");
  }
}
