package org.polarflip.io.read.text;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts text into cells and the delimiters between them, for soft values and position files alike.
 * Spaces, brackets and quotation marks end a cell, and are otherwise passed over. What a cell means
 * is left to the caller.
 */
public final class Tokenizer {
  private static final String SPACES = " \n\r\u00A0\u202F\uFEFF\u001A\f\"'[](){}";

  private enum Token {
    CELL,
    /** A comma, semicolon or bar. Two with no cell between them enclose an empty cell. */
    DELIMITER,
    /** A tab separates columns too, but several in a row may only line them up. */
    TAB,
    END
  }

  /**
   * The cells of a line. An empty one is kept only between two full ones.
   *
   * @param before the delimiters before the first cell
   * @param after those after the last
   */
  record Row(List<String> cells, int before, int after) {}

  private final String text;
  private final boolean commaSeparates;
  private int start;
  private int end;
  private boolean inQuotes;

  private Tokenizer(String text, boolean commaSeparates) {
    this.text = text;
    this.commaSeparates = commaSeparates;
  }

  /** A comma that does not separate is a decimal one, unless it stands beside a quoted cell. */
  static Row row(String text, boolean commaSeparates) {
    Tokenizer tokens = new Tokenizer(text, commaSeparates);
    List<String> cells = new ArrayList<>();
    int before = 0;
    int delimiters = 0;
    for (Token token = tokens.next(); token != Token.END; token = tokens.next()) {
      if (token == Token.DELIMITER) {
        delimiters++;
      } else if (token == Token.CELL) {
        if (cells.isEmpty()) {
          before = delimiters;
        } else if (delimiters > 1) {
          cells.add("");
        }
        cells.add(text.substring(tokens.start, tokens.end));
        delimiters = 0;
      }
    }
    return new Row(cells, before, delimiters);
  }

  /** The cells of a {@link #row}. */
  public static List<String> cells(String text, boolean commaSeparates) {
    return row(text, commaSeparates).cells();
  }

  /** The cells that are not empty, where every comma separates. */
  static List<String> fullCells(String text) {
    return cells(text, true).stream().filter(cell -> !cell.isEmpty()).toList();
  }

  /** The text as it stands between the delimiters of one kind, outside quotation marks. */
  static List<String> fields(String text, char delimiter) {
    Tokenizer tokens = new Tokenizer(text, true);
    List<String> fields = new ArrayList<>();
    int from = 0;
    while (tokens.next() != Token.END) {
      if (text.charAt(tokens.start) == delimiter && !tokens.inQuotes) {
        fields.add(text.substring(from, tokens.start));
        from = tokens.end;
      }
    }
    fields.add(text.substring(from));
    return fields;
  }

  /** Moves {@link #start} and {@link #end} on to the next token. */
  private Token next() {
    for (start = end; start < text.length() && isSpace(start); start++) {
      inQuotes ^= text.charAt(start) == '"';
    }
    if (start == text.length()) {
      return Token.END;
    }
    end = start + 1;
    if (separates(start)) {
      return text.charAt(start) == '\t' ? Token.TAB : Token.DELIMITER;
    }
    while (end < text.length() && !isSpace(end) && !separates(end)) {
      end++;
    }
    return Token.CELL;
  }

  private boolean isSpace(int at) {
    char c = text.charAt(at);
    // Most characters are digits, signs and points, which need no search.
    return (c < '+' || c > '9') && SPACES.indexOf(c) >= 0;
  }

  private boolean separates(int at) {
    char c = text.charAt(at);
    return c == ',' ? commaSeparates || isBesideQuotedCell(at) : c == ';' || c == '|' || c == '\t';
  }

  private boolean isBesideQuotedCell(int at) {
    return !inQuotes && (text.startsWith("\"", at - 1) || text.startsWith("\"", at + 1));
  }
}
