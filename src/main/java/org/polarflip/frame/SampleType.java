package org.polarflip.frame;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * How one soft value is stored: little-endian unless the name ends in BE. The unsigned types are
 * offset binary, so that the middle of their range says nothing about the bit. A complex type, with
 * a C in front, is I and Q in turn; each of the two counts as a value here.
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
  U32BE(4),
  CF32(4),
  CF64(8),
  CI8(1),
  CU8(1),
  CI16(2),
  CU16(2),
  CI32(4),
  CU32(4),
  CF32BE(4),
  CF64BE(8),
  CI16BE(2),
  CU16BE(2),
  CI32BE(4),
  CU32BE(4);

  private final int bytes;
  private final boolean bigEndian = name().endsWith("BE");
  private final boolean unsigned = name().contains("U");
  private final boolean floating = name().contains("F");
  private final boolean complex = name().startsWith("C");

  SampleType(int bytes) {
    this.bytes = bytes;
  }

  /** Reads a name such as {@code f32}, {@code i16be}, {@code cf32_le} or {@code sc16}. */
  public static SampleType parse(String text) {
    return named(text).orElseThrow(() -> unknown(text));
  }

  /** The same, and empty for a name that is no type's. */
  public static Optional<SampleType> named(String text) {
    String name =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceAll("[-_]", "")
            .replaceFirst("le$|(?<=8)be$", "")
            .replaceFirst("^(fc(?=\\d))", "cf")
            .replaceFirst("^(sc|cs)", "ci")
            .replace("complex64", "cf32")
            .replace("complex128", "cf64");
    return Arrays.stream(values()).filter(type -> type.label().equals(name)).findFirst();
  }

  private static BadInputException unknown(String text) {
    return new BadInputException(
        "sample type '%s' is unknown; use one of %s, with c in front for complex symbols, as in cf32"
            .formatted(
                text,
                realTypes().stream().map(SampleType::label).collect(Collectors.joining(", "))));
  }

  /** The types that are not complex. */
  public static List<SampleType> realTypes() {
    return Arrays.stream(values()).filter(type -> !type.complex).toList();
  }

  public boolean isComplex() {
    return complex;
  }

  /** The type of symbols whose two parts are stored like this type's values. */
  public SampleType asComplex() {
    return complex ? this : valueOf("C" + name());
  }

  /** The name that {@code --format} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The size of one value, or of one part of a complex symbol. */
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
    ByteBuffer buffer = buffer(source, at, count);
    FloatBuffer floats = asFloats(buffer);
    if (floats != null) {
      floats.get(values, offset, count);
    } else {
      convert(buffer, at, values, offset, count);
    }
  }

  /** Gives a buffer this type's byte order. If its values need no converting, returns them. */
  @Nullable FloatBuffer asFloats(ByteBuffer buffer) {
    buffer.order(order());
    return floating && bytes == Float.BYTES ? buffer.asFloatBuffer() : null;
  }

  /** For a buffer of which {@link #asFloats} gave null. */
  void convert(ByteBuffer buffer, int at, float[] values, int offset, int count) {
    if (bytes == 1) {
      int flip = unsigned ? Byte.MIN_VALUE : 0;
      for (int i = 0; i < count; i++) {
        values[offset + i] = buffer.get(at + i) ^ flip;
      }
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
    return ByteBuffer.wrap(array, at, count * bytes).order(order());
  }

  private ByteOrder order() {
    return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
  }
}
