package org.polarflip.decode.guard;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;

import java.util.Arrays;

/**
 * Measures how well a code word fits a frame, in bits of evidence: a random word fits as well with
 * a probability of at most 2^-evidence. Each measurement replaces the last. Not thread-safe.
 *
 * <p>This is a Chernoff bound. Let a be the frame's magnitudes, and D their sum where the sign
 * disagrees with the code word. For any slope s, a random word has so small a D with a probability
 * of at most exp(s D) times the product of (1 + exp(-s a)) / 2. The evidence is -log2 of the least
 * such bound. It holds whatever the scale and the distribution of the magnitudes.
 */
public final class Evidence {
  static final double LN_2 = StrictMath.log(2);

  /** A power of two, so that a mask spares Java the check of each index. */
  private static final int AGREEMENT_BINS = 2 * (MAX_UNITS + 1);

  private static final int SLOPES_PER_OCTAVE = 3;
  private static final int LOWEST_OCTAVE = -11;
  private static final int HIGHEST_OCTAVE = 4;

  /** The slopes that are tried. A slope is the LLR that one quantised unit is taken to mean. */
  private static final double[] SLOPES =
      new double[(HIGHEST_OCTAVE - LOWEST_OCTAVE) * SLOPES_PER_OCTAVE + 1];

  /** {@link #bitsOfAgreement} for each slope and each quantised magnitude. */
  private static final double[][] AGREEMENT = new double[SLOPES.length][MAX_UNITS + 1];

  static {
    for (int i = 0; i < SLOPES.length; i++) {
      SLOPES[i] = StrictMath.pow(2, (double) i / SLOPES_PER_OCTAVE + LOWEST_OCTAVE);
      for (int units = 0; units <= MAX_UNITS; units++) {
        AGREEMENT[i][units] = bitsOfAgreement(SLOPES[i] * units);
      }
    }
  }

  private final int[] histogram = new int[MAX_UNITS + 1];

  /** The count of each value times the sign of its code bit, from -63 on. */
  private final int[] agreements = new int[AGREEMENT_BINS];

  private int largest;
  private int errorSum;
  private int errorCount;
  private int bestSlope;

  /** The evidence that one value with this LLR gives for a code word: 1 - log2(1 + exp(-llr)). */
  static double bitsOfAgreement(double llr) {
    return 1 - (Math.max(0, -llr) + StrictMath.log1p(StrictMath.exp(-Math.abs(llr)))) / LN_2;
  }

  /**
   * The evidence by a second bound, which holds only against Gaussian noise.
   *
   * @param energyShare the share of the energy of {@code values} values that the code word explains
   */
  static double againstGaussianNoise(int values, double energyShare) {
    return -values * StrictMath.log1p(-Math.min(1, energyShare)) / (2 * LN_2);
  }

  /** The same in nats, for a code word that has this Es/N0: its log-likelihood ratio over noise. */
  public static double natsOverNoise(int values, double esN0) {
    return LN_2 * againstGaussianNoise(values, signalShare(esN0));
  }

  /** The share of a frame's energy that is signal. Noise has a variance of N0/2 in each value. */
  static double signalShare(double esN0) {
    return esN0 / (esN0 + 0.5);
  }

  /**
   * Compares a code word with a frame, and returns the evidence in bits.
   *
   * @param values the frame's quantised LLRs in natural order, positive for 0
   */
  double measure(byte[] values, long[] codeWord) {
    countAgreements(values, codeWord);
    errorSum = 0;
    errorCount = 0;
    largest = 0;
    histogram[0] = agreements[MAX_UNITS];
    for (int units = 1; units <= MAX_UNITS; units++) {
      int wrong = agreements[MAX_UNITS - units];
      histogram[units] = agreements[MAX_UNITS + units] + wrong;
      errorSum += units * wrong;
      errorCount += wrong;
      largest = histogram[units] > 0 ? units : largest;
    }
    bestSlope = findBestSlope();
    return Math.max(0, bitsAt(bestSlope));
  }

  private void countAgreements(byte[] values, long[] codeWord) {
    int[] counts = agreements;
    Arrays.fill(counts, 0);
    for (int first = 0; first < values.length; first += Long.SIZE) {
      long bits = codeWord[first / Long.SIZE];
      for (int i = first; i < Math.min(first + Long.SIZE, values.length); i++, bits >>>= 1) {
        // A mask of all ones takes the place of a branch: (x ^ mask) - mask is then -x.
        int isOne = -((int) bits & 1);
        counts[(MAX_UNITS + (values[i] ^ isOne) - isOne) & (AGREEMENT_BINS - 1)]++;
      }
    }
  }

  /** The count of each quantised magnitude. */
  int[] histogram() {
    return histogram;
  }

  /** The largest quantised magnitude. */
  int largest() {
    return largest;
  }

  /** The sum of the magnitudes whose sign disagrees with the code word. */
  int errorSum() {
    return errorSum;
  }

  /** The number of values whose sign disagrees with the code word. */
  int errorCount() {
    return errorCount;
  }

  /**
   * The LLR of one quantised unit that best predicts where the code word's sign errors fall. A fit
   * of amplitude and Gaussian noise would be far off for clipped or weighted values.
   */
  double fittedLlrPerUnit() {
    int slope = bestSlope;
    if (slope == 0 || slope == SLOPES.length - 1) {
      return SLOPES[slope];
    }
    // The peak of a parabola through three points of the table.
    double peak = bitsAt(slope);
    double left = peak - bitsAt(slope - 1);
    double right = peak - bitsAt(slope + 1);
    double shift = left + right > 0 ? (left - right) / (2 * (left + right)) : 0;
    return SLOPES[slope] + shift * (SLOPES[slope + 1] - SLOPES[slope - 1]) / 2;
  }

  /** The bound is concave in the slope, so bisection finds its peak. */
  private int findBestSlope() {
    int low = 0;
    int high = SLOPES.length - 1;
    while (low < high) {
      int middle = (low + high) / 2;
      if (bitsAt(middle + 1) > bitsAt(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private double bitsAt(int slope) {
    double bits = -SLOPES[slope] * errorSum / LN_2;
    for (int units = 1; units <= largest; units++) {
      bits += histogram[units] * AGREEMENT[slope][units];
    }
    return bits;
  }
}
