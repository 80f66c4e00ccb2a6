package org.polarflip.io.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.util.FileErrors;

/**
 * The files that one run reads and writes. It refuses an output that is an input or another output,
 * by whatever name or link. Name all inputs first. It changes no file.
 */
public final class RunFiles {
  /** As a file's name: standard input or output. */
  public static final Path DASH = Path.of("-");

  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");
  private static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

  /** The most symbolic links that are followed in a row, as in Linux. */
  private static final int MAX_LINKS = 40;

  /** What each file is for, in words, by its identity. */
  private final Map<Object, String> uses = new HashMap<>();

  private final Set<Object> inputs = new HashSet<>();

  /** Protects a file, or the files in a folder, that a flag names. */
  public void reads(Path file, String flag) {
    if (file.equals(DASH)) {
      protect(STANDARD_INPUT, "standard input");
    } else if (Files.isDirectory(file)) {
      try (Stream<Path> inside = Files.list(file)) {
        inside.forEach(each -> protect(each, "a file in the folder of " + flag));
      } catch (IOException e) {
        throw FileErrors.cannotRead(file, "folder", e);
      }
    } else if (Files.exists(file)) {
      protect(file, "the file of " + flag);
    }
  }

  /** Protects the files that belong to the recording with this name. */
  public void readsRecording(Path name, List<Path> files) {
    if (name.equals(DASH)) {
      protect(STANDARD_INPUT, "standard input");
    } else {
      files.forEach(file -> protect(file, "the recording " + name));
    }
  }

  private void protect(Path file, String use) {
    identity(file).filter(inputs::add).ifPresent(identity -> uses.put(identity, use));
  }

  /**
   * Takes a file for an output.
   *
   * @throws BadInputException if the run has another use for it
   */
  public void writes(Path file, String flag) {
    take(file, file + " is named twice: " + flag, "the file of " + flag);
  }

  /** As {@link #writes}, where the shell has sent standard output to a file. */
  public void writesStandardOutput() {
    if (standardOutputIsFile()) {
      take(STANDARD_OUTPUT, "a file is named twice: standard output", "standard output");
    }
  }

  private void take(Path file, String writer, String use) {
    String other = identity(file).map(identity -> uses.putIfAbsent(identity, use)).orElse(null);
    if (other != null) {
      throw new BadInputException(
          "%s would write over %s; give each output a file of its own".formatted(writer, other));
    }
  }

  boolean isInput(Path file) {
    return identity(file).filter(inputs::contains).isPresent();
  }

  static boolean standardOutputIsFile() {
    return Files.isRegularFile(STANDARD_OUTPUT);
  }

  /**
   * An object that is equal for all names of one file. Empty for a device or pipe, which has no
   * content to destroy.
   */
  private static Optional<Object> identity(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? Optional.of(Objects.requireNonNullElse(attributes.fileKey(), resolved(file)))
          : Optional.empty();
    } catch (IOException absent) {
      return Optional.of(resolved(file));
    }
  }

  /** Where a file is, or would be created, with all symbolic links followed. */
  static Path resolved(Path file) {
    Path path = file.toAbsolutePath();
    try {
      for (int i = 0; i < MAX_LINKS && Files.isSymbolicLink(path); i++) {
        path = path.resolveSibling(Files.readSymbolicLink(path));
      }
      Path folder = path.getParent();
      return folder == null ? path : folder.toRealPath().resolve(path.getFileName());
    } catch (IOException noSuchFolder) {
      return path;
    }
  }
}
