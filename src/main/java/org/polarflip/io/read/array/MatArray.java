package org.polarflip.io.read.array;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.io.read.SoftValueNames;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/**
 * The array to read in a MAT-file of level 5, which MATLAB's -v6 and -v7 write. It is in memory.
 */
public final class MatArray {
  public static final String MAGIC = "MATLAB 5.0 MAT";

  /** The largest file and array: a quarter of the heap, and no more than 1 GiB. */
  private static final int MAX_BYTES =
      (int) Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);

  /**
   * Bounds the library's buffers. It would take memory outside the heap, and as much as a damaged
   * file asks for.
   */
  private static final class OnHeap implements BufferAllocator {
    @Override
    public ByteBuffer allocate(int bytes) {
      if (bytes > MAX_BYTES) {
        throw new IllegalArgumentException("an array of " + bytes + " bytes");
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }

  private final Matrix matrix;

  /** The axes, without those of size 1. */
  public final int[] sizes;

  public MatArray(String name, InputStream in) throws IOException {
    byte[] file = in.readNBytes(MAX_BYTES);
    if (in.read() >= 0) {
      throw unreadable(name, null);
    }
    MatChecksums.verify(name, file);
    List<String> arrays = new ArrayList<>();
    read(
        name,
        file,
        entry -> {
          if (entry.getType().name().matches("Double|Single|U?Int\\d+")
              && entry.getNumElements() > 1) {
            arrays.add(entry.getName());
          }
          return false;
        });
    String chosen = SoftValueNames.chooseArray(arrays, name);
    Mat5File content = read(name, file, entry -> entry.getName().equals(chosen));
    try {
      matrix = content.getMatrix(chosen);
      sizes = Arrays.stream(matrix.getDimensions()).filter(size -> size != 1).toArray();
      // Reading the last element throws if the file claims a larger shape than it has values for.
      int last = Arrays.stream(sizes).reduce(1, Math::multiplyExact) - 1;
      matrix.getDouble(Arrays.stream(sizes).allMatch(size -> size > 0) ? last : -1);
      if (complex()) {
        matrix.getImaginaryDouble(last);
      }
    } catch (RuntimeException e) {
      throw unreadable(name, e);
    }
  }

  private static Mat5File read(String name, byte[] file, Mat5Reader.EntryFilter wanted) {
    try {
      return Mat5.newReader(Sources.wrap(file))
          .setBufferAllocator(new OnHeap())
          .disableSubsystemProcessing()
          .setEntryFilter(wanted)
          .readMat();
    } catch (IOException | OutOfMemoryError | StackOverflowError | AssertionError e) {
      // The library believes the lengths and the nesting that a file claims.
      throw unreadable(name, e);
    }
  }

  private static BadInputException unreadable(String name, @Nullable Throwable cause) {
    BadInputException refusal =
        new BadInputException(
            "%s is a MAT-file that is damaged, or holds more than the %d MiB that fit in memory; save it again, or write the values with fwrite"
                .formatted(name, MAX_BYTES >> 20));
    if (cause != null) {
      refusal.addSuppressed(cause);
    }
    return refusal;
  }

  public int elements() {
    return matrix.getNumElements();
  }

  public boolean complex() {
    return matrix.isComplex();
  }

  boolean logical() {
    return matrix.isLogical();
  }

  /** The value that stands for an LLR of 0. Unsigned types are offset binary. */
  double middle() {
    MatlabType type = matrix.getType();
    return type.name().startsWith("UInt")
        ? Math.scalb(0.5, Integer.parseInt(type.name().substring("UInt".length())))
        : 0;
  }

  /** Elements are counted down the columns. */
  public double real(int index) {
    return matrix.getDouble(index);
  }

  public double imaginary(int index) {
    return matrix.getImaginaryDouble(index);
  }
}
