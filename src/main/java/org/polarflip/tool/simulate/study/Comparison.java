package org.polarflip.tool.simulate.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.NumberStyle;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.report.Chart;
import org.polarflip.tool.simulate.report.Series;

/**
 * Error rates against SNR.
 *
 * @param byEsN0 whether the user thinks in Es/N0 of a symbol, not Eb/N0
 * @param target the error rate at which decoders are compared
 */
public record Comparison(List<Run> runs, boolean byEsN0, double target) implements Study {
  @Override
  public List<String> conclusions(List<Row> rows) {
    List<String> lines = new ArrayList<>();
    for (Series series : Series.of(decoded(rows))) {
      Conditions first = series.rows().get(0).conditions();
      double shift = byEsN0 ? first.esN0Db() - first.ebN0Db() : 0;
      series
          .crossing(target)
          .map(
              at ->
                  NumberStyle.format(
                      "  %6.2f +- %.2f dB  %s", at.ebN0Db() + shift, at.marginDb(), series.label()))
          .ifPresent(lines::add);
    }
    if (!lines.isEmpty()) {
      lines.add(0, axis() + " at a frame error rate of " + NumberStyle.rate(target) + ":");
    }
    return lines;
  }

  @Override
  public Map<String, Chart> charts(List<Row> rows) {
    String title =
        rows.isEmpty()
            ? ""
            : rows.get(0).conditions().code() + ", " + rows.get(0).conditions().channel();
    return Map.of("error-rates", chart(title, rows));
  }

  Chart chart(String title, List<Row> rows) {
    ToDoubleFunction<Conditions> x = byEsN0 ? Conditions::esN0Db : Conditions::ebN0Db;
    List<Chart.Curve> curves = new ArrayList<>();
    for (Series series : Series.of(decoded(rows))) {
      curves.add(series.errorRates(x, curves.size()));
    }
    return new Chart(
        title,
        new Chart.Axis(axis() + " (dB)", false),
        new Chart.Axis("Frame error rate", true),
        curves);
  }

  private String axis() {
    return byEsN0 ? "Es/N0" : "Eb/N0";
  }

  private static List<Row> decoded(List<Row> rows) {
    return rows.stream().filter(row -> row.decoder().kind() != DecoderSpec.Kind.RANK).toList();
  }
}
