package org.polarflip.frame;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * How one soft value is stored: little-endian unless the name ends in BE. The unsigned types are
 * offset binary, so that the middle of their range says nothing about the bit.
 */
@Internal
public enum SampleType {
  F32(4),
  F64(8),
  I8(1),
  U8(1),
  I16(2),
  U16(2),
  I32(4),
  U32(4),
  F32BE(4),
  F64BE(8),
  I16BE(2),
  U16BE(2),
  I32BE(4),
  U32BE(4);

  private final int bytes;
  private final boolean bigEndian = name().endsWith("BE");
  private final boolean unsigned = name().startsWith("U");
  private final boolean floating = name().startsWith("F");

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** Reads a name such as {@code f32}, {@code i16be} or {@code f32_le}. */
  public static SampleType parse(String text) {
    String name =
        text.strip().toLowerCase(Locale.ROOT).replaceAll("[-_]", "").replaceFirst("le$", "");
    for (SampleType type : values()) {
      if (type.label().equals(name)) {
        return type;
      }
    }
    if (name.matches("(c[fisu]?|[fs]c)\\d+(be)?|complex.*")) {
      throw new BadInputException(
          "sample type '"
              + text
              + "' is complex IQ, not soft bits; demodulate it first, or read recovered QPSK"
              + " symbols as f32 with --qpsk");
    }
    throw new BadInputException(
        "sample type '"
            + text
            + "' is unknown; use one of "
            + Arrays.stream(values()).map(SampleType::label).collect(Collectors.joining(", ")));
  }

  /** The name that {@code --format} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The size of one value. */
  public int bytes() {
    return bytes;
  }

  public boolean isFloat() {
    return floating;
  }

  public boolean isUnsigned() {
    return unsigned;
  }

  /** Converts {@code count} values that start at byte {@code at}. */
  public void read(byte[] source, int at, float[] values, int offset, int count) {
    if (bytes == 1) {
      int flip = unsigned ? Byte.MIN_VALUE : 0;
      for (int i = 0; i < count; i++) {
        values[offset + i] = source[at + i] ^ flip;
      }
      return;
    }
    ByteBuffer buffer = buffer(source, at, count);
    if (floating && bytes == Float.BYTES) {
      buffer.asFloatBuffer().get(values, offset, count);
    } else if (floating) {
      for (int i = 0; i < count; i++) {
        values[offset + i] = (float) buffer.getDouble(at + Double.BYTES * i);
      }
    } else if (bytes == Short.BYTES) {
      int flip = unsigned ? Short.MIN_VALUE : 0;
      for (int i = 0; i < count; i++) {
        values[offset + i] = buffer.getShort(at + Short.BYTES * i) ^ flip;
      }
    } else {
      int flip = unsigned ? Integer.MIN_VALUE : 0;
      for (int i = 0; i < count; i++) {
        values[offset + i] = buffer.getInt(at + Integer.BYTES * i) ^ flip;
      }
    }
  }

  /** The reverse of {@link #read}. Integer types round and saturate; they do not scale. */
  public void write(float[] values, int offset, int count, byte[] target, int at) {
    ByteBuffer buffer = buffer(target, at, count);
    if (floating && bytes == Float.BYTES) {
      buffer.asFloatBuffer().put(values, offset, count);
      return;
    }
    for (int i = offset; i < offset + count; i++) {
      switch (bytes) {
        case 1 -> buffer.put((byte) whole(values[i]));
        case 2 -> buffer.putShort((short) whole(values[i]));
        case 4 -> buffer.putInt((int) whole(values[i]));
        default -> buffer.putDouble(values[i]);
      }
    }
  }

  private long whole(float value) {
    long half = 1L << (Byte.SIZE * bytes - 1);
    long rounded = Math.max(-half, Math.min(half - 1, (long) Math.rint(value)));
    return unsigned ? rounded + half : rounded;
  }

  private ByteBuffer buffer(byte[] array, int at, int count) {
    return ByteBuffer.wrap(array, at, count * bytes)
        .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }
}
