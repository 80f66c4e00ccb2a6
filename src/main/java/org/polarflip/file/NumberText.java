package org.polarflip.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;

/**
 * Reads rows of numbers as MATLAB, NumPy, spreadsheets and people write them, in bounded memory.
 * Titles, headers, comments and blank lines are passed over.
 */
final class NumberText {
  /** Longer lines come as several rows. A frame of the longest code still fits in one. */
  private static final int MAX_ROW_CHARS = 1 << 20;

  private static final int SAMPLE_CHARS = 1 << 16;
  private static final int MAX_CELL_CHARS = 1 << 16;
  private static final int ROWS_THAT_PROVE_A_SIGN = 16;
  private static final String SPACES = " \u00A0\u202F\uFEFF\u001A\f\"'[](){}";
  private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A)|%|//");
  private static final Pattern PROGRAM_TEXT =
      Pattern.compile(
          "^[\\w .]{1,80}=\\s{0,8}(?=[\\[({]|np\\.|array)|(np\\.|numpy\\.)?(array|u?int\\d\\d?|float\\d\\d)\\("
              + "|,?\\s{0,8}dtype=[\\w.]{1,20}|(?<=[\\d,;] ?)\\.\\.\\.\\s{0,8}$");
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern COMMA_DECIMAL = Pattern.compile("[+-]?\\d++,\\d++([eE][+-]?\\d++)?");
  private static final Pattern COMPLEX = Pattern.compile("[-+\\d.eE]*\\d[ij]");
  private static final Pattern NO_VALUE = Pattern.compile("#[A-Z/0]+[!?]?|(?i:n/?a|null)");
  private static final Pattern BRACKETED = Pattern.compile("\\(\\d++(\\.\\d++)?\\)");

  private record Line(long number, String text) {}

  private final BufferedReader reader;
  private final String name;
  private final RowEdges edges;
  private final Deque<Line> ahead = new ArrayDeque<>();
  private final char[] buffer = new char[8192];
  private final boolean decimalComma;
  private int position;
  private int limit;
  private boolean afterReturn;
  private int commasPastLimit;
  private long linesEnded;
  private long line;
  private List<String> header = List.of();
  private String headerText = "";

  /**
   * Reads ahead to the first numbers.
   *
   * @param wholeNumbers whether a bare {@code 3,5} can only mean two numbers
   */
  NumberText(BufferedReader reader, String name, boolean wholeNumbers) throws IOException {
    this.reader = reader;
    this.name = name;
    edges = new RowEdges(name);
    int chars = 0;
    while (chars < SAMPLE_CHARS) {
      Line next = readLine();
      if (next == null) {
        break;
      }
      List<String> cells = cells(next.text(), true).stream().filter(c -> !c.isEmpty()).toList();
      if (ahead.isEmpty() && isHeader(next.text(), cells) && !isRowUnderHeader(cells)) {
        if (!cells.isEmpty()) {
          header = cells;
          headerText = next.text();
        }
      } else if (!cells.isEmpty()) {
        ahead.add(next);
        chars += next.text().length();
      }
    }
    decimalComma = hasDecimalCommas(wholeNumbers);
  }

  /** The cells of the last line of text above the numbers. */
  List<String> header() {
    return header;
  }

  /** Whether the header is cut into cells, where a title would be words with spaces between. */
  boolean headerNamesColumns() {
    return headerText.chars().anyMatch(c -> c == ',' || c == ';' || c == '\t');
  }

  /** Whether it has no spaces either, so that each of its cells is surely one column. */
  boolean headerIsBare() {
    return headerNamesColumns() && !headerText.strip().contains(" ");
  }

  /** The next row, never empty; null at the end. */
  double @Nullable [] next() throws IOException {
    while (true) {
      Line next = ahead.isEmpty() ? readLine() : ahead.remove();
      if (next == null) {
        return null;
      }
      line = next.number();
      refuseBracketed(next.text());
      List<String> cells = cells(next.text(), !decimalComma);
      if (!cells.isEmpty()) {
        edges.check(line, next.text(), cells.size(), !decimalComma);
        return cells.stream().mapToDouble(this::number).toArray();
      }
    }
  }

  /** Whether there are several rows, each beginning with its own number, as pandas writes them. */
  static boolean numbered(List<double[]> rows) {
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      if (row.length < 2 || row[0] != rows.get(0)[0] + i) {
        return false;
      }
    }
    return rows.size() > 1 && (rows.get(0)[0] == 0 || rows.get(0)[0] == 1);
  }

  private void refuseBracketed(String text) {
    if (text.indexOf('(') >= 0 && BRACKETED.matcher(text).find()) {
      throw new BadInputException(
          "%s, line %d: a number in brackets may be a negative one; save it with minus signs"
              .formatted(name, line));
    }
  }

  /** Under column names, a line with a number in it is data, however damaged. */
  private boolean isRowUnderHeader(List<String> cells) {
    return headerNamesColumns()
        && header.size() > 1
        && cells.size() >= header.size()
        && header.stream().allMatch(cell -> parse(cell) == null)
        && cells.stream().anyMatch(cell -> parse(cell) != null);
  }

  private static boolean isHeader(String text, List<String> cells) {
    long words = cells.stream().filter(NumberText::isWord).count();
    // pandas heads a table with an empty cell and the columns' numbers.
    boolean unnamedColumns = text.matches("(\"\")?[,;\t]0([,;\t]1([,;\t]2[,;\t].*)?)?");
    // A long row with one bad cell is damaged data, which must not be skipped as a title.
    return unnamedColumns || 4 * words >= cells.size();
  }

  private static boolean isWord(String cell) {
    return parse(cell) == null && !isComplex(cell) && !NO_VALUE.matcher(cell).matches();
  }

  private boolean hasDecimalCommas(boolean wholeNumbers) {
    boolean marked = false;
    boolean negative = false;
    Line example = null;
    for (Line sample : ahead) {
      // Here only a comma outside quotation marks is in doubt.
      List<String> cells = cells(sample.text().replaceAll(",(?=\")|(?<=\"),", ";"), false);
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
    if (example == null || marked || wholeNumbers) {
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

  /** Splits a line. An empty cell is kept only between two full ones. */
  private static List<String> cells(String text, boolean commaSeparates) {
    List<String> cells = new ArrayList<>();
    int start = -1;
    int delimiters = 0;
    boolean inQuotes = false;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ' ';
      inQuotes ^= c == '"';
      boolean betweenQuoted =
          c == ',' && !inQuotes && (text.startsWith("\"", i - 1) || text.startsWith("\"", i + 1));
      boolean delimiter = c == ';' || c == '|' || (c == ',' && commaSeparates) || betweenQuoted;
      if (delimiter || c == '\t' || ((c < '+' || c > '9') && SPACES.indexOf(c) >= 0)) {
        if (start >= 0) {
          cells.add(text.substring(start, i));
          start = -1;
        }
        delimiters += delimiter ? 1 : 0;
      } else if (start < 0) {
        if (delimiters > 1 && !cells.isEmpty()) {
          cells.add("");
        }
        delimiters = 0;
        start = i;
      }
    }
    return cells;
  }

  private double number(String cell) {
    Double value = decimalComma && cell.contains(".") ? null : parse(cell.replace(',', '.'));
    if (value != null) {
      return value;
    }
    String place = "%s, line %d".formatted(name, line);
    if (isComplex(cell)) {
      throw RecordingErrors.complex(place, "it holds " + TextFiles.quoted(cell));
    }
    throw new BadInputException(
        cell.isEmpty()
            ? place + ": a cell between two numbers is empty; fill it in or take it out"
            : "%s: %s is not a number%s; correct it, or start the line with # to skip it"
                .formatted(
                    place, TextFiles.quoted(cell), decimalComma ? " with a decimal comma" : ""));
  }

  private static boolean isComplex(String cell) {
    return cell.length() < 100 && COMPLEX.matcher(cell).matches();
  }

  private static @Nullable Double parse(String cell) {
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

  private @Nullable Line readLine() throws IOException {
    StringBuilder text = new StringBuilder();
    long number = linesEnded + 1;
    while (position < limit || fill()) {
      char c = buffer[position++];
      boolean secondHalf = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (secondHalf) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        linesEnded++;
        return tidied(number, text);
      }
      if (text.length() >= MAX_ROW_CHARS && endsCell(c)) {
        return tidied(number, text);
      }
      if (text.append(ascii(c)).length() > MAX_ROW_CHARS + MAX_CELL_CHARS) {
        throw new BadInputException(
            "%s, line %d is no list of numbers; check the file's type".formatted(name, number));
      }
    }
    return text.isEmpty() ? null : tidied(number, text);
  }

  /** The typographic minus, and the full-width forms of East Asian keyboards. */
  private static char ascii(char c) {
    return c == '\u2212' ? '-' : c >= '\uFF01' && c <= '\uFF5E' ? (char) (c - '\uFF01' + '!') : c;
  }

  /** A comma may be a decimal one, so it ends an overlong row only when nothing else has. */
  private boolean endsCell(char c) {
    commasPastLimit = c == ',' ? commasPastLimit + 1 : commasPastLimit;
    boolean ends = c == ' ' || c == '\t' || c == ';' || commasPastLimit > 1;
    commasPastLimit = ends ? 0 : commasPastLimit;
    return ends;
  }

  private boolean fill() throws IOException {
    position = 0;
    limit = reader.read(buffer);
    return limit > 0;
  }

  private Line tidied(long number, StringBuilder text) {
    if ("\"\"".contentEquals(text)) {
      throw new BadInputException(
          "%s, line %d: its only cell is empty; fill it in, or take the row out"
              .formatted(name, number));
    }
    String code = COMMENT.split(text, 2)[0];
    boolean plain = code.indexOf('=') < 0 && code.indexOf('(') < 0 && !code.contains("...");
    return new Line(number, plain ? code : PROGRAM_TEXT.matcher(code).replaceAll(" "));
  }
}
