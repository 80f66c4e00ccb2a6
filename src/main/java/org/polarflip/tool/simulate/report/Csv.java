package org.polarflip.tool.simulate.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.tool.simulate.NumberStyle;
import org.polarflip.tool.simulate.Row;

/** Rows as CSV. Scripts rely on the column names: add columns, and never rename one. */
public final class Csv {
  private record Column(String name, Function<Row, Object> value) {}

  private static final List<Column> COLUMNS =
      List.of(
          number("ebn0_db", row -> row.conditions().ebN0Db()),
          new Column("decoder", row -> row.decoder().kind()),
          new Column("frames", row -> row.counts().frames),
          new Column("frame_errors", row -> row.counts().frameErrors),
          number("fer", row -> row.counts().errorRate()),
          number("fer_low", row -> row.counts().errorRateLow()),
          number("fer_high", row -> row.counts().errorRateHigh()),
          new Column("bit_errors", row -> row.counts().bitErrors),
          number("ber", Row::bitErrorRate),
          new Column("undetected_errors", row -> row.counts().undetectedErrors),
          number("mean_extra_attempts", row -> row.counts().meanAttempts()),
          number(
              "mean_extra_attempts_after_failure", row -> row.counts().meanAttemptsAfterFailure()),
          number("frames_per_second", row -> Math.rint(row.counts().framesPerSecond())),
          parameter("T", "T", row -> row.decoder().attempts()),
          parameter("max_order", "order", Csv::maxOrder),
          parameter("alpha", "alpha", Csv::alpha),
          parameter("list_size", "L", row -> row.decoder().listSize()),
          number("esn0_db", row -> row.conditions().esN0Db()),
          new Column("frame_length", row -> row.conditions().length()),
          new Column("payload_bits", row -> row.conditions().payloadBits()),
          new Column("crc", row -> row.conditions().crc()),
          new Column("channel", row -> row.conditions().channel()),
          new Column("tuning", row -> row.conditions().tuning()),
          new Column("seed", row -> row.conditions().seed()),
          parameter("rescue", "rescue", row -> row.decoder().rescue()));

  private Csv() {}

  public static String text(List<Row> rows) {
    StringBuilder text = new StringBuilder();
    text.append(COLUMNS.stream().map(Column::name).collect(joining(",", "", "\n")));
    for (Row row : rows) {
      text.append(
          COLUMNS.stream()
              .map(column -> column.value().apply(row).toString())
              .map(cell -> cell.contains(",") ? '"' + cell + '"' : cell)
              .collect(joining(",", "", "\n")));
    }
    return text.toString();
  }

  private static Column number(String name, ToDoubleFunction<Row> value) {
    return new Column(name, row -> NumberStyle.plain(value.applyAsDouble(row)));
  }

  private static Column parameter(String name, String parameter, Function<Row, Object> value) {
    return new Column(name, row -> row.decoder().kind().takes(parameter) ? value.apply(row) : "");
  }

  private static Object maxOrder(Row row) {
    int order = row.decoder().maxOrder();
    return order == DecoderSettings.ANY_ORDER ? "" : order;
  }

  private static Object alpha(Row row) {
    double alpha = row.decoder().alpha();
    return NumberStyle.plain(Double.isNaN(alpha) ? row.conditions().autoAlpha() : alpha);
  }
}
