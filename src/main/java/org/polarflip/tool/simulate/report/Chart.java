package org.polarflip.tool.simulate.report;

import java.util.List;

/** What a plot shows; {@link ChartPainter} draws it. */
public record Chart(String title, Axis x, Axis y, List<Curve> curves) {
  public record Axis(String label, boolean logarithmic) {}

  /** A value with its error bar. */
  public record Mark(double x, double y, double low, double high) {
    public static Mark at(double x, double y) {
      return new Mark(x, y, y, y);
    }
  }

  /** Curves with equal colour numbers get the same colour and marker. */
  public record Curve(String label, List<Mark> marks, Style style, int colour) {}

  public enum Style {
    SOLID,
    DASHED,
    DOTTED,
    /** No markers. */
    LINE,
    /** No line. */
    SCATTER
  }
}
