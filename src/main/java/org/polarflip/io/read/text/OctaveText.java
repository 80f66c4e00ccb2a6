package org.polarflip.io.read.text;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.read.RecordingErrors;
import org.polarflip.io.read.SoftValueNames;
import org.polarflip.io.read.text.TextLines.Line;
import org.polarflip.util.TextFiles;

/**
 * Picks the lines of one array out of what Octave's {@code save} writes by default: variables in
 * turn, each under comments that give its name, type and size. It leaves the numbers as text.
 */
public final class OctaveText {
  private static final Pattern START =
      Pattern.compile("(?m)^[#%] name: \\S++\\s++[#%] type: .*+\\s++([#%] \\w++: |[-+.(\\d])");
  private static final Pattern KEYWORD = Pattern.compile("[#%] (\\w++): (.*+)");
  private static final Pattern MATRIX =
      Pattern.compile("(?:global )?(?:float )?(?:complex |bool |int\\d++ |uint(\\d++) )?matrix");

  /** The array is chosen among those that begin within so many characters. A round figure. */
  private static final int CHARS_AHEAD = 4 << 20;

  /** A longer column is handed on value by value, so that memory stays bounded. */
  private static final int LONGEST_COLUMN = 1 << 16;

  /** Where the lines come from, with their comments. */
  interface Source {
    @Nullable Line next() throws IOException;
  }

  private static final class Variable {
    final String name;
    final Deque<Line> lines = new ArrayDeque<>();
    String type = "";
    long elements = 1;
    boolean awaitsSizes;

    /** Integers, and arrays of three axes, have one value a line, down the columns. */
    int linesInRow = 1;

    Variable(String name) {
      this.name = name;
    }
  }

  private final Source source;
  private final String name;
  private final List<Variable> arrays = new ArrayList<>();
  private final Variable chosen;
  private Variable current = new Variable("");
  private long charsRead;

  OctaveText(Source source, String name) throws IOException {
    this.source = source;
    this.name = name;
    for (boolean more = true; more; ) {
      more = readLine() && (arrays.isEmpty() || charsRead < CHARS_AHEAD);
    }
    chosen = choice();
  }

  /** Whether a text that starts so is Octave's. */
  public static boolean recognises(String start) {
    return START.matcher(start).find();
  }

  /** The array's type, if it is one whose numbers are offset binary. */
  Optional<SampleType> unsignedType() {
    Matcher type = MATRIX.matcher(chosen.type);
    return type.matches() && type.group(1) != null
        ? SampleTypes.of("u" + type.group(1), false)
        : Optional.empty();
  }

  /** The next row of the array, or column if it is stored so; null at the end. */
  @Nullable Line next() throws IOException {
    for (boolean more = true; more && chosen.lines.size() < chosen.linesInRow; ) {
      int known = arrays.size();
      more = readLine();
      if (arrays.size() > known && !choice().equals(chosen)) {
        throw new BadInputException(
            "%s holds %s far behind %s, which was read in its place; save it alone"
                .formatted(name, TextFiles.quoted(current.name), TextFiles.quoted(chosen.name)));
      }
      if (!current.equals(chosen)) {
        current.lines.clear();
      }
    }
    Line first = chosen.lines.peek();
    StringBuilder row = new StringBuilder();
    for (int i = 0; i < chosen.linesInRow && !chosen.lines.isEmpty(); i++) {
      row.append(' ').append(chosen.lines.remove().text());
    }
    return first == null ? null : new Line(first.number(), row.toString());
  }

  private Variable choice() {
    List<String> names = arrays.stream().map(array -> array.name).toList();
    return arrays.get(names.indexOf(SoftValueNames.chooseArray(names, name)));
  }

  /** False at the end. */
  private boolean readLine() throws IOException {
    Line line = source.next();
    if (line == null) {
      return false;
    }
    charsRead += line.text().length() + 1;
    Matcher keyword = KEYWORD.matcher(line.text().strip());
    if (keyword.matches()) {
      takeKeyword(keyword.group(1), keyword.group(2), line);
    } else if (!line.text().isBlank() && MATRIX.matcher(current.type).matches()) {
      takeNumbers(line);
    }
    return true;
  }

  private void takeKeyword(String keyword, String value, Line line) {
    switch (keyword) {
      case "name" -> current = new Variable(value);
      case "type" -> current.type = value;
      case "rows", "columns" -> current.elements *= size(value, line);
      case "ndims" -> current.awaitsSizes = true;
      default -> {}
    }
  }

  private void takeNumbers(Line line) {
    if (current.awaitsSizes) {
      current.awaitsSizes = false;
      List<Integer> sizes =
          line.fullCells().stream().map(cell -> size(cell, line)).filter(n -> n != 1).toList();
      sizes.forEach(size -> current.elements *= size);
      boolean table = sizes.size() == 2 && sizes.get(0) <= LONGEST_COLUMN;
      current.linesInRow = table ? sizes.get(0) : 1;
    } else if (current.elements > 1) {
      if (arrays.isEmpty() || !arrays.get(arrays.size() - 1).equals(current)) {
        arrays.add(current);
      }
      current.lines.add(line);
    }
  }

  private int size(String text, Line line) {
    if (!text.matches("\\d{1,9}")) {
      throw RecordingErrors.damaged(name, "line " + line.number() + " gives no size of an array");
    }
    return Integer.parseInt(text);
  }
}
