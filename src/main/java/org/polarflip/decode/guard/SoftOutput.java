package org.polarflip.decode.guard;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;

import java.util.stream.IntStream;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;

/**
 * Finds how likely all other code words together are, relative to the decoded one, before the CRC
 * is checked. Not thread-safe.
 *
 * <p>This is the soft output of Yuan, Duffy and Médard (arXiv 2402.05004). SC runs along the
 * decoded code word with the exact check-node rule. At each information bit another path branches
 * off, and its probability counts, halved for each frozen bit that it has still to get right.
 *
 * <p>The values are first multiplied by the code word, so that the path is all zeros. They are kept
 * as likelihood ratios, wrong over right, which needs no logarithm.
 */
final class SoftOutput {
  /** Added to products, since arithmetic on numbers that have underflowed is very slow. */
  private static final double TINY = 1e-100;

  private final int length;
  private final int[] shortenedBits;

  /** For each position of u, the information positions before it. */
  private final int[] informationBefore;

  /** For each position, the chance of guessing it: 1/2, or 1 where shortening has fixed it. */
  private final double[] guessChance;

  private final double[] ratioOfValue = new double[2 * MAX_UNITS + 1];

  /** The ratios of the node of each size on the current path, at [size, 2 size). */
  private final double[] ratios;

  /** The probability of the paths that have branched off so far, over that of the decoded path. */
  private double others;

  SoftOutput(PolarCode code) {
    length = code.length();
    informationBefore = new int[length + 1];
    for (int position : code.infoPositions()) {
      informationBefore[position + 1] = 1;
    }
    guessChance = new double[length];
    for (int i = 0; i < length; i++) {
      informationBefore[i + 1] += informationBefore[i];
      guessChance[i] = code.copies(i) == PolarCode.SHORTENED ? 1 : 0.5;
    }
    shortenedBits = IntStream.range(0, length).filter(i -> guessChance[i] == 1).toArray();
    ratios = new double[2 * length];
  }

  /**
   * Returns log2 of the ratio.
   *
   * @param values the frame's quantised soft values in natural order, positive for 0
   * @param llrPerUnit the LLR of a value of 1
   */
  double log2Ratio(byte[] values, long[] codeWord, double llrPerUnit) {
    tabulate(llrPerUnit);
    for (int i = 0; i < length; i++) {
      int one = -Bits.get(codeWord, i);
      ratios[length + i] = ratioOfValue[MAX_UNITS + (values[i] ^ one) - one];
    }
    for (int bit : shortenedBits) {
      ratios[length + bit] = TINY;
    }
    others = 0;
    descend(0, length);
    // Only a code word that the values flatly contradict overflows.
    return Double.isNaN(others) ? Double.POSITIVE_INFINITY : StrictMath.log(others) / Evidence.LN_2;
  }

  private void tabulate(double llrPerUnit) {
    double factor = StrictMath.exp(-llrPerUnit);
    ratioOfValue[MAX_UNITS] = 1;
    for (int value = 1; value <= MAX_UNITS; value++) {
      ratioOfValue[MAX_UNITS + value] = ratioOfValue[MAX_UNITS + value - 1] * factor + TINY;
      ratioOfValue[MAX_UNITS - value] = 1 / ratioOfValue[MAX_UNITS + value];
    }
  }

  /** Runs SC through the node that covers {@code size} positions of u from {@code first} on. */
  private void descend(int first, int size) {
    int information = informationBefore[first + size] - informationBefore[first];
    if (information == 0) {
      passFrozen(first, size);
    } else if (information == size) {
      passInformation(size);
    } else {
      int half = size / 2;
      // Frozen bits before the first information bit concern no other path.
      if (informationBefore[first + half] > 0) {
        for (int i = 0; i < half; i++) {
          double a = ratios[size + i];
          double b = ratios[size + half + i];
          ratios[half + i] = (a + b) / (1 + a * b);
        }
        descend(first, half);
      }
      for (int i = 0; i < half; i++) {
        ratios[half + i] = ratios[size + i] * ratios[size + half + i] + TINY;
      }
      descend(first + half, half);
    }
  }

  /**
   * At frozen bits the decoded path loses probability by their ratios, and the others by having to
   * guess them.
   */
  private void passFrozen(int first, int size) {
    double product = others;
    for (int i = 0; i < size; i++) {
      product = product * ((1 + ratios[size + i]) * guessChance[first + i]) + TINY;
    }
    others = product;
  }

  /** Every other choice of these bits is a path that branches off. */
  private void passInformation(int size) {
    double all = 1;
    for (int i = 0; i < size; i++) {
      all *= 1 + ratios[size + i];
    }
    others = others * all + (all - 1);
  }
}
