package org.polarflip.io.read.text;

import java.util.regex.Pattern;
import org.polarflip.BadInputException;

/**
 * Refuses a table with an empty cell at either end of a row, which would shift every later value.
 * Margins that all rows share are fine, and so is a short last row.
 */
final class RowEdges {
  private static final Pattern LIST = Pattern.compile("[\\[\\](){}]|, ");

  private final String name;
  private long firstLine;
  private long lastLine;
  private int margin;
  private int width;
  private long shortLine;

  RowEdges(String name) {
    this.name = name;
  }

  /** Takes each row in turn. */
  void check(long line, String text, Tokenizer.Row row) {
    // Not the rest of an overlong line, nor a list, which is wrapped after any comma.
    if (line == lastLine || LIST.matcher(text).find()) {
      return;
    }
    lastLine = line;
    int leading = row.before();
    int trailing = row.after();
    int cells = row.cells().size();
    if (firstLine == 0) {
      firstLine = line;
      margin = leading;
      width = cells + trailing;
    } else if (leading != margin) {
      throw emptyCell(leading > margin ? line : firstLine, "first");
    }
    if (shortLine != 0 && trailing == 0 && cells == width) {
      throw emptyCell(shortLine, "last");
    }
    if (shortLine == 0 && trailing > 0 && cells + trailing == width) {
      shortLine = line;
    }
  }

  private BadInputException emptyCell(long line, String which) {
    return new BadInputException(
        "%s, line %d: the %s cell is empty; fill it in, or take the row out"
            .formatted(name, line, which));
  }
}
