package org.polarflip.io.read.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.io.read.ReadHints;
import org.polarflip.io.read.Recording;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.SoftValueNames;
import org.polarflip.util.TextFiles;

/** Soft values as text: one stream in reading order, unless the table's shape says otherwise. */
public final class TextRecording implements Recording {
  /** The most values that are read ahead to learn the table's shape. A round figure. */
  private static final int SHAPE_VALUES = 1 << 21;

  /** The most rows that are read ahead to learn whether the first is one too many. */
  private static final int COUNTED_ROWS = 1 << 18;

  /**
   * A first row that counts up over so many columns is a header. Soft values would not do so by
   * chance.
   */
  private static final int COLUMNS_THAT_PROVE_A_HEADER = 8;

  private static final int PUSH_VALUES = 1 << 14;

  /**
   * For QPSK, the weaker of I and Q must have this share of the other's power. BPSK reaches it only
   * where the noise in each is three times as strong as the signal.
   */
  private static final double LEAST_QPSK_BALANCE = 0.75;

  /**
   * For QPSK, I and Q must also be less correlated than this. Rotated BPSK can have equal power in
   * both, but then they move together. A guess.
   */
  private static final double MOST_QPSK_CORRELATION = 0.3;

  private final String name;
  private final NumberText text;
  private final TextLevels levels;
  private final List<String> notes;
  private final boolean complexCells;
  private final boolean complex;
  private final boolean qpsk;
  private final List<TextRow> first = new ArrayList<>();
  private List<double[]> ahead;
  private int taken;
  private boolean ended;
  private int skipped;

  /** The columns that the header names as the values, or as their two parts; none to read all. */
  private int[] chosen = {};

  public TextRecording(String name, InputStream in, ReadHints hints) throws IOException {
    SampleType given = hints.format();
    this.name = name;
    text = NumberText.ofSoftValues(TextFiles.reader(in), name, given != null && given.isUnsigned());
    SampleType format = given != null ? given : text.unsignedType().orElse(null);
    notes = text.notes();
    readAhead(hints.frameLength() + 64);
    dropNumberedHeader(hints);
    skipped =
        first.size() > 2 && NumberText.numbered(first.stream().map(TextRow::real).toList()) ? 1 : 0;
    boolean inTurn = format != null && format.isComplex();
    chooseColumns(hints.frameLength(), inTurn || hints.paired());
    complexCells = first.get(0).isComplex(chosen.length > 0 ? chosen[0] : skipped);
    complex = complexCells || chosen.length == 2 || inTurn;
    ahead = first.stream().map(this::numbers).toList();
    boolean bpskAssumed = !hints.paired() && hints.frameSymbols() == hints.frameLength();
    qpsk = complex && bpskAssumed && partsAreAlike();
    if (qpsk) {
      notes.add("its real and imaginary parts are equally strong, as those of QPSK are");
    }
    if (chosen.length == 0) {
      arrange(
          qpsk ? hints.frameSymbols() / 2 : hints.frameElements(complex), inTurn || hints.paired());
    }
    first.clear();
    DoubleSummaryStatistics range =
        ahead.stream()
            .flatMapToDouble(Arrays::stream)
            .filter(v -> !Double.isNaN(v))
            .summaryStatistics();
    levels = new TextLevels(name, text.hasWords() ? null : format, range);
    if (format != null && format.isUnsigned() && levels.asWritten() && !text.hasWords()) {
      notes.add(
          "it has negative numbers, so they are read as written and not as " + format.label());
    }
  }

  private void readAhead(int rows) throws IOException {
    for (int values = 0; values < SHAPE_VALUES && !ended && first.size() < rows; ) {
      TextRow row = text.next();
      ended = row == null;
      if (row != null) {
        first.add(row);
        values += row.width();
      }
    }
    if (first.isEmpty()) {
      throw new BadInputException(
          name
              + " is text without a row of numbers; give soft values alone, or --format if it is binary");
    }
  }

  /**
   * Drops a first row that only numbers the columns. pandas writes 0, 1, 2 and so on there, which
   * over one column is a single 0.
   */
  private void dropNumberedHeader(ReadHints hints) throws IOException {
    double[] top = first.get(0).real();
    boolean counts = IntStream.range(0, top.length).allMatch(i -> top[i] == top[0] + i);
    if (!counts
        || first.size() == 1
        || first.get(0).isComplex(0)
        || text.isDeclaredArray()
        || text.header().namesSoftValues()) {
      return;
    }
    boolean header =
        top.length >= COLUMNS_THAT_PROVE_A_HEADER
            ? text.header().names().isEmpty() && (top[0] == 0 || top[0] == 1)
            : top[0] == 0 && firstRowStandsApart(hints);
    if (header) {
      first.remove(0);
      notes.add(
          "the first row seems only to number the columns, so it is skipped; if it holds soft values, put a line with the word llr above it");
    }
  }

  /**
   * Whether the first row is no data. That is decided by whether the values make whole frames with
   * it or without it, or else by how its numbers are written.
   */
  private boolean firstRowStandsApart(ReadHints hints) throws IOException {
    boolean looksApart =
        text.header().names().isEmpty()
            && text.beginsWithDigitsAlone()
            && first.stream().skip(1).noneMatch(TextRow::hasWholeNumber);
    int frame = hints.frameElements(first.get(1).isComplex(0));
    // A punctured code begins every frame with 0, and a pipe should not wait for the count.
    if (first.size() <= frame || first.get(frame).real()[0] != 0) {
      readAhead(COUNTED_ROWS);
    }
    int cells = first.stream().mapToInt(TextRow::width).sum();
    boolean wholeWith = cells % frame == 0;
    boolean wholeWithout = (cells - first.get(0).width()) % frame == 0;
    return (ended && wholeWith != wholeWithout) ? wholeWithout : looksApart;
  }

  private boolean isRectangular() {
    return first.stream().allMatch(row -> row.width() == first.get(0).width());
  }

  private void chooseColumns(int frameLength, boolean paired) {
    int width = first.get(0).width();
    int columns = width - skipped;
    TextHeader header = text.header();
    List<String> names = header.names();
    if (header.isBare()
        && header.namesSoftValues()
        && first.stream().anyMatch(row -> row.width() < names.size())) {
      throw RecordingErrors.damaged(name, "a row has fewer numbers than its header has columns");
    }
    boolean fits = names.size() == width || names.size() == columns;
    if (columns == 1 || columns % frameLength == 0 || !isRectangular() || !fits) {
      return;
    }
    int shift = width - names.size();
    if (header.realColumn() >= 0 && header.imaginaryColumn() >= 0) {
      chosen = new int[] {header.realColumn() + shift, header.imaginaryColumn() + shift};
    } else if (header.namesColumns() && header.softColumn() >= 0) {
      chosen = new int[] {header.softColumn() + shift};
      notes.add("reading its column " + TextFiles.quoted(names.get(header.softColumn())));
    } else if (header.namesColumns()
        && names.stream().noneMatch(SoftValueNames.PATTERN.asMatchPredicate())
        && columns < 8
        && !(paired && columns == 2)
        && !(ended && first.size() == frameLength)) {
      throw new BadInputException(
          "%s has the columns %s; name the one with the soft values llr, or take the others out"
              .formatted(name, TextFiles.quoted(String.join(", ", names))));
    }
  }

  /** The numbers of a row that are read; a complex cell gives two. */
  private double[] numbers(TextRow row) {
    int count = chosen.length > 0 ? chosen.length : row.width() - skipped;
    double[] numbers = new double[complexCells ? 2 * count : count];
    for (int i = 0, at = 0; i < count; i++) {
      int column = chosen.length > 0 ? chosen[i] : skipped + i;
      if (column >= row.width()) {
        throw RecordingErrors.damaged(name, "a row lacks the column of soft values");
      }
      if (row.isComplex(column) != complexCells) {
        throw new BadInputException(
            "%s, line %d: real and complex numbers are mixed; write all alike, with decimal points and minus signs"
                .formatted(name, row.line()));
      }
      numbers[at++] = row.real()[column];
      if (complexCells) {
        numbers[at++] = row.imaginary()[column];
      }
    }
    return numbers;
  }

  /**
   * Whether I and Q look like those of QPSK. Logs print pairs of soft bits as often as they print
   * BPSK symbols.
   */
  private boolean partsAreAlike() {
    double[] parts = ahead.stream().flatMapToDouble(Arrays::stream).toArray();
    double real = 0;
    double imaginary = 0;
    double shared = 0;
    for (int i = 0; i + 1 < parts.length; i += 2) {
      real += parts[i] * parts[i];
      imaginary += parts[i + 1] * parts[i + 1];
      shared += parts[i] * parts[i + 1];
    }
    return Math.min(real, imaginary) > LEAST_QPSK_BALANCE * Math.max(real, imaginary)
        && Math.abs(shared) < MOST_QPSK_CORRELATION * Math.sqrt(real * imaginary);
  }

  /** Transposes a table that has a frame in each column. */
  private void arrange(int frameCells, boolean paired) {
    int columns = first.get(0).width() - skipped;
    boolean symbolInEachRow = paired && !complexCells && columns == 2;
    if (columns == 1
        || columns % Math.max(1, frameCells) == 0
        || symbolInEachRow
        || !isRectangular()) {
      return;
    }
    if (ended && ahead.size() == frameCells && complex == complexCells) {
      int parts = complexCells ? 2 : 1;
      List<double[]> rows = ahead;
      ahead = IntStream.range(0, columns).mapToObj(c -> column(rows, c * parts, parts)).toList();
      notes.add("it has as many rows as a frame has values, so each column is read as a frame");
    } else if (!ended && ahead.size() <= frameCells) {
      notes.add("it is read row by row; if each column is a frame, save the table transposed");
    }
  }

  private static double[] column(List<double[]> rows, int from, int parts) {
    return rows.stream().flatMapToDouble(row -> Arrays.stream(row, from, from + parts)).toArray();
  }

  @Override
  public boolean complex() {
    return complex;
  }

  @Override
  public boolean evidentlyQpsk() {
    return qpsk;
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    notes.forEach(note -> intake.notice(note.replaceAll("'.*'", ""), name + ": " + note));
    notes.clear();
    for (int pushed = 0; pushed < PUSH_VALUES; ) {
      double[] numbers;
      if (taken < ahead.size()) {
        numbers = ahead.get(taken++);
      } else {
        TextRow row = text.next();
        if (row == null) {
          return false;
        }
        numbers = numbers(row);
      }
      float[] values = new float[numbers.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = levels.softValue(numbers[i]);
      }
      framer.push(values, 0, values.length, intake);
      pushed += Math.max(1, values.length);
    }
    return true;
  }
}
