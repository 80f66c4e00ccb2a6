package org.polarflip.io.read.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.read.text.TextLines.Line;
import org.polarflip.util.TextFiles;

/**
 * Reads rows of numbers as MATLAB, NumPy, spreadsheets and people write them, in bounded memory.
 * Titles, headers, comments and blank lines are passed over.
 */
public final class NumberText {
  /** How much text is read ahead to detect how the numbers are written. A round figure. */
  private static final int SAMPLE_CHARS = 1 << 16;

  /**
   * So many rows like {@code -1,5} and none like {@code 1,-5} mean a decimal comma. If they were
   * two columns of random signs, the chance of that would be 2^-16.
   */
  private static final int ROWS_THAT_PROVE_A_SIGN = 16;

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern COMMA_DECIMAL = Pattern.compile("[+-]?\\d++,\\d++([eE][+-]?\\d++)?");
  private static final Pattern FRACTION = Pattern.compile("[+-]?\\d++\\.\\d++");
  private static final Pattern NO_VALUE = Pattern.compile("#[A-Z/0]+[!?]?|(?i:n/?a|null)");
  private static final Pattern BRACKETED = Pattern.compile("\\(\\d++(\\.\\d++)?\\)");

  private enum Content {
    SOFT_VALUES,
    POSITIONS,
    POINTS
  }

  private final TextLines lines;
  private final String name;
  private final RowEdges edges;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final @Nullable RadixWords words;
  private final @Nullable RemarkColumns remarks;
  private final boolean decimalComma;
  private final boolean beginsWithDigitsAlone;
  private long line;
  private TextHeader header = TextHeader.NONE;

  /** For positions. They are whole numbers, so a bare {@code 3,5} can only mean two. */
  public static NumberText ofPositions(BufferedReader reader, String name) throws IOException {
    return new NumberText(reader, name, Content.POSITIONS, false);
  }

  /** For a constellation's points, which may be complex. A bare {@code 3,5} is I and Q. */
  static NumberText ofPoints(BufferedReader reader, String name) throws IOException {
    return new NumberText(reader, name, Content.POINTS, false);
  }

  /** Soft values, which may also be complex, or words in binary or hex, signed or not. */
  static NumberText ofSoftValues(BufferedReader reader, String name, boolean unsigned)
      throws IOException {
    return new NumberText(reader, name, Content.SOFT_VALUES, unsigned);
  }

  /** Reads ahead to the first numbers. */
  private NumberText(BufferedReader reader, String name, Content content, boolean unsigned)
      throws IOException {
    this.name = name;
    boolean wholeNumbers = content == Content.POSITIONS;
    lines = new TextLines(reader, name, !wholeNumbers);
    edges = new RowEdges(name);
    fillSample();
    words =
        content != Content.SOFT_VALUES
            ? null
            : RadixWords.among(ahead.stream().map(Line::fullCells).toList(), unsigned, name);
    skipTitles();
    fillSample();
    RemarkColumns found = RemarkColumns.of(header, ahead, this::isNumber, wholeNumbers);
    remarks = found;
    if (found != null) {
      header = TextHeader.of(found.without(header.text()));
      List<Line> rows = ahead.stream().map(this::withoutRemarks).toList();
      ahead.clear();
      ahead.addAll(rows);
    }
    decimalComma = hasDecimalCommas(content);
    beginsWithDigitsAlone =
        !ahead.isEmpty()
            && ahead.element().fullCells().stream().allMatch(cell -> cell.matches("0|[1-9]\\d*+"));
  }

  private void fillSample() throws IOException {
    int chars = ahead.stream().mapToInt(sample -> sample.text().length()).sum();
    for (Line next; chars < SAMPLE_CHARS && (next = lines.next()) != null; ) {
      if (next.isEmptyCell() || !next.fullCells().isEmpty()) {
        ahead.add(next);
        chars += next.text().length();
      }
    }
  }

  /** An empty cell just above the numbers may be a missing one, so it stays to be refused. */
  private void skipTitles() throws IOException {
    Line emptyCell = null;
    while (!ahead.isEmpty()) {
      Line first = ahead.element();
      List<String> cells = first.fullCells();
      if (first.isEmptyCell()) {
        emptyCell = first;
      } else if (isHeader(first.text(), cells) && !isRowUnderHeader(cells)) {
        header = header.followedBy(TextHeader.of(first.text()));
        emptyCell = null;
      } else {
        break;
      }
      ahead.remove();
      if (ahead.isEmpty()) {
        fillSample();
      }
    }
    if (emptyCell != null) {
      ahead.addFirst(emptyCell);
    }
  }

  private Line withoutRemarks(Line row) {
    return remarks == null ? row : new Line(row.number(), remarks.without(row.text()));
  }

  /** The line of text above the numbers. */
  TextHeader header() {
    return header;
  }

  /** Whether the first row is spelled as the numbers of columns are: 0, and not 0.0. */
  boolean beginsWithDigitsAlone() {
    return beginsWithDigitsAlone;
  }

  /** Whether the text declares an array, in which no row can be a header. */
  boolean isDeclaredArray() {
    return lines.octave() != null;
  }

  /** The unsigned type that the text declares for its numbers, if any. */
  Optional<SampleType> unsignedType() {
    return Optional.ofNullable(lines.octave()).flatMap(OctaveText::unsignedType);
  }

  /**
   * Whether the numbers are words in hex or binary, which {@link RadixWords} has already given
   * their signs.
   */
  boolean hasWords() {
    return words != null;
  }

  /** What the user should know of how it is read. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (words != null) {
      notes.add(words.description());
    }
    if (remarks != null) {
      notes.add("leaving out " + TextFiles.quoted(remarks.names()) + ", which holds no numbers");
    }
    // A title with a number in it is reported, since a first value that is lost would shift every
    // frame.
    if (header.names().stream().anyMatch(FRACTION.asMatchPredicate())
        || (words != null && !header.names().isEmpty())) {
      notes.add(TextFiles.quoted(header.text().strip()) + " is skipped as a title");
    }
    return notes;
  }

  /** The next row, never empty; null at the end. */
  public @Nullable TextRow next() throws IOException {
    while (true) {
      boolean sampled = !ahead.isEmpty();
      Line next = sampled ? ahead.remove() : lines.next();
      if (next == null) {
        return null;
      }
      line = next.number();
      if (next.isEmptyCell()) {
        throw refusal("its only cell is empty; fill it in, or take the row out");
      }
      String text = (sampled ? next : withoutRemarks(next)).text();
      if (text.indexOf('(') >= 0 && BRACKETED.matcher(text).find()) {
        throw refusal("a number in brackets may be a negative one; save it with minus signs");
      }
      Tokenizer.Row row = Tokenizer.row(text, !decimalComma);
      if (!row.cells().isEmpty()) {
        edges.check(line, text, row);
        return numbers(row.cells(), text.indexOf(ComplexCells.JOINT) >= 0);
      }
    }
  }

  private TextRow numbers(List<String> cells, boolean complex) {
    double[] real = new double[cells.size()];
    double[] imaginary = new double[complex ? real.length : 0];
    for (int i = 0; i < real.length; i++) {
      String cell = cells.get(i);
      int joint = complex ? cell.indexOf(ComplexCells.JOINT) : -1;
      real[i] = number(joint < 0 ? cell : cell.substring(0, joint));
      if (complex) {
        imaginary[i] = joint < 0 ? Double.NaN : number(cell.substring(joint + 1));
      }
    }
    return new TextRow(line, real, imaginary);
  }

  /** Whether there are several rows, each beginning with its own number, as pandas writes them. */
  public static boolean numbered(List<double[]> rows) {
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      if (row.length < 2 || row[0] != rows.get(0)[0] + i) {
        return false;
      }
    }
    return rows.size() > 1 && (rows.get(0)[0] == 0 || rows.get(0)[0] == 1);
  }

  private BadInputException refusal(String problem) {
    return new BadInputException("%s, line %d: %s".formatted(name, line, problem));
  }

  /** Under column names, a line with a number in it is data, however damaged. */
  private boolean isRowUnderHeader(List<String> cells) {
    List<String> names = header.names();
    return header.namesColumns()
        && names.size() > 1
        && (cells.size() >= names.size() || header.softColumn() >= 0)
        && names.stream().noneMatch(this::isNumber)
        && cells.stream().anyMatch(this::isNumber);
  }

  private boolean isHeader(String text, List<String> cells) {
    long textCells = cells.stream().filter(this::isText).count();
    // pandas heads a table with an empty cell and the columns' numbers.
    boolean unnamedColumns =
        !header.isBare() && text.matches("(\"\")?[,;\t]0([,;\t]1([,;\t]2[,;\t].*)?)?");
    // A long row with one bad cell is damaged data, which must not be skipped as a title.
    return unnamedColumns || 4 * textCells >= cells.size();
  }

  private boolean isText(String cell) {
    return !isNumber(cell) && !NO_VALUE.matcher(cell).matches();
  }

  private boolean isNumber(String cell) {
    return cell.indexOf(ComplexCells.JOINT) >= 0 || parse(cell) != null;
  }

  private boolean hasDecimalCommas(Content content) {
    boolean marked = false;
    boolean negative = false;
    Line example = null;
    for (Line sample : ahead) {
      // Here only a comma outside quotation marks is in doubt.
      List<String> cells = Tokenizer.cells(sample.text(), false);
      for (String cell : cells) {
        if (COMMA_DECIMAL.matcher(cell).matches()) {
          example = example == null ? sample : example;
          marked |= cells.size() > 1 || sample.text().contains("\"");
          negative |= cell.startsWith("-");
        } else if (cell.contains(",") || cell.contains(".")) {
          return false;
        }
      }
    }
    // No whole number is written -0.
    boolean bareIsTwo =
        content == Content.POSITIONS
            || (content == Content.POINTS
                && ahead.stream().noneMatch(row -> row.text().strip().startsWith("-0,")));
    if (example == null || marked || bareIsTwo) {
      return marked;
    }
    // A second column would have had a minus sign too by now.
    if (negative && ahead.size() >= ROWS_THAT_PROVE_A_SIGN) {
      return true;
    }
    throw new BadInputException(
        "%s, line %d: %s may be two numbers or one with a decimal comma; save it with decimal points, or with semicolons between the numbers"
            .formatted(name, example.number(), TextFiles.quoted(example.text())));
  }

  private double number(String cell) {
    Double value = decimalComma && cell.contains(".") ? null : parse(cell.replace(',', '.'));
    if (value != null) {
      return value;
    }
    String kind =
        words != null ? " like its other words" : decimalComma ? " with a decimal comma" : "";
    throw refusal(
        cell.isEmpty()
            ? "a cell between two numbers is empty; fill it in or take it out"
            : "%s is not a number%s; correct it, or start the line with # to skip it"
                .formatted(TextFiles.quoted(cell), kind));
  }

  private @Nullable Double parse(String cell) {
    if (words != null) {
      return words.value(cell);
    }
    if (DECIMAL.matcher(cell).matches()) {
      return Double.valueOf(cell);
    }
    return switch (cell.toLowerCase(Locale.ROOT)) {
      case "nan", "-nan" -> Double.valueOf(Double.NaN);
      case "inf", "+inf", "infinity" -> Double.valueOf(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> Double.valueOf(Double.NEGATIVE_INFINITY);
      case "true" -> Double.valueOf(1);
      case "false" -> Double.valueOf(0);
      default -> null;
    };
  }
}
