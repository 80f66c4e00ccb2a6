package org.polarflip.io.read.array;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Optional;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.io.read.Formats;
import org.polarflip.io.read.RawRecording;
import org.polarflip.io.read.ReadHints;
import org.polarflip.io.read.Recording;
import org.polarflip.io.read.RecordingErrors;

/** NumPy's {@code .npy}: one array, or several that were saved into one file in turn. */
public final class NpyRecording implements Recording {
  public static final String MAGIC = "\u0093NUMPY";

  /**
   * An array whose frames run across the order of storage is held in memory, up to this round size.
   */
  private static final int MAX_TRANSPOSED_BYTES = 32 << 20;

  private final String name;
  private final BufferedInputStream in;
  private final ReadHints hints;
  private NpyHeader header;
  private long valuesLeft;

  /** If frames run across the order of storage: the stored rows, and how far they are read. */
  private int storedRows;

  private byte[] table = {};
  private int nextColumn;

  public NpyRecording(String name, BufferedInputStream in, ReadHints hints) throws IOException {
    this.name = name;
    this.in = in;
    this.hints = hints;
    header = new NpyHeader(name, in);
    layOut();
  }

  private void layOut() {
    if (header.kind == 'b' || (header.kind == 'u' && header.bytes == Long.BYTES)) {
      throw new BadInputException(
          name + " is no array of real numbers; save the soft values with astype('float32')");
    }
    long[] sizes = header.sizes;
    valuesLeft = header.numbers;
    storedRows = 0;
    if (sizes.length > 2 && header.fortran) {
      throw new BadInputException(
          name + " has three or more axes in Fortran order; save it with ravel()");
    }
    if (sizes.length == 2
        && valuesLeft > 0
        && hints.framesInColumns(sizes[0], sizes[1], complex()) != header.fortran) {
      if (valuesLeft > MAX_TRANSPOSED_BYTES / header.bytes) {
        throw new BadInputException(
            name
                + " stores its frames interleaved and is over 32 MiB; save it with one frame a row, through numpy.ascontiguousarray");
      }
      storedRows = (int) sizes[header.fortran ? 1 : 0];
    }
  }

  @Override
  public boolean complex() {
    return header.complex();
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    if (valuesLeft > 0) {
      return storedRows > 0 ? readColumn(framer, intake) : readOn(framer, intake);
    }
    if (Formats.head(in).length == 0) {
      return false;
    }
    NpyHeader next = new NpyHeader(name, in);
    if (next.complex() != complex()) {
      throw new BadInputException(name + " holds both real and complex arrays; save them apart");
    }
    header = next;
    layOut();
    return true;
  }

  private boolean readOn(Framer framer, FrameIntake intake) throws IOException {
    int wanted = (int) Math.min(valuesLeft, RawRecording.CHUNK_VALUES);
    byte[] data = new byte[wanted * header.bytes];
    int count = in.readNBytes(data, 0, data.length) / header.bytes;
    Optional<SampleType> type = header.sampleType();
    if (type.isPresent()) {
      framer.push(type.get(), data, 0, count * header.bytes, intake);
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
      table = in.readNBytes((int) valuesLeft * header.bytes);
      nextColumn = 0;
      if (table.length < valuesLeft * header.bytes) {
        throw RecordingErrors.damaged(name, "it is cut short, and every frame reaches to its end");
      }
    }
    int count = storedRows * header.parts();
    int columns = table.length / header.bytes / count;
    framer.push(values(table, nextColumn++, columns, count), 0, count, intake);
    valuesLeft -= count;
    table = valuesLeft == 0 ? new byte[0] : table;
    return true;
  }

  /** So many numbers, from elements that lie a stride apart. */
  private float[] values(byte[] data, int first, int stride, int count) {
    int parts = header.parts();
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = header.softValue(data, (first + i / parts * stride) * parts + i % parts);
    }
    return values;
  }
}
