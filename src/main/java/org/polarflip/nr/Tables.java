package org.polarflip.nr;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The interleaver patterns of TS 38.212. */
final class Tables {
  /** Table 5.3.1.1-1. */
  static final int[] INPUT_INTERLEAVER = read("input-interleaver-164.txt");

  /** Table 5.4.1.1-1. */
  static final int[] SUB_BLOCK_INTERLEAVER = read("subblock-interleaver-32.txt");

  private Tables() {}

  private static int[] read(String name) {
    try (InputStream table = Objects.requireNonNull(Tables.class.getResourceAsStream(name))) {
      String text = new String(table.readAllBytes(), StandardCharsets.US_ASCII);
      return text.lines().mapToInt(Integer::parseInt).toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
