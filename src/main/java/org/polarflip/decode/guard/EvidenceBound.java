package org.polarflip.decode.guard;

/**
 * A lower bound on a code word's {@link Evidence}, from four sums that vector kernels find quickly.
 * It is enough to accept most frames, which then need no histogram. Immutable.
 *
 * <p>The evidence of one value is a concave function of its magnitude a, so straight lines between
 * three knots lie below it. Such a chain of lines is a weighted sum of the terms min(a, knot).
 */
public final class EvidenceBound {
  /** Where the lines meet, as LLRs. Any knots give a true bound; these follow the curve's bend. */
  private static final double[] KNOT_LLRS = {1, 2.25, 4.5};

  /** Keeps rounding errors from lifting the bound above the evidence. */
  private static final double ROUNDING_BITS = 1e-6;

  private final double llrPerUnit;
  private final int[] knots = new int[KNOT_LLRS.length];
  private final double[] weights = new double[KNOT_LLRS.length];

  EvidenceBound(int unitsPerLlr) {
    llrPerUnit = 1.0 / unitsPerLlr;
    for (int i = 0; i < knots.length; i++) {
      int highest = Calibration.MAX_UNITS * (i + 1) / knots.length;
      knots[i] = Math.min((int) (KNOT_LLRS[i] * unitsPerLlr), highest);
    }
    double slopeAbove = 0;
    for (int i = knots.length - 1; i >= 0; i--) {
      int from = i == 0 ? 0 : knots[i - 1];
      double slope = (bitsAt(knots[i]) - bitsAt(from)) / (knots[i] - from);
      weights[i] = slope - slopeAbove;
      slopeAbove = slope;
    }
  }

  private double bitsAt(int units) {
    return Evidence.bitsOfAgreement(units * llrPerUnit);
  }

  /** The knot with an index of 0 to 2, in quantised units. */
  public int knot(int index) {
    return knots[index];
  }

  /**
   * The bound in bits, from the sums of the frame's magnitudes capped at each of the three knots.
   *
   * @param errorSum the sum of the magnitudes whose sign disagrees with the code word
   */
  public double bits(int lowSum, int middleSum, int highSum, int errorSum) {
    return weights[0] * lowSum
        + weights[1] * middleSum
        + weights[2] * highSum
        - llrPerUnit * errorSum / Evidence.LN_2
        - ROUNDING_BITS;
  }
}
