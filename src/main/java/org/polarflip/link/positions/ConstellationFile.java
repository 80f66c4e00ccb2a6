package org.polarflip.link.positions;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.read.Compression;
import org.polarflip.io.read.Formats;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.array.MatArray;
import org.polarflip.io.read.array.NpyHeader;
import org.polarflip.io.read.array.NpyRecording;
import org.polarflip.io.read.array.NpzEntry;
import org.polarflip.io.read.text.PointText;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.util.FileErrors;
import org.polarflip.util.TextFiles;

/** Reads the points of a constellation from text, an array of NumPy or MATLAB, or raw samples. */
public final class ConstellationFile {
  private static final String ROLE = "constellation";
  private static final int MAX_NUMBERS = 2 * Constellation.MAX_POINTS;

  private ConstellationFile() {}

  /** The points, as I and Q in turn. */
  public static float[] read(Path file) {
    try {
      double[] numbers = numbers(file, file.toString());
      checkCount(numbers.length, file.toString());
      float[] parts = new float[numbers.length];
      for (int i = 0; i < parts.length; i++) {
        // Adding 0 turns -0 into 0, so that the same points are equal however they were saved.
        parts[i] = (float) numbers[i] + 0f;
      }
      return parts;
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, ROLE, e);
    }
  }

  private static double[] numbers(Path file, String name) throws IOException {
    if (Files.isRegularFile(file)) {
      try (BufferedInputStream in = NpzEntry.openArrayOrFile(file)) {
        byte[] head = Formats.head(in);
        String start = new String(head, ISO_8859_1);
        if (start.startsWith(NpyRecording.MAGIC)) {
          return ofNpy(name, in);
        }
        if (start.startsWith(MatArray.MAGIC)) {
          return ofMat(name, new MatArray(name, in));
        }
        Compression.refuse(name, start, Formats.UNREAD);
        Optional<SampleType> type = SampleTypes.ofFileName(name).filter(SampleType::isComplex);
        if (type.isPresent()) {
          return ofRaw(name, in, type.get());
        }
        if (new String(head, TextFiles.charset(head)).chars().anyMatch(c -> c < '\t')) {
          throw new BadInputException(
              name
                  + " is not text, and its name tells no complex type; if it is raw, end the name with its type, as in .cf32 or .cf64");
        }
      }
    }
    return PointText.parse(TextFiles.read(file, ROLE), name);
  }

  private static double[] ofRaw(String name, BufferedInputStream in, SampleType type)
      throws IOException {
    byte[] bytes = in.readNBytes((MAX_NUMBERS + 2) * type.bytes());
    if (bytes.length % (2 * type.bytes()) != 0) {
      throw RecordingErrors.damaged(name, "it ends inside a point of " + type.label());
    }
    float[] parts = new float[bytes.length / type.bytes()];
    type.read(bytes, 0, parts, 0, parts.length);
    return IntStream.range(0, parts.length).mapToDouble(i -> parts[i]).toArray();
  }

  private static double[] ofNpy(String name, BufferedInputStream in) throws IOException {
    NpyHeader header = new NpyHeader(name, in);
    checkCount(header.numbers, name);
    byte[] data = in.readNBytes((int) header.numbers * header.bytes);
    if (data.length < header.numbers * header.bytes || in.read() >= 0) {
      throw RecordingErrors.damaged(name, "its array is not as long as its header says");
    }
    int[] sizes = Arrays.stream(header.sizes).mapToInt(size -> (int) size).toArray();
    return ofArray(name, sizes, header.complex(), header.fortran, i -> header.number(data, i));
  }

  private static double[] ofMat(String name, MatArray array) {
    checkCount(array.elements(), name);
    IntToDoubleFunction parts = i -> i % 2 == 0 ? array.real(i / 2) : array.imaginary(i / 2);
    return ofArray(name, array.sizes, array.complex(), true, array.complex() ? parts : array::real);
  }

  /** One axis of complex points, or a real table with I and Q as its two columns or rows. */
  private static double[] ofArray(
      String name, int[] sizes, boolean complex, boolean byColumns, IntToDoubleFunction stored) {
    if (complex && sizes.length == 1) {
      return IntStream.range(0, 2 * sizes[0]).mapToDouble(stored).toArray();
    }
    if (complex || sizes.length != 2 || (sizes[0] != 2 && sizes[1] != 2)) {
      throw new BadInputException(
          "%s holds a %s array of the size %s, which shows no list of points; save one row of complex numbers, or the columns I and Q"
              .formatted(name, complex ? "complex" : "real", Arrays.toString(sizes)));
    }
    int points = sizes[0] * sizes[1] / 2;
    boolean inTurn = (sizes[1] == 2) != byColumns;
    return IntStream.range(0, 2 * points)
        .mapToDouble(i -> stored.applyAsDouble(inTurn ? i : i % 2 * points + i / 2))
        .toArray();
  }

  private static void checkCount(long numbers, String name) {
    if (numbers > MAX_NUMBERS) {
      throw new BadInputException(
          "%s holds more than %d points, so it is no constellation"
              .formatted(name, Constellation.MAX_POINTS));
    }
  }
}
