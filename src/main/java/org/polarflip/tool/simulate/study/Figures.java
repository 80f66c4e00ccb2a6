package org.polarflip.tool.simulate.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.report.Chart;
import org.polarflip.tool.simulate.report.Series;
import org.polarflip.tool.simulate.run.Results;

/** Redraws figures of the paper. What several of them need is simulated once. */
public final class Figures implements Study {
  /** Enough to separate the curves at an error rate of 1e-4. */
  public static final StopRule FULL = new StopRule(300, 4_000_000);

  /** Enough to see every figure's shape. */
  public static final StopRule QUICK = new StopRule(50, 100_000);

  private static final Chart.Axis SC_RATE = new Chart.Axis("Frame error rate of SC", true);
  private static final List<Chart.Style> ORDER_STYLES =
      List.of(Chart.Style.SOLID, Chart.Style.DASHED, Chart.Style.DOTTED);

  private record Place(Conditions conditions, StopRule limits) {}

  private final Map<Figure, List<Run>> runs = new EnumMap<>(Figure.class);
  private final Comparison comparison;

  public Figures(
      List<Figure> figures, Assumptions assumptions, long seed, StopRule limits, double target) {
    FigureRuns maker = new FigureRuns(assumptions, seed, limits);
    figures.forEach(figure -> runs.put(figure, maker.of(figure)));
    comparison = new Comparison(List.of(), false, target);
  }

  /** The decoders of a point run together. */
  @Override
  public List<Run> runs() {
    Map<Place, Run> joined = new LinkedHashMap<>();
    runs.values().stream()
        .flatMap(List::stream)
        .forEach(
            run ->
                joined.merge(
                    new Place(run.point().conditions(), run.limits()), run, Figures::join));
    return List.copyOf(joined.values());
  }

  private static Run join(Run first, Run second) {
    List<DecoderSpec> decoders = new ArrayList<>(first.decoders());
    decoders.addAll(second.decoders());
    return new Run(first.point(), decoders, first.limits());
  }

  @Override
  public List<String> conclusions(List<Row> rows) {
    List<Run> curves = new ArrayList<>();
    for (Figure figure :
        List.of(Figure.IDEAL, Figure.ALPHA_EFFECT, Figure.BUDGETS, Figure.COMPARISON)) {
      curves.addAll(runs.getOrDefault(figure, List.of()));
    }
    List<String> lines = new ArrayList<>();
    if (!AlphaStudy.ranks(rows).isEmpty()) {
      lines.addAll(new AlphaStudy(List.of()).conclusions(rows));
    }
    lines.addAll(comparison.conclusions(select(rows, curves)));
    return lines;
  }

  @Override
  public Map<String, Chart> charts(List<Row> rows) {
    Map<String, Chart> charts = new LinkedHashMap<>();
    runs.forEach((figure, own) -> charts.put(figure.toString(), chart(figure, select(rows, own))));
    return charts;
  }

  private static List<Row> select(List<Row> rows, List<Run> wanted) {
    Results all = new Results(Shard.WHOLE);
    rows.forEach(all::put);
    return all.rows(wanted);
  }

  private Chart chart(Figure figure, List<Row> rows) {
    String title = figure.title();
    return switch (figure) {
      case IDEAL, ALPHA_EFFECT, BUDGETS, COMPARISON -> comparison.chart(title, rows);
      case IDEAL_RATES, IDEAL_LENGTHS ->
          new Chart(
              title, SC_RATE, new Chart.Axis("Ideal frame error rate", true), againstSc(rows));
      case BEST_ALPHA -> {
        List<Chart.Curve> curves = byLength(rows, AlphaStudy.Ranks::bestAlpha);
        curves.add(0, model());
        yield new Chart(title, SC_RATE, new Chart.Axis("alpha", false), curves);
      }
      case MEAN_RANK ->
          new Chart(
              title,
              SC_RATE,
              new Chart.Axis("Mean rank", true),
              byLength(rows, ranks -> ranks.meanRank(ranks.best())));
      case MEAN_ATTEMPTS ->
          new Chart(
              title,
              new Chart.Axis("Eb/N0 (dB)", false),
              new Chart.Axis("Mean extra attempts", true),
              meanAttempts(rows));
    };
  }

  private static List<Chart.Curve> againstSc(List<Row> rows) {
    Map<Conditions, Double> scRates = new LinkedHashMap<>();
    rows.stream()
        .filter(row -> row.decoder().maxOrder() == 0)
        .forEach(row -> scRates.put(row.conditions(), row.counts().errorRate()));
    List<Row> bounds =
        rows.stream()
            .filter(row -> row.decoder().maxOrder() > 0)
            .filter(row -> scRates.getOrDefault(row.conditions(), 0.0) > 0)
            .sorted(Comparator.comparingInt(row -> row.decoder().maxOrder()))
            .toList();
    List<String> codes = bounds.stream().map(row -> row.conditions().code()).distinct().toList();
    List<Chart.Curve> curves = new ArrayList<>();
    for (Series series : Series.of(bounds)) {
      Conditions conditions = series.rows().get(0).conditions();
      int order = series.decoder().maxOrder();
      curves.add(
          new Chart.Curve(
              "Order %d, (%d, %d+16)"
                  .formatted(order, conditions.length(), conditions.payloadBits()),
              series.errorRates(at -> scRates.getOrDefault(at, 0.0), 0).marks(),
              ORDER_STYLES.get(order - 1),
              3 + codes.indexOf(conditions.code())));
    }
    return curves;
  }

  private static List<Chart.Curve> byLength(List<Row> rows, ToDoubleFunction<AlphaStudy.Ranks> y) {
    List<Chart.Curve> curves = new ArrayList<>();
    for (List<Row> group : Series.grouped(rows, row -> row.conditions().length())) {
      List<Chart.Mark> marks =
          AlphaStudy.ranks(group).stream()
              .map(ranks -> Chart.Mark.at(ranks.scErrorRate(), y.applyAsDouble(ranks)))
              .toList();
      String label = "N = " + group.get(0).conditions().length();
      curves.add(new Chart.Curve(label, marks, Chart.Style.SCATTER, 3 + curves.size()));
    }
    return curves;
  }

  private static Chart.Curve model() {
    List<Chart.Mark> marks =
        IntStream.rangeClosed(-40, -10)
            .mapToDouble(tenths -> Math.pow(10, tenths / 10.0))
            .mapToObj(rate -> Chart.Mark.at(rate, OperatingPoint.modelAlpha(rate)))
            .toList();
    return new Chart.Curve("The paper's model", marks, Chart.Style.LINE, 0);
  }

  private static List<Chart.Curve> meanAttempts(List<Row> rows) {
    List<Chart.Curve> curves = new ArrayList<>();
    for (Series series : Series.of(rows)) {
      List<Chart.Mark> marks =
          series.rows().stream()
              .filter(row -> row.counts().retriedFrames > 0)
              .map(
                  row ->
                      Chart.Mark.at(
                          row.conditions().ebN0Db(), row.counts().meanAttemptsAfterFailure()))
              .toList();
      curves.add(new Chart.Curve(series.label(), marks, Chart.Style.SOLID, curves.size()));
    }
    return curves;
  }
}
