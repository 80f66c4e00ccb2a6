package org.polarflip.file;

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
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;

/** NumPy's {@code .npy}: one array, or several that were saved into one file in turn. */
final class NpyRecording implements Recording {
  static final String MAGIC = "\u0093NUMPY";

  private static final int NEWEST_VERSION = 3;
  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final int MAX_TRANSPOSED_BYTES = 32 << 20;
  private static final Pattern TYPE = Pattern.compile("'descr': *'([<>|=]?)([a-zA-Z])(\\d{1,3})'");
  private static final Pattern SHAPE = Pattern.compile("'shape': *\\(([\\d, L]{0,400})\\)");
  private static final Pattern FORTRAN = Pattern.compile("'fortran_order': *True");

  /** NumPy's defaults that are no sample type: half floats and 64-bit integers. */
  private record Element(Optional<SampleType> type, int bytes, ByteOrder order) {
    float read(byte[] data, int at, float[] scratch) {
      if (type.isPresent()) {
        type.get().read(data, at, scratch, 0, 1);
        return scratch[0];
      }
      ByteBuffer buffer = ByteBuffer.wrap(data).order(order);
      return bytes == Long.BYTES ? buffer.getLong(at) : half(buffer.getShort(at));
    }

    private static float half(short bits) {
      int exponent = bits >> 10 & 31;
      int fraction = bits & 1023;
      float special = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
      float ordinary =
          Math.scalb(fraction + (exponent == 0 ? 0f : 1024f), Math.max(1, exponent) - 25);
      return Math.copySign(exponent == 31 ? special : ordinary, bits);
    }
  }

  private final String name;
  private final InputStream in;
  private final int frameLength;
  private Element element;
  private long valuesLeft;

  /** If frames run across the order of storage: the stored rows, and how far they are read. */
  private int storedRows;

  private byte[] table = {};
  private int nextColumn;

  NpyRecording(String name, InputStream in, int frameLength) throws IOException {
    this.name = name;
    this.in = in;
    this.frameLength = frameLength;
    element = readHeader(in.readNBytes(MAGIC.length()));
  }

  private Element readHeader(byte[] magic) throws IOException {
    byte[] version = in.readNBytes(2);
    if (!new String(magic, ISO_8859_1).equals(MAGIC) || version.length < 2) {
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
    String header = new String(in.readNBytes(length), ISO_8859_1).replace('"', '\'');
    Matcher shape = SHAPE.matcher(header);
    if (!shape.find()) {
      throw RecordingErrors.damaged(name, "its header has no shape");
    }
    Element found = element(header);
    layOut(shape.group(1), FORTRAN.matcher(header).find(), found.bytes());
    return found;
  }

  private Element element(String header) {
    Matcher descr = TYPE.matcher(header);
    if (descr.find()) {
      String kind = descr.group(2);
      int bytes = Integer.parseInt(descr.group(3));
      if (kind.equals("c")) {
        throw RecordingErrors.complex(name, "its dtype is complex" + 8 * bytes);
      }
      boolean big = descr.group(1).equals(">");
      String label = kind + 8 * bytes;
      Optional<SampleType> type = SampleTypes.of(label, big);
      if (type.isPresent() || label.equals("f16") || label.equals("i64")) {
        return new Element(type, bytes, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
      }
    }
    throw new BadInputException(
        name + " is no array of real numbers; save the soft values with astype('float32')");
  }

  private void layOut(String shape, boolean fortran, int bytes) {
    long[] sizes;
    try {
      sizes =
          Pattern.compile("\\d+")
              .matcher(shape)
              .results()
              .mapToLong(size -> Long.parseLong(size.group()))
              .filter(size -> size != 1)
              .toArray();
      valuesLeft = Arrays.stream(sizes).reduce(1, Math::multiplyExact);
    } catch (NumberFormatException | ArithmeticException e) {
      throw RecordingErrors.damaged(name, "its shape is impossibly large");
    }
    storedRows = 0;
    if (sizes.length > 2 && fortran) {
      throw new BadInputException(
          name + " has three or more axes in Fortran order; save it with ravel()");
    }
    if (sizes.length != 2 || valuesLeft == 0) {
      return;
    }
    boolean framesInColumns = sizes[0] == frameLength && sizes[1] != frameLength;
    if (framesInColumns != fortran) {
      if (valuesLeft > MAX_TRANSPOSED_BYTES / bytes) {
        throw new BadInputException(
            name
                + " stores its frames interleaved and is over 32 MiB; save it with one frame a row, through numpy.ascontiguousarray");
      }
      storedRows = (int) sizes[fortran ? 1 : 0];
    }
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    if (valuesLeft == 0) {
      byte[] magic = in.readNBytes(MAGIC.length());
      if (magic.length > 0) {
        element = readHeader(magic);
      }
      return magic.length > 0;
    }
    return storedRows > 0 ? readColumn(framer, intake) : readOn(framer, intake);
  }

  private boolean readOn(Framer framer, FrameIntake intake) throws IOException {
    int wanted = (int) Math.min(valuesLeft, RawRecording.CHUNK_VALUES);
    byte[] data = new byte[wanted * element.bytes()];
    int count = in.readNBytes(data, 0, data.length) / element.bytes();
    if (element.type().isPresent()) {
      framer.push(element.type().get(), data, 0, count * element.bytes(), intake);
    } else {
      framer.push(values(data, 0, 1, count), 0, count, intake);
    }
    valuesLeft -= count;
    if (count < wanted) {
      intake.notice(
          "short", "warning: %s ends %d values before its header says".formatted(name, valuesLeft));
    }
    return count == wanted;
  }

  private boolean readColumn(Framer framer, FrameIntake intake) throws IOException {
    if (table.length == 0) {
      table = in.readNBytes((int) valuesLeft * element.bytes());
      nextColumn = 0;
      if (table.length < valuesLeft * element.bytes()) {
        throw RecordingErrors.damaged(name, "it is cut short, and every frame reaches to its end");
      }
    }
    int columns = table.length / element.bytes() / storedRows;
    framer.push(values(table, nextColumn++, columns, storedRows), 0, storedRows, intake);
    valuesLeft -= storedRows;
    table = valuesLeft == 0 ? new byte[0] : table;
    return true;
  }

  private float[] values(byte[] data, int first, int stride, int count) {
    float[] values = new float[count];
    float[] scratch = new float[1];
    for (int i = 0; i < count; i++) {
      values[i] = element.read(data, (first + i * stride) * element.bytes(), scratch);
    }
    return values;
  }
}
