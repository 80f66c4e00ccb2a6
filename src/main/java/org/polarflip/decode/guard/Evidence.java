package org.polarflip.decode.guard;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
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

  /** What {@link #agreements} holds for a value of 0. */
  static final int NO_AGREEMENT = MAX_UNITS + 1;

  private static final VarHandle LONG_AT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long EACH_BYTE = 0x0101010101010101L;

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

  /** The count of each quantised magnitude from 1 on. */
  private final double[] histogram = new double[MAX_UNITS + 1];

  private final byte[] agreements;
  private final int[] agreementCounts = new int[AGREEMENT_BINS];
  private int largest;
  private int magnitudeSum;
  private int squareSum;
  private int errorSum;
  private int errorCount;

  /** The slope at which the bound peaks, and the bound at it and at its two neighbours. */
  private int bestSlope;

  private double bitsBelow;
  private double bestBits;
  private double bitsAbove;

  /** For frames of this length, a multiple of 8. */
  Evidence(int length) {
    agreements = new byte[length];
  }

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
    findAgreements(values, codeWord);
    countAgreements();
    sumMagnitudes();
    climbToBestSlope();
    return Math.max(0, bestBits);
  }

  /** Works on the eight bytes of a long at once. */
  private void findAgreements(byte[] values, long[] codeWord) {
    for (int i = 0; i < agreements.length; i += Long.BYTES) {
      // Byte k keeps bit k of the eight, and the sum carries it to the byte's top.
      long spread = (codeWord[i >> 6] >>> i & 0xFF) * EACH_BYTE & 0x8040201008040201L;
      long ones = (spread + 0x7F * EACH_BYTE) >>> 7 & EACH_BYTE;
      long biased = ((long) LONG_AT.get(values, i) & 0x7F * EACH_BYTE) ^ NO_AGREEMENT * EACH_BYTE;
      // To negate a biased value is to take it from 128: to invert its seven bits and add 1.
      LONG_AT.set(agreements, i, (biased ^ ((ones << 7) - ones)) + ones);
    }
  }

  private void countAgreements() {
    int[] counts = agreementCounts;
    Arrays.fill(counts, 0);
    for (byte agreement : agreements) {
      counts[agreement & (counts.length - 1)]++;
    }
  }

  private void sumMagnitudes() {
    int[] counts = agreementCounts;
    int top = MAX_UNITS;
    while (top > 0 && counts[NO_AGREEMENT + top] + counts[NO_AGREEMENT - top] == 0) {
      top--;
    }
    int magnitudes = 0;
    int squares = 0;
    int wrongUnits = 0;
    int wrongValues = 0;
    for (int units = 1; units <= top; units++) {
      int wrong = counts[NO_AGREEMENT - units];
      int all = counts[NO_AGREEMENT + units] + wrong;
      histogram[units] = all;
      magnitudes += units * all;
      squares += units * units * all;
      wrongUnits += units * wrong;
      wrongValues += wrong;
    }
    // The bound is summed over whole groups of four.
    Arrays.fill(histogram, top + 1, (top | 3) + 1, 0);
    largest = top;
    magnitudeSum = magnitudes;
    squareSum = squares;
    errorSum = wrongUnits;
    errorCount = wrongValues;
  }

  /** Each value times the sign of its code bit, plus {@link #NO_AGREEMENT}. */
  byte[] agreements() {
    return agreements;
  }

  /** The sum of the quantised magnitudes. */
  int magnitudeSum() {
    return magnitudeSum;
  }

  int squareSum() {
    return squareSum;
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
    double left = bestBits - bitsBelow;
    double right = bestBits - bitsAbove;
    double shift = left + right > 0 ? (left - right) / (2 * (left + right)) : 0;
    return SLOPES[slope] + shift * (SLOPES[slope + 1] - SLOPES[slope - 1]) / 2;
  }

  /** The bound is concave in the slope, so it has one peak. Of equals, the lowest slope wins. */
  private void climbToBestSlope() {
    bestSlope = gaussianSlope();
    bitsBelow = bitsAt(bestSlope - 1);
    bestBits = bitsAt(bestSlope);
    bitsAbove = bitsAt(bestSlope + 1);
    while (bitsAbove > bestBits) {
      bitsBelow = bestBits;
      bestBits = bitsAbove;
      bitsAbove = bitsAt(++bestSlope + 1);
    }
    while (bitsBelow >= bestBits) {
      bitsAbove = bestBits;
      bestBits = bitsBelow;
      bitsBelow = bitsAt(--bestSlope - 1);
    }
  }

  /** Where the peak lies in Gaussian noise: at twice the agreements' mean over their variance. */
  private int gaussianSlope() {
    double signedSum = Math.max(0, magnitudeSum - 2 * errorSum);
    double slope = 2 * signedSum / (squareSum - signedSum * signedSum / agreements.length + 1);
    // With three slopes to the octave, the exponent of the cube counts them.
    int index = Math.getExponent(slope * slope * slope) - LOWEST_OCTAVE * SLOPES_PER_OCTAVE;
    return Math.max(0, Math.min(SLOPES.length - 1, index));
  }

  /** Keeps four sums, since each addition has to wait for the one before. */
  private double bitsAt(int slope) {
    if (slope < 0 || slope == SLOPES.length) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] bits = AGREEMENT[slope];
    double a = -SLOPES[slope] * errorSum / LN_2;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int units = 0; units <= largest; units += 4) {
      a += histogram[units] * bits[units];
      b += histogram[units + 1] * bits[units + 1];
      c += histogram[units + 2] * bits[units + 2];
      d += histogram[units + 3] * bits[units + 3];
    }
    return (a + b) + (c + d);
  }
}
