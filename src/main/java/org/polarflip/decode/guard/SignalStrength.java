package org.polarflip.decode.guard;

import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;

/** What a frame's magnitudes alone tell of it, beside noise and the code's waterfall. Immutable. */
public final class SignalStrength {
  /** In deviations of noise's shape. Nine noise frames in ten lie between. */
  private static final double LOWEST = -2.2;

  private static final double HIGHEST = 1.5;

  /**
   * The weakest frames that a list decodes lie this many deviations below the waterfall's shape.
   */
  private static final double BELOW_WATERFALL = 4.7;

  private final int length;
  private final double waterfall;

  public SignalStrength(Scheme scheme) {
    length = scheme.frameLength();
    waterfall = deviations(OperatingPoint.waterfall(scheme.code()).momentRatio(), length);
  }

  private static double deviations(double shape, double values) {
    return (shape - Guard.NOISE_SHAPE) * Math.sqrt(values) / Guard.NOISE_SHAPE_DEVIATION;
  }

  /**
   * Whether it is silence, or so plainly Gaussian noise that no signal which the code could decode
   * looks alike. At low rates no noise is that plain.
   */
  public boolean isPlainNoise(Job frame) {
    double shape = of(frame);
    return Double.isNaN(shape)
        || (shape >= LOWEST && shape <= Math.min(HIGHEST, waterfall - BELOW_WATERFALL));
  }

  /** Whether it looks strong enough for SC alone. */
  public boolean isStrong(Job frame) {
    return of(frame) >= waterfall;
  }

  /** In deviations from noise's shape; NaN for silence. */
  private double of(Job frame) {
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
    return deviations(magnitudes * magnitudes / (values * squares), values);
  }
}
