package org.polarflip.link.positions;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.io.read.Compression;
import org.polarflip.io.read.Formats;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.array.MatArray;
import org.polarflip.io.read.array.NpyHeader;
import org.polarflip.io.read.array.NpyRecording;
import org.polarflip.io.read.array.NpzEntry;
import org.polarflip.io.read.text.NumberText;
import org.polarflip.io.read.text.TextRow;
import org.polarflip.util.FileErrors;
import org.polarflip.util.TextFiles;

/**
 * The numbers in a position file, whatever holds them. {@link PositionFile} gives them a meaning.
 */
final class PositionNumbers {
  private static final String ROLE = "position file";
  private static final int MAX_NUMBERS = 1 << 21;

  /** N, the channel and its noise, each on a line of its own; a star stands for any noise. */
  private static final Pattern AFF3CT_HEADER =
      Pattern.compile("(?im)^\\h*+\\d++\\s++(awgn|bec|bsc)\\s++([-+\\d.,e]++|\\*)\\s");

  private static final Pattern UNSPACED_MASK = Pattern.compile("(?<![\\d.])[01]{32,}+(?![\\d.])");

  private PositionNumbers() {}

  static double[] of(Path file) {
    String name = file.toString();
    if (!Files.isRegularFile(file)) {
      return ofText(TextFiles.read(file, ROLE), name);
    }
    try (BufferedInputStream in = NpzEntry.openArrayOrFile(file)) {
      String start = new String(Formats.head(in), ISO_8859_1);
      if (start.startsWith(NpyRecording.MAGIC)) {
        return ofNpy(name, in);
      }
      if (start.startsWith(MatArray.MAGIC)) {
        MatArray array = new MatArray(name, in);
        checkPlain(name, array.sizes.length, array.complex(), array.elements());
        return IntStream.range(0, array.elements()).mapToDouble(array::real).toArray();
      }
      Compression.refuse(name, start, Formats.UNREAD);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, ROLE, e);
    }
    return ofText(TextFiles.read(file, ROLE), name);
  }

  private static double[] ofNpy(String name, BufferedInputStream in) throws IOException {
    NpyHeader header = new NpyHeader(name, in);
    checkPlain(name, header.sizes.length, header.complex(), header.numbers);
    int count = (int) header.numbers;
    byte[] data = in.readNBytes(count * header.bytes);
    if (data.length < count * header.bytes || in.read() >= 0) {
      throw RecordingErrors.damaged(name, "its array is not as long as its header says");
    }
    return IntStream.range(0, count).mapToDouble(i -> header.number(data, i)).toArray();
  }

  private static void checkPlain(String name, int axes, boolean complex, long count) {
    if (axes > 1 || complex || count > MAX_NUMBERS) {
      throw new BadInputException(
          name + " is no list of positions; save them as one row or column of real numbers");
    }
  }

  static double[] ofText(String text, String name) {
    return JsonPositions.in(text, name)
        .or(() -> SourceArray.in(text, name))
        .orElseGet(() -> ofTable(rows(text, name)));
  }

  private static List<double[]> rows(String text, String name) {
    String body = AFF3CT_HEADER.matcher(text).replaceFirst(m -> m.group().replaceAll("\\S", ""));
    body = UNSPACED_MASK.matcher(body).replaceAll(m -> m.group().replace("", " "));
    List<double[]> rows = new ArrayList<>();
    try {
      NumberText table = NumberText.ofPositions(new BufferedReader(new StringReader(body)), name);
      for (TextRow row = table.next(); row != null; row = table.next()) {
        rows.add(row.real());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return rows;
  }

  private static double[] ofTable(List<double[]> rows) {
    double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    // The rows of a block interleaver begin with their own numbers too.
    if (rows.size() > 2 && isPermutation(all)) {
      return all;
    }
    if (!NumberText.numbered(rows)) {
      return hasIndexLast(rows) ? rows.stream().mapToDouble(row -> row[0]).toArray() : all;
    }
    return ofColumnPairs(rows)
        .orElseGet(
            () -> rows.stream().flatMapToDouble(row -> Arrays.stream(row).skip(1)).toArray());
  }

  /** Whether there are two columns, of which the second numbers the rows. */
  private static boolean hasIndexLast(List<double[]> rows) {
    return rows.size() > 2
        && rows.stream().allMatch(row -> row.length == 2)
        && NumberText.numbered(rows.stream().map(row -> new double[] {row[1], row[0]}).toList());
  }

  private static boolean isPermutation(double[] numbers) {
    double[] sorted = Arrays.stream(numbers).sorted().toArray();
    return IntStream.range(0, sorted.length).allMatch(i -> sorted[i] == sorted[0] + i);
  }

  /** A long table of index and entry, folded to fit a page, as TS 38.212 prints its sequence. */
  private static Optional<double[]> ofColumnPairs(List<double[]> rows) {
    Map<Double, Double> byIndex = new TreeMap<>();
    for (double[] row : rows) {
      for (int i = 0; i < row.length; i += 2) {
        if (i + 1 == row.length || byIndex.put(row[i], row[i + 1]) != null) {
          return Optional.empty();
        }
      }
    }
    return isPermutation(byIndex.keySet().stream().mapToDouble(index -> index).toArray())
        ? Optional.of(byIndex.values().stream().mapToDouble(entry -> entry).toArray())
        : Optional.empty();
  }
}
