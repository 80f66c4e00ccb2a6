package org.polarflip.tool.simulate.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NumberStyle;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.report.Chart;
import org.polarflip.tool.simulate.report.Series;

/** The alpha that gives the correcting flip its lowest mean rank, beside the paper's model. */
public record AlphaStudy(List<Run> runs) implements Study {
  /** Much smaller alphas rank so badly that counting their ranks would be nearly all the work. */
  private static final List<Double> FACTORS = List.of(0.65, 0.75, 0.87, 1.0, 1.15, 1.3, 1.5, 1.8);

  /** What is tried unless the user lists alphas: a spread around the point's automatic one. */
  public static List<DecoderSpec> usualAlphas(Point point) {
    return FACTORS.stream()
        .map(factor -> Math.round(1000 * factor * point.conditions().autoAlpha()) / 1000.0)
        .map(alpha -> DecoderSpec.parse("rank:alpha=" + alpha))
        .toList();
  }

  /** The mean ranks at one point, by rising alpha. */
  public record Ranks(List<Row> rows) {
    Conditions conditions() {
      return rows.get(0).conditions();
    }

    double alpha(int index) {
      return rows.get(index).decoder().alpha();
    }

    public double meanRank(int index) {
      return rows.get(index).counts().meanAttemptsAfterFailure();
    }

    public int best() {
      return IntStream.range(0, rows.size())
          .boxed()
          .min(Comparator.comparingDouble(this::meanRank))
          .orElseThrow();
    }

    boolean bestAtEdge() {
      return best() == 0 || best() == rows.size() - 1;
    }

    /** The vertex of a parabola through the best alpha and its neighbours. */
    public double bestAlpha() {
      int at = best();
      if (bestAtEdge() || Double.isInfinite(alpha(at + 1))) {
        return alpha(at);
      }
      double before = (meanRank(at) - meanRank(at - 1)) / (alpha(at) - alpha(at - 1));
      double after = (meanRank(at + 1) - meanRank(at)) / (alpha(at + 1) - alpha(at));
      double share = before / (before - after);
      return (alpha(at - 1) + alpha(at) + share * (alpha(at + 1) - alpha(at - 1))) / 2;
    }

    double scErrorRate() {
      return rows.get(0).counts().errorRate();
    }

    public double modelAlpha() {
      return OperatingPoint.modelAlpha(scErrorRate());
    }

    /** Between the two alphas tried on either side; NaN if there are none. */
    double meanRankAt(double alpha) {
      for (int i = 1; i < rows.size(); i++) {
        if (alpha(i - 1) <= alpha && alpha <= alpha(i)) {
          double share = (alpha - alpha(i - 1)) / (alpha(i) - alpha(i - 1));
          return meanRank(i - 1) + share * (meanRank(i) - meanRank(i - 1));
        }
      }
      return Double.NaN;
    }
  }

  /** The points at which SC has failed at all. */
  public static List<Ranks> ranks(List<Row> rows) {
    List<Row> ranked =
        rows.stream()
            .filter(row -> row.decoder().kind() == DecoderSpec.Kind.RANK)
            .filter(row -> row.counts().retriedFrames > 0)
            .toList();
    Comparator<Row> byAlpha = Comparator.comparingDouble(row -> row.decoder().alpha());
    return Series.grouped(ranked, Row::conditions).stream()
        .map(group -> new Ranks(group.stream().sorted(byAlpha).toList()))
        .toList();
  }

  @Override
  public List<String> conclusions(List<Row> rows) {
    List<Ranks> points = ranks(rows);
    if (points.isEmpty()) {
      return List.of("SC never failed, so there is no flip to rank; lower --snr or raise --frames");
    }
    String columns = "%-20s %6s %9s %8s %10s %9s %6s %11s %9s";
    List<String> lines = new ArrayList<>();
    lines.add(
        columns.formatted(
            "code",
            "Eb/N0",
            "SC rate",
            "failures",
            "best alpha",
            "mean rank",
            "capped",
            "model alpha",
            "mean rank"));
    for (Ranks point : points) {
      ErrorCounts best = point.rows().get(point.best()).counts();
      double modelRank = point.meanRankAt(point.modelAlpha());
      lines.add(
          columns.formatted(
              point.conditions().code(),
              NumberStyle.format("%.2f", point.conditions().ebN0Db()),
              NumberStyle.rate(point.scErrorRate()),
              best.retriedFrames,
              (point.bestAtEdge() ? "*" : "") + NumberStyle.format("%.3f", point.bestAlpha()),
              NumberStyle.format("%.2f", best.meanAttemptsAfterFailure()),
              best.cappedFrames,
              NumberStyle.format("%.3f", point.modelAlpha()),
              Double.isNaN(modelRank) ? "-" : NumberStyle.format("%.2f", modelRank)));
    }
    if (points.stream().anyMatch(Ranks::bestAtEdge)) {
      lines.add("* at the edge of the alphas tried; list more with --alpha");
    }
    return lines;
  }

  @Override
  public Map<String, Chart> charts(List<Row> rows) {
    List<Chart.Curve> curves = new ArrayList<>();
    for (Ranks point : ranks(rows)) {
      List<Chart.Mark> marks =
          IntStream.range(0, point.rows().size())
              .filter(i -> Double.isFinite(point.alpha(i)))
              .mapToObj(i -> Chart.Mark.at(point.alpha(i), point.meanRank(i)))
              .toList();
      String label = "Eb/N0 " + NumberStyle.plain(point.conditions().ebN0Db()) + " dB";
      curves.add(new Chart.Curve(label, marks, Chart.Style.SOLID, curves.size()));
    }
    return Map.of(
        "ranks",
        new Chart(
            rows.isEmpty() ? "" : rows.get(0).conditions().code(),
            new Chart.Axis("alpha", false),
            new Chart.Axis("Mean rank of the correcting flip", true),
            curves));
  }
}
