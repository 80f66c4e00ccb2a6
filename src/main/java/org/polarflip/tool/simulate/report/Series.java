package org.polarflip.tool.simulate.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Row;

/** The rows of one decoder on one code and channel, by rising SNR. */
public record Series(String label, List<Row> rows) {
  private static final double NORMAL_95 = 1.96;

  /** An Eb/N0 in dB, with half the width of its 95% interval. */
  public record Crossing(double ebN0Db, double marginDb) {}

  /** The series in some rows. Labels name the code where it differs from the first row's. */
  public static List<Series> of(List<Row> rows) {
    List<Series> series = new ArrayList<>();
    for (List<Row> group : grouped(rows, row -> row.conditions().family() + row.decoder())) {
      Row first = group.get(0);
      String code = first.conditions().code();
      String suffix = code.equals(rows.get(0).conditions().code()) ? "" : ", " + code;
      series.add(
          new Series(
              first.decoder().label() + suffix,
              group.stream()
                  .sorted(Comparator.comparingDouble(row -> row.conditions().ebN0Db()))
                  .toList()));
    }
    return series;
  }

  /** Rows with equal keys together, in the order of first appearance. */
  public static List<List<Row>> grouped(List<Row> rows, Function<Row, Object> key) {
    Map<Object, List<Row>> groups = new LinkedHashMap<>();
    rows.forEach(row -> groups.computeIfAbsent(key.apply(row), k -> new ArrayList<>()).add(row));
    return List.copyOf(groups.values());
  }

  public DecoderSpec decoder() {
    return rows.get(0).decoder();
  }

  /** Where the error rate falls through a target, between two points, on a logarithmic scale. */
  public Optional<Crossing> crossing(double target) {
    for (int i = 1; i < rows.size(); i++) {
      ErrorCounts above = rows.get(i - 1).counts();
      ErrorCounts below = rows.get(i).counts();
      if (above.errorRate() > target && below.errorRate() <= target && below.frameErrors > 0) {
        double from = rows.get(i - 1).conditions().ebN0Db();
        double width = rows.get(i).conditions().ebN0Db() - from;
        double fall = Math.log(above.errorRate() / below.errorRate());
        double share = Math.log(above.errorRate() / target) / fall;
        // The logarithm of a count of n has a variance of about 1 / n.
        double variance =
            (1 - share) * (1 - share) / above.frameErrors + share * share / below.frameErrors;
        return Optional.of(
            new Crossing(from + share * width, NORMAL_95 * Math.sqrt(variance) * width / fall));
      }
    }
    return Optional.empty();
  }

  /** The error rate with its interval. A point with no error has no place on the axis. */
  public Chart.Curve errorRates(ToDoubleFunction<Conditions> x, int colour) {
    List<Chart.Mark> marks = new ArrayList<>();
    for (Row row : rows) {
      ErrorCounts counts = row.counts();
      if (counts.frameErrors > 0) {
        marks.add(
            new Chart.Mark(
                x.applyAsDouble(row.conditions()),
                counts.errorRate(),
                counts.errorRateLow(),
                counts.errorRateHigh()));
      }
    }
    boolean bound = decoder().kind() == DecoderSpec.Kind.IDEAL;
    return new Chart.Curve(label, marks, bound ? Chart.Style.DASHED : Chart.Style.SOLID, colour);
  }
}
