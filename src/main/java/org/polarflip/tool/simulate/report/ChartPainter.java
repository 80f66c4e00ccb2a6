package org.polarflip.tool.simulate.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Shape;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.util.ShapeUtils;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.polarflip.BadInputException;

/** Draws charts as PNG, with no display. */
public final class ChartPainter {
  private static final int WIDTH = 900;
  private static final int HEIGHT = 560;

  /** Okabe and Ito's colours, which the colour-blind can tell apart, and three more. */
  private static final int[] COLOURS = {
    0x000000, 0xE69F00, 0x56B4E9, 0x009E73, 0x0072B2, 0xD55E00, 0xCC79A7, 0x888888, 0x332288,
    0x999933
  };

  private ChartPainter() {}

  /** Refuses now, not after a long run, if this Java cannot draw text. */
  public static void check() {
    Chart.Axis axis = new Chart.Axis("x", false);
    try {
      png(new Chart("check", axis, axis, List.of()));
    } catch (RuntimeException | LinkageError | InternalError e) {
      throw new BadInputException(
          "this Java cannot draw plots; install fontconfig, a font such as fonts-dejavu-core and a JDK that is not headless, or use --csv",
          e);
    }
  }

  public static byte[] png(Chart chart) {
    System.setProperty("java.awt.headless", "true");
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setCapLength(0);
    renderer.setErrorStroke(new BasicStroke(1));
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Rectangle2D.Double(-16, 0, 32, 0));
    for (Chart.Curve curve : chart.curves()) {
      YIntervalSeries series = new YIntervalSeries(curve.label());
      curve.marks().forEach(mark -> series.add(mark.x(), mark.y(), mark.low(), mark.high()));
      style(renderer, data.getSeriesCount(), curve);
      data.addSeries(series);
    }
    XYPlot plot =
        new XYPlot(
            data,
            axis(chart, chart.x(), Chart.Mark::x),
            axis(chart, chart.y(), Chart.Mark::y),
            renderer);
    grid(plot, chart);
    JFreeChart drawing = new JFreeChart(chart.title(), font(Font.BOLD, 15), plot, true);
    drawing.setBackgroundPaint(Color.WHITE);
    drawing.setPadding(new RectangleInsets(6, 4, 4, 4));
    drawing.getLegend().setPosition(RectangleEdge.RIGHT);
    drawing.getLegend().setItemFont(font(Font.PLAIN, 12));
    drawing.getLegend().setItemLabelPadding(new RectangleInsets(4, 4, 4, 2));
    try {
      return ChartUtils.encodeAsPNG(drawing.createBufferedImage(WIDTH, HEIGHT));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void style(XYErrorRenderer renderer, int index, Chart.Curve curve) {
    renderer.setSeriesPaint(index, new Color(COLOURS[curve.colour() % COLOURS.length]));
    renderer.setSeriesShape(index, marker(curve.colour()));
    renderer.setSeriesStroke(index, stroke(curve.style()));
    renderer.setSeriesLinesVisible(index, curve.style() != Chart.Style.SCATTER);
    renderer.setSeriesShapesVisible(index, curve.style() != Chart.Style.LINE);
  }

  private static Stroke stroke(Chart.Style style) {
    float[] dashes =
        switch (style) {
          case DASHED -> new float[] {7, 4};
          case DOTTED -> new float[] {2, 3};
          case SOLID, LINE, SCATTER -> null;
        };
    return new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }

  private static Shape marker(int colour) {
    return switch (colour % 4) {
      case 0 -> new Ellipse2D.Double(-3.5, -3.5, 7, 7);
      case 1 -> new Rectangle2D.Double(-3, -3, 6, 6);
      case 2 -> ShapeUtils.createUpTriangle(4);
      default -> ShapeUtils.createDiamond(4.5f);
    };
  }

  private static void grid(XYPlot plot, Chart chart) {
    Stroke thin = new BasicStroke(1);
    Color major = new Color(0xC8C8C8);
    Color minor = new Color(0xEEEEEE);
    plot.setDomainGridlineStroke(thin);
    plot.setRangeGridlineStroke(thin);
    plot.setDomainMinorGridlineStroke(thin);
    plot.setRangeMinorGridlineStroke(thin);
    plot.setDomainGridlinePaint(major);
    plot.setRangeGridlinePaint(major);
    plot.setDomainMinorGridlinePaint(minor);
    plot.setRangeMinorGridlinePaint(minor);
    plot.setDomainMinorGridlinesVisible(chart.x().logarithmic());
    plot.setRangeMinorGridlinesVisible(chart.y().logarithmic());
  }

  private static ValueAxis axis(Chart chart, Chart.Axis spec, ToDoubleFunction<Chart.Mark> value) {
    ValueAxis axis;
    if (spec.logarithmic()) {
      DoubleSummaryStatistics decades =
          chart.curves().stream()
              .flatMap(curve -> curve.marks().stream())
              .mapToDouble(mark -> Math.log10(value.applyAsDouble(mark)))
              .summaryStatistics();
      double low = decades.getCount() == 0 ? -1 : Math.floor(decades.getMin());
      double high = Math.max(low + 1, Math.ceil(decades.getMax()));
      LogAxis log = new LogAxis(spec.label());
      log.setTickUnit(new NumberTickUnit(1, decimal(), 9));
      log.setRange(Math.pow(10, low) * 0.999, Math.pow(10, high) * 1.001);
      axis = log;
    } else {
      NumberAxis linear = new NumberAxis(spec.label());
      linear.setAutoRangeIncludesZero(false);
      linear.setNumberFormatOverride(decimal());
      axis = linear;
    }
    axis.setLabelFont(font(Font.PLAIN, 14));
    axis.setTickLabelFont(font(Font.PLAIN, 13));
    return axis;
  }

  private static DecimalFormat decimal() {
    return new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }

  private static Font font(int style, int size) {
    return new Font(Font.SANS_SERIF, style, size);
  }
}
