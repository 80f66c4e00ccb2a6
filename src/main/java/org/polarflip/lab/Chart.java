package org.polarflip.lab;

import java.util.List;

/** What a plot shows; {@link ChartPainter} draws it. */
public record Chart(String title, Axis x, Axis y, List<Curve> curves) {
  record Axis(String label, boolean logarithmic) {}

  /** A value with its error bar. */
  record Mark(double x, double y, double low, double high) {
    static Mark at(double x, double y) {
      return new Mark(x, y, y, y);
    }
  }

  /** Curves with equal colour numbers get the same colour and marker. */
  record Curve(String label, List<Mark> marks, Style style, int colour) {}

  enum Style {
    SOLID,
    DASHED,
    DOTTED,
    /** No markers. */
    LINE,
    /** No line. */
    SCATTER
  }
}
