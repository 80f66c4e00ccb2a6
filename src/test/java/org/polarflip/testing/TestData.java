package org.polarflip.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the golden traces and GNU Radio's captures. */
public final class TestData {
  private TestData() {}

  public static Path golden(String name) {
    return Path.of("src/test/resources/golden", name);
  }

  public static Path capture(String name) {
    return Path.of("src/test/resources/captures", name);
  }

  public static List<String> lines(Path file) {
    return new String(bytes(file), StandardCharsets.UTF_8).lines().toList();
  }

  /** The rows of a tab-separated file, without its header. */
  public static List<String[]> rows(Path file) {
    return lines(file).stream().skip(1).map(line -> line.split("\t", -1)).toList();
  }

  /** One integer a line. */
  public static int[] integers(Path file) {
    return lines(file).stream().mapToInt(Integer::parseInt).toArray();
  }

  /** Raw little-endian floats. */
  public static float[] floats(Path file) {
    ByteBuffer buffer = littleEndian(file);
    float[] values = new float[buffer.remaining() / Float.BYTES];
    buffer.asFloatBuffer().get(values);
    return values;
  }

  /** The messages of a {@code .zmq} capture, each a list of parts. */
  public static List<List<byte[]>> messages(Path file) {
    ByteBuffer buffer = littleEndian(file);
    List<List<byte[]>> messages = new ArrayList<>();
    while (buffer.hasRemaining()) {
      List<byte[]> parts = new ArrayList<>();
      for (int left = buffer.getInt(); left > 0; left--) {
        byte[] part = new byte[buffer.getInt()];
        buffer.get(part);
        parts.add(part);
      }
      messages.add(parts);
    }
    return messages;
  }

  /** A string of 0s and 1s as a payload: first bit highest, zero-padded. */
  public static byte[] packed(String bits) {
    byte[] bytes = new byte[(bits.length() + 7) / 8];
    for (int i = 0; i < bits.length(); i++) {
      bytes[i / 8] |= (byte) ((bits.charAt(i) - '0') << (7 - i % 8));
    }
    return bytes;
  }

  private static ByteBuffer littleEndian(Path file) {
    return ByteBuffer.wrap(bytes(file)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] bytes(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
