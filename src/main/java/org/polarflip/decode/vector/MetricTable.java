package org.polarflip.decode.vector;

import static org.polarflip.decode.Calibration.MAX_STEPS;
import static org.polarflip.decode.vector.Step.WIDE_LIMIT;

import org.polarflip.decode.FlipMetric;

/** The terms of the flip metric as integers, by fixed-point decision LLR. */
final class MetricTable {
  /** With this, and a penalty of at most MAX_STEPS, 32768 positions add up to less than 2^30. */
  private static final int UNITS_PER_STEP = 256;

  private final int[] penalties = new int[256];
  private final int[] magnitudes = new int[256];

  MetricTable(double alphaPerStep) {
    for (int llr = -WIDE_LIMIT; llr <= WIDE_LIMIT; llr++) {
      int steps = Math.abs(llr);
      // Many decisions saturate. They stand for LLRs too large to add a penalty or be worth a flip.
      boolean saturated = steps == WIDE_LIMIT;
      double penalty = saturated ? 0 : Math.min(MAX_STEPS, FlipMetric.penalty(alphaPerStep, steps));
      penalties[llr & 0xFF] = (int) Math.round(penalty * UNITS_PER_STEP);
      magnitudes[llr & 0xFF] = (saturated ? 2 * steps : steps) * UNITS_PER_STEP;
    }
  }

  /** What a decision adds to every flip at or after it. */
  int penalty(byte llr) {
    return penalties[llr & 0xFF];
  }

  /** What flipping it adds. */
  int magnitude(byte llr) {
    return magnitudes[llr & 0xFF];
  }
}
