package org.polarflip.decode.vector.sc;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;
import static org.polarflip.decode.vector.sc.FlipSearch.METRIC_SHIFT;
import static org.polarflip.decode.vector.sc.FlipSearch.PARENT_BITS;

import org.polarflip.decode.reference.FlipMetric;

/** The terms of the flip metric as integers, by fixed-point decision LLR. */
final class MetricTable {
  /**
   * The metric of one quantised LLR unit. A penalty is capped at 63 units, so those of 65536
   * positions add up to less than 2^30.
   */
  private static final int METRIC_SCALE = 256;

  /** By an LLR's unsigned byte: what flipping the decision adds to a {@link FlipSearch} key. */
  final long[] flipping = new long[256];

  /** What keeping it adds to the keys of later flips: its penalty, and one to their index. */
  final long[] keeping = new long[256];

  private final double alphaPerUnit;

  MetricTable(double alphaPerUnit) {
    this.alphaPerUnit = alphaPerUnit;
    for (int llr = -WIDE_LIMIT; llr <= WIDE_LIMIT; llr++) {
      long penalty = penalty(llr);
      flipping[llr & 0xFF] = (penalty + magnitude(llr)) << METRIC_SHIFT;
      keeping[llr & 0xFF] = penalty << METRIC_SHIFT | 1L << PARENT_BITS;
    }
  }

  /** What a decision adds to every flip at or after it. */
  int penalty(int llr) {
    double units =
        saturated(llr) ? 0 : Math.min(MAX_UNITS, FlipMetric.penalty(alphaPerUnit, Math.abs(llr)));
    return (int) Math.round(units * METRIC_SCALE);
  }

  /** What flipping it adds. */
  int magnitude(int llr) {
    return (saturated(llr) ? 2 : 1) * Math.abs(llr) * METRIC_SCALE;
  }

  /** Many decisions saturate. They stand for LLRs too large to add a penalty or be worth a flip. */
  private static boolean saturated(int llr) {
    return Math.abs(llr) == WIDE_LIMIT;
  }
}
