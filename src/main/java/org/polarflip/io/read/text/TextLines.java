package org.polarflip.io.read.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;

/** The lines of a text of numbers, without comments and the program text around a list. */
final class TextLines {
  /** Longer lines come as several rows. A frame of the longest code still fits in one. */
  private static final int MAX_ROW_CHARS = 1 << 20;

  private static final int MAX_CELL_CHARS = 1 << 16;
  private static final Pattern COMMENT = Pattern.compile("#(?![A-Z/0]+[!?]|N/A)|%|//|^```|^sep=.$");
  private static final Pattern PROGRAM_TEXT =
      Pattern.compile(
          "^[\\w .]{1,80}=\\s{0,8}(?=[\\[({]|np\\.|array)|(np\\.|numpy\\.)?(array|u?int\\d\\d?|float\\d\\d)\\("
              + "|,?\\s{0,8}dtype=[\\w.]{1,20}|(?<=[\\d,;] ?)\\.\\.\\.\\s{0,8}$");

  record Line(long number, String text) {
    /** Whether it is an empty row of a spreadsheet with one column. */
    boolean isEmptyCell() {
      return text.equals("\"\"");
    }

    List<String> fullCells() {
      return Tokenizer.fullCells(text);
    }
  }

  private final BufferedReader reader;
  private final String name;
  private final boolean complex;
  private final @Nullable OctaveText octave;
  private final char[] buffer = new char[8192];
  private int position;
  private int limit;
  private boolean afterReturn;
  private int commasPastLimit;
  private long linesEnded;

  /** If numbers may be complex, each such number becomes one cell. */
  TextLines(BufferedReader reader, String name, boolean complex) throws IOException {
    this.reader = reader;
    this.name = name;
    this.complex = complex;
    fill();
    boolean saved = OctaveText.recognises(new String(buffer, 0, Math.max(0, limit)));
    octave = saved ? new OctaveText(this::nextAsWritten, name) : null;
  }

  /** Null unless the text is what Octave's {@code save} writes. */
  @Nullable OctaveText octave() {
    return octave;
  }

  /** Null at the end. */
  @Nullable Line next() throws IOException {
    Line line = octave != null ? octave.next() : nextAsWritten();
    return line == null ? null : tidied(line);
  }

  private @Nullable Line nextAsWritten() throws IOException {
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
        return new Line(number, text.toString());
      }
      if (text.length() >= MAX_ROW_CHARS && endsCell(c)) {
        return new Line(number, text.toString());
      }
      if (text.append(ascii(c)).length() > MAX_ROW_CHARS + MAX_CELL_CHARS) {
        throw new BadInputException(
            "%s, line %d is no list of numbers; check the file's type".formatted(name, number));
      }
    }
    return text.isEmpty() ? null : new Line(number, text.toString());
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

  private Line tidied(Line line) {
    String code = COMMENT.split(line.text(), 2)[0];
    boolean plain = code.indexOf('=') < 0 && code.indexOf('(') < 0 && !code.contains("...");
    code = plain ? code : PROGRAM_TEXT.matcher(code).replaceAll(" ");
    return new Line(line.number(), complex ? ComplexCells.joined(code) : code);
  }
}
