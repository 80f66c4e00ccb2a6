package org.polarflip.util;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The endings of file names. One more ending, such as {@code .gz}, marks a compressed file. */
public final class FileNames {
  private static final List<String> COMPRESSIONS = List.of("gz", "bz2", "xz", "zst", "lz4");

  /** A regular expression for the ending of a compressed file's name. */
  public static final String COMPRESSED = "\\.(?:" + String.join("|", COMPRESSIONS) + ")";

  private FileNames() {}

  /** The name that a file has before it is compressed: {@code a.f32} for {@code a.f32.gz}. */
  public static String uncompressed(String name) {
    return name.replaceFirst(COMPRESSED + "$", "");
  }

  /** Whether a name, compressed or not, has one of some endings, given as in {@code txt|csv}. */
  public static boolean hasEnding(String name, String endings) {
    return uncompressed(name.toLowerCase(Locale.ROOT)).matches("(?s).*\\.(" + endings + ")");
  }

  /** The file with this name, or else a compressed copy of it; empty if neither exists. */
  public static Optional<Path> findPlainOrCompressed(String name) {
    return Stream.concat(Stream.of(name), COMPRESSIONS.stream().map(ending -> name + "." + ending))
        .map(Path::of)
        .filter(Files::exists)
        .findFirst();
  }
}
