package org.polarflip.signal;

/**
 * The moment ratio E[|x|]²/E[x²] of soft values: their mean magnitude squared, over their mean
 * power. It does not depend on their scale. It is 1 for clean BPSK symbols and falls to 2/pi as the
 * signal vanishes in Gaussian noise. Fading and outliers take it lower still.
 */
public final class MomentRatio {
  /** The ratio of Gaussian noise. */
  public static final double OF_NOISE = 2 / Math.PI;

  /**
   * Below this ratio a few huge values hold nearly all the power, as when bytes are read as floats.
   * A round figure, safely under the 0.4 that deep fading gives.
   */
  public static final double LEAST_PLAUSIBLE = 0.3;

  /**
   * The standard deviation of the ratio of n values of Gaussian noise is this over the root of n.
   * First-order error propagation gives (2/pi) sqrt(2 pi - 6).
   */
  private static final double NOISE_DEVIATION = 0.339;

  private MomentRatio() {}

  /** The ratio of {@code count} values, from their sums. NaN if all values are zero. */
  public static double of(double magnitudeSum, double squareSum, double count) {
    return magnitudeSum * magnitudeSum / (count * squareSum);
  }

  /** The standard deviation of the ratio of {@code count} values of Gaussian noise. */
  public static double noiseDeviation(double count) {
    return NOISE_DEVIATION / Math.sqrt(count);
  }

  /** By how many standard deviations a ratio of {@code count} values lies above that of noise. */
  public static double deviationsAboveNoise(double ratio, double count) {
    return (ratio - OF_NOISE) / noiseDeviation(count);
  }
}
