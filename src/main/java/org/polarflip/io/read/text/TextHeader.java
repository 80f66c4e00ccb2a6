package org.polarflip.io.read.text;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.polarflip.io.read.SoftValueNames;

/** The line of text above a table's numbers: a title, or the names of its columns. */
public record TextHeader(String text, List<String> names) {
  static final TextHeader NONE = new TextHeader("", List.of());

  private static final Pattern REAL_NAME = Pattern.compile("(?i)re(al)?|i");
  private static final Pattern IMAGINARY_NAME = Pattern.compile("(?i)im(ag(inary)?)?|q");

  /** A name may have spaces in it, if the line looks more like a table's than like a sentence. */
  static TextHeader of(String text) {
    TextHeader byWords = new TextHeader(text, Tokenizer.fullCells(text));
    if (!byWords.namesColumns() || text.contains(", ")) {
      return byWords;
    }
    TextHeader byFields =
        new TextHeader(
            text,
            byWords.fields(text).stream().map(TextHeader::bare).filter(n -> !n.isEmpty()).toList());
    return byFields.namesSoftValues() ? byFields : byWords;
  }

  static String bare(String field) {
    return field.replace('"', ' ').strip();
  }

  /** The header of two such lines: the second, unless it gives the units of the first. */
  TextHeader followedBy(TextHeader next) {
    boolean units =
        namesColumns()
            && (!text.contains(", ") || fields(text).size() == names.size())
            && namesSoftValues()
            && !next.namesSoftValues()
            && names.size() > 1
            && fields(next.text).size() == fields(text).size();
    return units ? this : next;
  }

  /** Whether it is cut into cells, where a title would be words with spaces between. */
  boolean namesColumns() {
    return text.indexOf(delimiter()) >= 0;
  }

  /** Whether it has no spaces either, so that each of its cells is surely one column. */
  boolean isBare() {
    return namesColumns() && !text.strip().contains(" ");
  }

  char delimiter() {
    return text.contains(";") ? ';' : text.contains("\t") ? '\t' : ',';
  }

  /** A line of the table, cut at each delimiter outside quotation marks. */
  List<String> fields(String line) {
    return Tokenizer.fields(line, delimiter());
  }

  boolean namesSoftValues() {
    return softColumn() >= 0 || (realColumn() >= 0 && imaginaryColumn() >= 0);
  }

  int softColumn() {
    return onlyColumn(SoftValueNames.PATTERN);
  }

  int realColumn() {
    return onlyColumn(REAL_NAME);
  }

  int imaginaryColumn() {
    return onlyColumn(IMAGINARY_NAME);
  }

  /** -1 unless just one has such a name. */
  private int onlyColumn(Pattern name) {
    int[] found =
        IntStream.range(0, names.size())
            .filter(i -> name.matcher(names.get(i)).matches())
            .toArray();
    return found.length == 1 ? found[0] : -1;
  }
}
