package org.polarflip.decode.guard;

/** What the {@link InputScaler} measured of one frame. Reused. */
public final class Levels {
  double magnitudeSum;
  double squareSum;

  /** The mean magnitude squared, over the mean square. */
  double momentRatio;

  float llrGain;
  float quantiserGain;

  /** The sum of the frame's magnitudes as true LLRs. */
  public double llrMagnitudeSum() {
    return magnitudeSum * Math.abs(llrGain);
  }

  /** The factor from input to fixed-point steps; negative where positive means 1. */
  public float quantiserGain() {
    return quantiserGain;
  }
}
