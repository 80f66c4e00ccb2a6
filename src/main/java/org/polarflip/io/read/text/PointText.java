package org.polarflip.io.read.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;

/**
 * Reads a short list of complex points. Its numbers are often small and whole, so nothing is
 * guessed from their values: two real columns are I and Q, whatever they hold.
 */
public final class PointText {
  /** Where one inner list ends and the next begins, as in [[1, 1], [1, -1]]. */
  private static final Pattern BETWEEN_LISTS = Pattern.compile("(?<=[\\]}])[ ,]*+(?=[\\[{])");

  /** What NumPy puts around each number of a list. */
  private static final Pattern NUMPY_TYPE = Pattern.compile("\\bnp\\.(complex|float|int)\\d++");

  private static final Pattern WITH_DECIMAL_COMMAS =
      Pattern.compile("\\d,\\d++ ?[+-] ?\\d++,\\d++[ij]");

  /** A line with no letter but those of numbers. */
  private static final Pattern NUMBERS_ALONE = Pattern.compile("(?:.*=)?[\\P{L}eEij]*+(?:[#%].*)?");

  private static final Pattern UNIT_ALONE = Pattern.compile("(?<![\\w.*])[ij](?! ?[*(]|[\\w.])");

  /** Python prints 0+1j as 1j. */
  private static final Pattern IMAGINARY_ALONE =
      Pattern.compile("(?<![\\w.+-])([+-]?[\\d.]++(?:[eE][+-]?\\d++)?)\\*?[ij]\\b");

  private final String name;
  private final TextHeader header;
  private final List<TextRow> rows = new ArrayList<>();

  private PointText(String text, String name) throws IOException {
    this.name = name;
    String plain = text.lines().map(PointText::withPlainCells).collect(Collectors.joining("\n"));
    NumberText table = NumberText.ofPoints(new BufferedReader(new StringReader(plain)), name);
    for (TextRow row = table.next(); row != null; row = table.next()) {
      rows.add(row);
    }
    header = table.header();
  }

  /** The points, as I and Q in turn. */
  public static double[] parse(String text, String name) throws IOException {
    PointText table = new PointText(text, name);
    boolean complex = table.rows.stream().anyMatch(row -> row.imaginary().length > 0);
    return complex ? table.ofComplexCells() : table.ofColumns();
  }

  /** The line with each complex number as one cell, and each inner list on a line of its own. */
  private static String withPlainCells(String line) {
    String text = NUMPY_TYPE.matcher(line).replaceAll("").replace('\u2212', '-');
    if (WITH_DECIMAL_COMMAS.matcher(text).find() && !text.contains(".")) {
      text = text.replaceAll("(?<=\\d),(?=\\d)", ".");
    }
    if (NUMBERS_ALONE.matcher(text).matches()) {
      text = UNIT_ALONE.matcher(text).replaceAll("1$0");
    }
    text =
        IMAGINARY_ALONE
            .matcher(ComplexCells.joined(text))
            .replaceAll("0" + ComplexCells.JOINT + "$1 ");
    boolean isList = text.matches("[^#%/]*[\\[{].*");
    return isList
        ? BETWEEN_LISTS
            .matcher(text.replaceAll("[#%].*|//.*", ""))
            .replaceAll("\n")
            .replace(';', '\n')
        : text;
  }

  /** Each cell is a point, also a real one, but for a first column that numbers the rows. */
  private double[] ofComplexCells() {
    boolean indexed =
        rows.stream().allMatch(row -> row.width() == 2 && !row.isComplex(0)) && countsRows(0);
    DoubleStream.Builder parts = DoubleStream.builder();
    for (TextRow row : rows) {
      for (int i = indexed ? 1 : 0; i < row.width(); i++) {
        parts.add(row.real()[i]).add(row.isComplex(i) ? row.imaginary()[i] : 0);
      }
    }
    return parts.build().toArray();
  }

  private double[] ofColumns() {
    if (rows.isEmpty()) {
      throw new BadInputException(name + " holds no numbers; give one 'I Q' a line");
    }
    int width = rows.get(0).width();
    // pandas leaves the name of its index empty.
    boolean namesIndex = header.text().matches("(?i)\"?(index|idx|#|)\"?[,;\t][^,;\t]+");
    for (TextRow row : rows) {
      if (row.width() == 1 || (width == 2 && namesIndex)) {
        throw refusal(row, "one real number is no point; give 'I Q', with a Q of 0 if it has none");
      }
      if (row.width() != width || width > 3 || (width == 3 && rows.size() == 1)) {
        throw refusal(row, row.width() + " real numbers are no point; give one 'I Q' a line");
      }
    }
    // An index may have no name.
    int unnamed = width - header.names().size();
    boolean named =
        header.realColumn() >= 0
            && header.imaginaryColumn() >= 0
            && (unnamed == 0 || unnamed == width - 2);
    int real = named ? unnamed + header.realColumn() : width - 2;
    int imaginary = named ? unnamed + header.imaginaryColumn() : width - 1;
    if (width == 3 && !countsRows(3 - real - imaginary)) {
      throw refusal(
          rows.get(0),
          "a third column must count the points in order; sort them by their bits, and keep only I and Q");
    }
    return rows.stream()
        .flatMapToDouble(row -> DoubleStream.of(row.real()[real], row.real()[imaginary]))
        .toArray();
  }

  /** Whether a column counts from 0 or from 1, or from 0 in binary. */
  private boolean countsRows(int column) {
    double[] cells = rows.stream().mapToDouble(row -> row.real()[column]).toArray();
    return (cells[0] <= 1
            && IntStream.range(0, cells.length).allMatch(i -> cells[i] == cells[0] + i)
            && cells[0] >= 0)
        || IntStream.range(0, cells.length)
            .allMatch(i -> cells[i] == Double.parseDouble(Integer.toBinaryString(i)));
  }

  private BadInputException refusal(TextRow row, String problem) {
    return new BadInputException("%s, line %d: %s".formatted(name, row.line(), problem));
  }
}
