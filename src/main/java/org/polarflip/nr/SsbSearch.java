package org.polarflip.nr;

import java.util.Arrays;
import org.polarflip.decode.Job;

/**
 * Ranks a broadcast frame's possible second scramblings, and shares T among them.
 *
 * <p>The last 352 soft bits repeat the first, so under the right scrambling the two stretches
 * correlate. That settles the matter for a strong signal, and gives odds for a weak one.
 */
final class SsbSearch {
  private static final int PERIOD = 512;
  private static final int REPEATED = Pbch.SENT_BITS - PERIOD;

  /**
   * Where flips matter, the right correlation is about 2.5 deviations, so the odds grow as exp(2.5
   * z). Errors fall about as T^-0.6, which makes the best share the odds to the power 1 / 1.6.
   */
  private static final double SHARE_EXPONENT = 1.5;

  /** 0 for a candidate that has been tried. */
  private final double[] weights = new double[Cell.SCRAMBLINGS];

  private int left;

  void weigh(Job frame, Cell cell, int candidates) {
    Arrays.fill(weights, 0);
    double squares = Double.MIN_NORMAL;
    for (int i = 0; i < REPEATED; i++) {
      double product = (double) frame.value(i) * frame.value(i + PERIOD);
      if (Double.isFinite(product)) {
        squares += product * product;
        for (int index = 0; index < candidates; index++) {
          Scrambling scrambling = cell.secondScrambling(index);
          weights[index] += product * (scrambling.sign(i) * scrambling.sign(i + PERIOD));
        }
      }
    }
    for (int index = 0; index < candidates; index++) {
      weights[index] = StrictMath.exp(SHARE_EXPONENT * weights[index] / Math.sqrt(squares));
    }
    left = candidates;
  }

  boolean exhausted() {
    return left == 0;
  }

  /** The best SSB index that has not been tried. */
  int likeliest() {
    int best = 0;
    for (int index = 1; index < weights.length; index++) {
      if (weights[index] > weights[best]) {
        best = index;
      }
    }
    return best;
  }

  /** Marks an index as tried, and returns its part of the attempts that are left. */
  int takeShare(int index, int attempts) {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    int share = (int) Math.round(attempts * (weights[index] / total));
    weights[index] = 0;
    left--;
    return share;
  }
}
