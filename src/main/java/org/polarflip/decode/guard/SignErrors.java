package org.polarflip.decode.guard;

/**
 * Tests whether a code word has more sign errors than Gaussian noise accounts for. That is how a
 * strong signal looks that is no code word, as after a slip or with a wrong setting. Immutable.
 *
 * <p>The values, signed by the code word, have a mean and a variance. From these follows the sum of
 * the negative ones that Gaussian noise would give, and how far that sum scatters.
 */
final class SignErrors {
  /**
   * The upper tail is taken to begin where this many values are expected beyond it. Gaussian noise
   * leaves such a tail empty once in 1000 frames, so an empty one shows clipping.
   */
  private static final double TAIL_VALUES = 7;

  /**
   * The table ends at this amplitude, in deviations of the noise. There a single sign error already
   * weighs as much as is allowed.
   */
  private static final int LARGEST_AMPLITUDE = 6;

  private static final int POINTS_PER_UNIT = 128;

  /** The Gaussian tail Q(x). The library's function is too slow to call for each frame. */
  private static final double[] TAIL = new double[(LARGEST_AMPLITUDE + 2) * POINTS_PER_UNIT];

  static {
    // The density is summed from the far end, where next to nothing is left.
    for (int i = TAIL.length - 2; i >= 0; i--) {
      TAIL[i] = TAIL[i + 1] + density((i + 0.5) / POINTS_PER_UNIT) / POINTS_PER_UNIT;
    }
  }

  private final int count;

  /** Where the upper tail begins, in standard deviations. */
  private final double tailStart;

  /** For frames of so many values. */
  SignErrors(int count) {
    this.count = count;
    int point = 0;
    while (count * TAIL[point] > TAIL_VALUES) {
      point++;
    }
    tailStart = (double) point / POINTS_PER_UNIT;
  }

  private static double density(double x) {
    return StrictMath.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
  }

  /**
   * The log2 likelihood ratio against the code word; 0 if it has no excess of sign errors.
   *
   * @param evidence has just measured the code word
   */
  double bitsAgainst(Evidence evidence) {
    int largest = evidence.largest();
    int errorSum = evidence.errorSum();
    double magnitude = (double) evidence.magnitudeSum() / count;
    double power = (double) evidence.squareSum() / count;
    double mean = magnitude - 2.0 * errorSum / count;
    // Clipping and hard decisions make a weak signal look strong, and leave it no upper tail.
    boolean limited = largest - magnitude <= tailStart * Math.sqrt(power - magnitude * magnitude);
    if (limited || errorSum == 0 || mean <= 0) {
      return 0;
    }
    double sigma = Math.sqrt(power - mean * mean);
    double excess =
        standardExcess(Math.min(LARGEST_AMPLITUDE, mean / sigma), errorSum / (sigma * count));
    return excess > 0 ? excess * excess / (2 * Evidence.LN_2) : 0;
  }

  /** The excess in standard deviations. Both arguments are in units of the noise's deviation. */
  private double standardExcess(double amplitude, double meanError) {
    double at = amplitude * POINTS_PER_UNIT;
    int point = (int) at;
    double tail = TAIL[point] + (at - point) * (TAIL[point + 1] - TAIL[point]);
    double density = density(amplitude);
    double expected = density - amplitude * tail;
    double variance =
        (1 + amplitude * amplitude) * tail - amplitude * density - expected * expected;
    // The fitted mean and variance have taken up these parts of it.
    double unexplained = variance - tail * tail - density * density / 2;
    return (meanError - expected) / Math.sqrt(Math.max(1e-12, unexplained) / count);
  }
}
