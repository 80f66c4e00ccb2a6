package org.polarflip.io.read.text;

import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.read.SoftValueNames;
import org.polarflip.io.read.text.TextLines.Line;

/** The named columns of a table that hold text, such as remarks or dates, beside its numbers. */
final class RemarkColumns {
  private final TextHeader header;
  private final BitSet columns = new BitSet();

  private RemarkColumns(TextHeader header) {
    this.header = header;
  }

  /**
   * Null if there are none, or if without them it is still unclear which columns to read.
   *
   * @param anyNames whether the columns to read need not be named like soft values
   */
  static @Nullable RemarkColumns of(
      TextHeader header, Collection<Line> rows, Predicate<String> isNumber, boolean anyNames) {
    if (!header.namesColumns()) {
      return null;
    }
    List<String> names = header.fields(header.text());
    int[] numbers = new int[names.size()];
    for (Line row : rows) {
      List<String> fields = header.fields(row.text());
      for (int i = 0; i < Math.min(fields.size(), numbers.length); i++) {
        List<String> cells = Tokenizer.cells(fields.get(i).replace(',', '.'), false);
        numbers[i] += !cells.isEmpty() && cells.stream().allMatch(isNumber) ? 1 : 0;
      }
    }
    RemarkColumns remarks = new RemarkColumns(header);
    boolean numbersFound = false;
    for (int i = 0; i < numbers.length; i++) {
      String name = TextHeader.bare(names.get(i));
      boolean text = 2 * numbers[i] < rows.size();
      numbersFound |= !text;
      remarks.columns.set(
          i, text && !name.isEmpty() && !SoftValueNames.PATTERN.matcher(name).matches());
    }
    TextHeader rest = TextHeader.of(remarks.without(header.text()));
    boolean clear =
        rest.namesSoftValues()
            || rest.names().size() == 1
            || rest.names().stream().allMatch(SoftValueNames.PATTERN.asMatchPredicate())
            || (anyNames && header.isBare());
    return numbersFound && clear && !remarks.columns.isEmpty() ? remarks : null;
  }

  /** A line of the table with those columns taken out. */
  String without(String line) {
    List<String> fields = header.fields(line);
    String rest =
        IntStream.range(0, fields.size())
            .filter(i -> !columns.get(i))
            .mapToObj(fields::get)
            .collect(Collectors.joining(String.valueOf(header.delimiter())));
    // A row with nothing but a remark lacks its value, and must not pass for a blank line.
    return rest.isBlank() && !Tokenizer.cells(line, true).isEmpty() ? "\"\"" : rest;
  }

  String names() {
    List<String> names = header.fields(header.text());
    return columns.stream()
        .mapToObj(i -> TextHeader.bare(names.get(i)))
        .collect(Collectors.joining(", "));
  }
}
