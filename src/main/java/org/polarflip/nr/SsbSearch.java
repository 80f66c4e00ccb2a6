package org.polarflip.nr;

import java.util.Arrays;
import org.polarflip.decode.Job;

/**
 * Ranks a broadcast frame's possible second scramblings, and shares T among them.
 *
 * <p>The last 352 soft bits repeat the first, so under the right scrambling the two stretches
 * correlate. That settles the matter for a strong signal, and gives odds for a weak one. Every
 * candidate gets plain SC, the likeliest first, before any gets flips.
 */
final class SsbSearch {
  private static final int PERIOD = Pbch.CODE_BITS;
  private static final int REPEATED = Pbch.SENT_BITS - PERIOD;

  /**
   * A scrambling whose correlation is z standard deviations gets a share of T in proportion to
   * exp(1.5 z). At the SNR where flips matter, the right scrambling has a z of about 2.5, so the
   * odds grow as exp(2.5 z). Errors fall about as T^-0.6, which makes the best share the odds to
   * the power 1 / 1.6.
   */
  private static final double SHARE_EXPONENT = 1.5;

  private final double[] weights = new double[Cell.SCRAMBLINGS];

  /**
   * The products of each value with its repetition, summed by the signs that the scramblings give
   * them. Bit v of an index is set where scrambling v negates the product.
   */
  private final double[] sums = new double[1 << Cell.SCRAMBLINGS];

  /** Sets of SSB indices, one bit each. */
  private int awaitingSc;

  private int awaitingFlips;
  private int index;

  /** Begins a frame, in which the first {@code candidates} SSB indices are possible. */
  void weigh(Job frame, Cell cell, int candidates) {
    Arrays.fill(sums, 0);
    double total = 0;
    double squares = Double.MIN_NORMAL;
    for (int i = 0; i < REPEATED; i++) {
      double product = (double) frame.value(i) * frame.value(i + PERIOD);
      if (Double.isFinite(product)) {
        total += product;
        squares += product * product;
        sums[cell.secondScramblingBits(i) ^ cell.secondScramblingBits(i + PERIOD)] += product;
      }
    }
    double gain = SHARE_EXPONENT / Math.sqrt(squares);
    // The upper half holds what the top scrambling negates; folding it down leaves the others.
    for (int top = Cell.SCRAMBLINGS - 1; top >= 0; top--) {
      int half = 1 << top;
      double negated = 0;
      for (int i = 0; i < half; i++) {
        negated += sums[half + i];
        sums[i] += sums[half + i];
      }
      weights[top] = StrictMath.exp(gain * (total - 2 * negated));
    }
    awaitingSc = (1 << candidates) - 1;
    awaitingFlips = 0;
    index = likeliest(awaitingSc);
  }

  /** The SSB index to try now. */
  int index() {
    return index;
  }

  /** That index's part of the attempts that are left. */
  int share(int attemptsLeft) {
    if (awaitingSc != 0) {
      return 0;
    }
    double total = 0;
    for (int rest = awaitingFlips; rest != 0; rest &= rest - 1) {
      total += weights[Integer.numberOfTrailingZeros(rest)];
    }
    return (int) Math.ceil(attemptsLeft * (weights[index] / total));
  }

  /** Moves on from an index that has failed; false if there is nothing left to try. */
  boolean advance(boolean flipsMayHelp, int attemptsLeft) {
    if (awaitingSc != 0) {
      awaitingSc ^= 1 << index;
      awaitingFlips |= flipsMayHelp ? 1 << index : 0;
    } else {
      awaitingFlips ^= 1 << index;
    }
    int open = awaitingSc != 0 || attemptsLeft == 0 ? awaitingSc : awaitingFlips;
    index = likeliest(open);
    return open != 0;
  }

  private int likeliest(int indices) {
    int best = Integer.numberOfTrailingZeros(indices);
    for (int rest = indices; rest != 0; rest &= rest - 1) {
      int other = Integer.numberOfTrailingZeros(rest);
      if (weights[other] > weights[best]) {
        best = other;
      }
    }
    return best;
  }
}
