package org.polarflip.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;

/** Soft values as text: one stream in reading order, unless the table's shape says otherwise. */
final class TextRecording implements Recording {
  /** The most that is read ahead to learn the table's shape. */
  private static final int SHAPE_VALUES = 1 << 21;

  private static final int PUSH_VALUES = 1 << 14;
  private static final int ALL = -1;
  private static final Pattern SOFT_NAME = Pattern.compile("(?i).*(llr|soft|value).*");
  private static final Pattern FRACTION = Pattern.compile("[+-]?\\d++\\.\\d++");
  private static final Pattern COMPLEX_NAMES = Pattern.compile("(?i)re(al)? im(ag(inary)?)?|i q");

  private final String name;
  private final NumberText text;
  private final TextLevels levels;
  private final List<String> notes = new ArrayList<>();
  private List<double[]> ahead = new ArrayList<>();
  private int taken;
  private boolean ended;
  private int skipped;
  private int column = ALL;

  TextRecording(String name, InputStream in, ReadHints hints) throws IOException {
    int frameLength = hints.frameLength();
    this.name = name;
    text = new NumberText(TextFiles.reader(in), name, false);
    for (int values = 0; values < SHAPE_VALUES && !ended && ahead.size() < frameLength + 64; ) {
      double[] row = text.next();
      ended = row == null;
      if (row != null) {
        ahead.add(row);
        values += row.length;
      }
    }
    if (ahead.isEmpty()) {
      throw new BadInputException(
          name
              + " is text without a row of numbers; give soft values alone, or --format if it is binary");
    }
    if (text.header().stream().anyMatch(cell -> FRACTION.matcher(cell).matches())) {
      notes.add(TextFiles.quoted(String.join(" ", text.header())) + " is skipped as a title");
    }
    dropNumberedHeader();
    skipped = ahead.size() > 2 && NumberText.numbered(ahead) ? 1 : 0;
    chooseColumns(frameLength);
    SampleType format = hints.format();
    levels =
        new TextLevels(
            name,
            format,
            ahead.stream()
                .flatMapToDouble(
                    row ->
                        Arrays.stream(row)
                            .skip(firstColumn())
                            .limit(column == ALL ? row.length : 1))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics());
    if (format != null && format.isUnsigned() && levels.asWritten()) {
      notes.add(
          "it has negative numbers, so they are read as written and not as " + format.label());
    }
  }

  private int firstColumn() {
    return column == ALL ? skipped : column;
  }

  /** pandas heads its columns 0, 1, 2 and so on; over one column that is a lone 0. */
  private void dropNumberedHeader() {
    double[] first = ahead.get(0);
    boolean counts = IntStream.range(0, first.length).allMatch(i -> first[i] == first[0] + i);
    boolean onlyWholeRow =
        ahead.stream().skip(1).flatMapToDouble(Arrays::stream).noneMatch(v -> v == Math.rint(v));
    boolean evident =
        first.length >= 8 ? first[0] == 0 || first[0] == 1 : first[0] == 0 && onlyWholeRow;
    if (counts && evident && ahead.size() > 1 && text.header().isEmpty()) {
      ahead.remove(0);
      notes.add("the first row only numbers the columns, so it is skipped");
    }
  }

  private void chooseColumns(int frameLength) {
    int width = ahead.get(0).length;
    int columns = width - skipped;
    List<String> header = text.header();
    List<String> soft = header.stream().filter(SOFT_NAME.asMatchPredicate()).toList();
    if (text.headerIsBare()
        && soft.size() == 1
        && ahead.stream().anyMatch(row -> row.length < header.size())) {
      throw RecordingErrors.damaged(name, "a row has fewer numbers than its header has columns");
    }
    if (columns == 1
        || columns % frameLength == 0
        || ahead.stream().anyMatch(r -> r.length != width)) {
      return;
    }
    if (COMPLEX_NAMES.matcher(String.join(" ", header)).matches()) {
      throw RecordingErrors.complex(name, "its columns are " + String.join(" and ", header));
    }
    boolean named =
        text.headerNamesColumns() && (header.size() == width || header.size() == columns);
    if (named && soft.size() == 1) {
      column = header.indexOf(soft.get(0)) + width - header.size();
      notes.add("reading its column " + TextFiles.quoted(soft.get(0)));
    } else if (ended && ahead.size() == frameLength) {
      transpose(width);
      notes.add("it has as many rows as a frame has values, so each column is read as a frame");
    } else if (named && soft.isEmpty() && columns < 8) {
      throw new BadInputException(
          "%s has the columns %s; name the one with the soft values llr, or take the others out"
              .formatted(name, TextFiles.quoted(String.join(", ", header))));
    } else if (!ended && ahead.size() <= frameLength) {
      notes.add("it is read row by row; if each column is a frame, save the table transposed");
    }
  }

  private void transpose(int width) {
    List<double[]> rows = ahead;
    ahead =
        IntStream.range(skipped, width)
            .mapToObj(c -> rows.stream().mapToDouble(row -> row[c]).toArray())
            .toList();
    skipped = 0;
  }

  @Override
  public boolean read(Framer framer, FrameIntake intake) throws IOException {
    notes.forEach(note -> intake.notice(note.replaceAll("'.*'", ""), name + ": " + note));
    notes.clear();
    for (int pushed = 0; pushed < PUSH_VALUES; ) {
      double[] row = taken < ahead.size() ? ahead.get(taken++) : text.next();
      if (row == null) {
        return false;
      }
      if (column >= row.length) {
        throw RecordingErrors.damaged(name, "a row lacks the column of soft values");
      }
      int from = firstColumn();
      float[] values = new float[column == ALL ? row.length - skipped : 1];
      for (int i = 0; i < values.length; i++) {
        values[i] = levels.softValue(row[from + i]);
      }
      framer.push(values, 0, values.length, intake);
      pushed += row.length;
    }
    return true;
  }
}
