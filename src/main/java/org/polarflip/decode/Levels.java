package org.polarflip.decode;

import org.polarflip.Internal;

/** What the {@link Conditioner} measured of one frame. Reused. */
@Internal
public final class Levels {
  double magnitudeSum;
  double squareSum;

  /** The mean magnitude squared, over the mean square. */
  double shape;

  float llrGain;
  float stepGain;

  /** The factor from input to fixed-point steps; negative where positive means 1. */
  public float stepGain() {
    return stepGain;
  }
}
