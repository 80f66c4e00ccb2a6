package org.polarflip.decode.guard;

/** The level of one frame and the gains that follow, as an {@link InputScaler} has written them. */
public final class Levels {
  double magnitudeSum;
  double squareSum;
  double momentRatio;

  /** The factor from input to true LLRs; negative where positive means 1. */
  float llrGain;

  float quantiserGain;

  /** The sum of the frame's magnitudes as true LLRs. */
  public double llrMagnitudeSum() {
    return magnitudeSum * Math.abs(llrGain);
  }

  /** A sum of quantised magnitudes, as a share of all the frame's. */
  public double shareOf(int units) {
    return magnitudeSum == 0 ? 0 : units / (magnitudeSum * Math.abs(quantiserGain));
  }

  /** The factor from input to quantised LLR units; negative where positive means 1. */
  public float quantiserGain() {
    return quantiserGain;
  }

  /**
   * The sum of the input's values, each multiplied by a code word's symbol.
   *
   * @param errorSum the sum of the quantised magnitudes whose sign disagrees with the code word
   */
  double signedSum(int errorSum) {
    return magnitudeSum - 2.0 * errorSum / Math.abs(quantiserGain);
  }
}
