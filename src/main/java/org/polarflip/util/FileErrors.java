package org.polarflip.util;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.polarflip.BadInputException;

/** Puts the file system's complaints into users' words. */
public final class FileErrors {
  private FileErrors() {}

  public static BadInputException cannotRead(Path file, String what, IOException cause) {
    return new BadInputException(
        "cannot read the %s %s: %s; check the name".formatted(what, file, reason(cause)), cause);
  }

  public static BadInputException cannotWrite(Path file, IOException cause) {
    return new BadInputException(
        "cannot write %s: %s; choose another place".formatted(file, reason(cause)), cause);
  }

  public static IOException cannotWriteResults(String name, IOException cause) {
    return new IOException("cannot write results to " + name + ": " + reason(cause), cause);
  }

  public static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return Objects.requireNonNullElse(reason, cause.getClass().getSimpleName());
  }
}
