package org.polarflip.decode.guard;

import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;

/**
 * Tells the frames whose magnitudes are so plainly Gaussian noise's that no signal which the code
 * could decode has them. At low rates there are none: such signals look like noise. Immutable.
 */
public final class PlainNoise {
  /** In deviations of noise's shape. Nine noise frames in ten lie between. */
  private static final double LOWEST = -2.2;

  private static final double HIGHEST = 1.5;

  /**
   * The weakest frames that a list decodes lie this many deviations below the waterfall's shape.
   */
  private static final double BELOW_WATERFALL = 4.7;

  private final int length;
  private final double highest;

  public PlainNoise(Scheme scheme) {
    length = scheme.frameLength();
    double waterfall = deviations(OperatingPoint.waterfall(scheme.code()).shape(), length);
    highest = Math.min(HIGHEST, waterfall - BELOW_WATERFALL);
  }

  private static double deviations(double shape, double values) {
    return (shape - Guard.NOISE_SHAPE) * Math.sqrt(values) / Guard.NOISE_SHAPE_DEVIATION;
  }

  /** Silence counts too. */
  public boolean holds(Job frame) {
    double magnitudes = 0;
    double squares = 0;
    float least = Float.MAX_VALUE;
    int atLeast = 0;
    int zeros = 0;
    for (int i = 0; i < length; i++) {
      float magnitude = Math.abs(frame.value(i));
      if (magnitude > 0 && magnitude <= Float.MAX_VALUE) {
        magnitudes += magnitude;
        squares += (double) magnitude * magnitude;
        if (magnitude <= least) {
          atLeast = magnitude < least ? 1 : atLeast + 1;
          least = magnitude;
        }
      } else {
        zeros++;
      }
    }
    // Rounding gives noise half as many zeros as values of one step. The others are erasures.
    double values = length - Math.max(0, zeros - atLeast / 2.0);
    double shape = deviations(magnitudes * magnitudes / (values * squares), values);
    return zeros == length || (shape >= LOWEST && shape <= highest);
  }
}
