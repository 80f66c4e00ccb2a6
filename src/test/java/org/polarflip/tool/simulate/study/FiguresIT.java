package org.polarflip.tool.simulate.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.report.Chart;
import org.polarflip.tool.simulate.report.ChartPainter;
import org.polarflip.tool.simulate.report.Series;
import org.polarflip.tool.simulate.run.Results;

class FiguresIT {
  private static Row row(double ebN0Db, String decoder, long errors, long frames) {
    ErrorCounts counts = new ErrorCounts();
    counts.frames = frames;
    counts.frameErrors = errors;
    Conditions conditions = new Conditions(64, 32, "crc8", "0", "awgn", ebN0Db, 0, "paper", 0.3, 1);
    return new Row(conditions, DecoderSpec.parse(decoder), counts);
  }

  @Test
  void aCrossingLiesOnTheLogarithmicLineBetweenTwoPoints() {
    Series series =
        Series.of(List.of(row(3, "sc", 100, 10_000_000), row(2, "sc", 100, 100_000))).get(0);
    Series.Crossing crossing = series.crossing(1e-4).orElseThrow();
    assertEquals(2.5, crossing.ebN0Db(), 1e-9);
    assertEquals(1.96 * Math.sqrt(0.005) / Math.log(100), crossing.marginDb(), 1e-9);
    assertTrue(series.crossing(1e-6).isEmpty());
  }

  @Test
  void theBestAlphaIsTheVertexOfTheParabola() {
    List<Row> rows =
        List.of(0.1, 0.3, 0.4, 0.7).stream()
            .map(
                alpha -> {
                  Row row = row(2, "rank:alpha=" + alpha, 10_000, 100_000);
                  row.counts().retriedFrames = 10_000;
                  row.counts().extraAttempts = Math.round(1e4 + 1e6 * Math.pow(alpha - 0.33, 2));
                  return row;
                })
            .toList();
    assertEquals(0.33, AlphaStudy.ranks(rows).get(0).bestAlpha(), 1e-9);
  }

  @Test
  void everyFigureGetsAllItsCurvesFromRunsThatCountNothingTwice() {
    StopRule limits = new StopRule(1, 64);
    Figures figures = new Figures(Figure.named("all"), Assumptions.paper(), 1, limits, 1e-4);
    List<Run> runs = figures.runs();
    assertEquals(
        runs.size(),
        runs.stream()
            .map(run -> List.of(run.point().conditions(), run.limits()))
            .distinct()
            .count());
    Results results = new Results(Shard.WHOLE);
    for (Run run : runs) {
      for (DecoderSpec decoder : run.decoders()) {
        ErrorCounts counts = row(0, "sc", 10, 1000).counts();
        counts.retriedFrames = 10;
        counts.extraAttempts = 20;
        results.put(new Row(run.point().conditions(), decoder, counts));
      }
    }
    Map<String, Chart> charts = figures.charts(results.rows());
    assertEquals(
        List.of(6, 9, 9, 4, 3, 6, 7, 9, 4),
        charts.values().stream().map(chart -> chart.curves().size()).toList());
    for (Chart chart : charts.values()) {
      chart.curves().forEach(curve -> assertFalse(curve.marks().isEmpty(), curve.label()));
      assertTrue(ChartPainter.png(chart).length > 5000, chart.title());
    }
  }
}
