package org.polarflip.io.read.array;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.read.RecordingErrors;

/** What stands before an array in NumPy's {@code .npy}: the type of its elements, and its shape. */
public final class NpyHeader {
  private static final int NEWEST_VERSION = 3;
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("'descr': *'([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16)'");

  /** Text, objects, dates and records. */
  private static final Pattern OTHER_TYPE = Pattern.compile("'descr': *(\\[|'[<>|=]?[SUOMmV])");

  private static final Pattern ONE_OR_NONE =
      Pattern.compile("'shape': *\\((( ?1L?,?){0,32}|0L?,.*)\\)");
  private static final Pattern SHAPE = Pattern.compile("'shape': *\\(([\\d, L]{0,400})\\)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order': *True");

  /** NumPy's letter for the type. */
  final char kind;

  /** The size of a number; a complex element is two. */
  public final int bytes;

  /** The axes, without those of size 1. */
  public final long[] sizes;

  public final long numbers;
  public final boolean fortran;
  private final ByteOrder order;

  /** Reads a header, from its magic word on. */
  public NpyHeader(String name, InputStream in) throws IOException {
    String text = readText(name, in);
    Matcher shape = SHAPE.matcher(text);
    if (!shape.find()) {
      throw RecordingErrors.damaged(name, "its header has no shape");
    }
    Matcher type = TYPE.matcher(text);
    if (!type.find()) {
      throw new BadInputException(
          name + " is no array of plain numbers; save it with astype('float32')");
    }
    kind = type.group(2).charAt(0);
    bytes = Integer.parseInt(type.group(2).substring(1)) / parts();
    order = type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    fortran = FORTRAN.matcher(text).find();
    try {
      sizes =
          Pattern.compile("\\d+")
              .matcher(shape.group(1))
              .results()
              .mapToLong(size -> Long.parseLong(size.group()))
              .filter(size -> size != 1)
              .toArray();
      numbers = Arrays.stream(sizes).reduce(parts(), Math::multiplyExact);
    } catch (NumberFormatException | ArithmeticException e) {
      throw RecordingErrors.damaged(name, "its shape is impossibly large");
    }
  }

  /**
   * Reads a header, and returns whether it is that of a scalar, or of something other than numbers.
   */
  static boolean isNoArrayOfNumbers(String name, InputStream in) throws IOException {
    String text = readText(name, in);
    return OTHER_TYPE.matcher(text).find() || ONE_OR_NONE.matcher(text).find();
  }

  private static String readText(String name, InputStream in) throws IOException {
    String magic = new String(in.readNBytes(NpyRecording.MAGIC.length()), ISO_8859_1);
    byte[] version = in.readNBytes(2);
    if (!magic.equals(NpyRecording.MAGIC) || version.length < 2) {
      throw RecordingErrors.damaged(name, "an array does not begin as NumPy's do");
    }
    if (version[0] < 1 || version[0] > NEWEST_VERSION) {
      throw new BadInputException(
          "%s is .npy version %d, but PolarFlip reads 1 to %d; save it with tofile()"
              .formatted(name, version[0] & 0xFF, NEWEST_VERSION));
    }
    byte[] size = Arrays.copyOf(in.readNBytes(version[0] == 1 ? 2 : 4), Integer.BYTES);
    int length = ByteBuffer.wrap(size).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (length < 0 || length > MAX_HEADER_BYTES) {
      throw RecordingErrors.damaged(name, "its header claims more than 64 KiB");
    }
    return new String(in.readNBytes(length), ISO_8859_1).replace('"', '\'');
  }

  public boolean complex() {
    return kind == 'c';
  }

  /** Numbers in an element. */
  int parts() {
    return complex() ? 2 : 1;
  }

  /** Empty for truth values, half floats and 64-bit integers. */
  Optional<SampleType> sampleType() {
    return SampleTypes.of(
        (complex() ? "f" : "" + kind) + Byte.SIZE * bytes, order == ByteOrder.BIG_ENDIAN);
  }

  /** The number with this index in the data, as NumPy would print it. */
  public double number(byte[] data, int index) {
    ByteBuffer buffer = ByteBuffer.wrap(data).order(order).position(index * bytes);
    long bits =
        switch (bytes) {
          case 1 -> buffer.get();
          case 2 -> buffer.getShort();
          case 4 -> buffer.getInt();
          default -> buffer.getLong();
        };
    if (kind == 'f' || kind == 'c') {
      return bytes == 2
          ? half((short) bits)
          : bytes == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }
    return bits + (kind == 'u' && bits < 0 ? Math.scalb(1.0, Byte.SIZE * bytes) : 0.0);
  }

  /** The same as a soft value, for which unsigned types are offset binary. */
  float softValue(byte[] data, int index) {
    return (float) (number(data, index) - (kind == 'u' ? Math.scalb(0.5, Byte.SIZE * bytes) : 0));
  }

  /** An IEEE 754 float of 16 bits: the sign, 5 bits of exponent and 10 of fraction. */
  private static float half(short bits) {
    int exponent = bits >> 10 & 31;
    int fraction = bits & 1023;
    float special = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    float ordinary =
        Math.scalb(fraction + (exponent == 0 ? 0f : 1024f), Math.max(1, exponent) - 25);
    return Math.copySign(exponent == 31 ? special : ordinary, bits);
  }
}
