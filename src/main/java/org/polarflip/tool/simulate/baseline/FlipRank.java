package org.polarflip.tool.simulate.baseline;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.reference.FlipMetric;
import org.polarflip.decode.reference.SuccessiveCancellation;

/**
 * Finds the rank of the correcting flip: its place among all flips when they are sorted by the
 * metric. As in the paper, it counts the flips with a better metric, each of which extends another
 * such flip. One search serves several alphas. Not thread-safe.
 */
final class FlipRank {
  /**
   * Counting stops at this rank, a round figure: ranks have a heavy tail, and each costs an SC
   * pass.
   */
  static final int CAP = 1000;

  private static final int ENTRIES_PER_LLR = 256;
  private static final double[] PENALTIES = new double[24 * ENTRIES_PER_LLR + 1];
  private static final double NOT_EXTENDED = Double.POSITIVE_INFINITY;

  static {
    Arrays.setAll(PENALTIES, i -> FlipMetric.penalty(1, (double) i / ENTRIES_PER_LLR));
  }

  private final SuccessiveCancellation sc;
  private final int[] infoPositions;
  private final long[] zeros;
  private final double[] alphas;
  private final double[] targets;
  private int[] ranks = {};

  FlipRank(PolarCode code, boolean exact, double[] alphas) {
    this.alphas = alphas.clone();
    sc = new SuccessiveCancellation(code, exact);
    infoPositions = code.infoPositions();
    zeros = new long[Bits.longsFor(code.length())];
    targets = new double[alphas.length];
  }

  /** The rank for each alpha, of LLRs from the {@link Genie}; 0 if SC needs no flip. */
  int[] ranks(float[] signedLlrs) {
    ranks = new int[alphas.length];
    int[] correcting = sc.runWithOracle(signedLlrs, zeros);
    if (correcting.length == 0) {
      return ranks;
    }
    // The margin keeps the correcting flip from counting as better than itself, by rounding.
    Arrays.fill(targets, -1e-9);
    for (int k = 0; k < infoPositions.length; k++) {
      double magnitude = Math.abs(sc.decisionLlr(infoPositions[k]));
      boolean flipped = Arrays.binarySearch(correcting, infoPositions[k]) >= 0;
      for (int a = 0; a < alphas.length; a++) {
        targets[a] += penalty(alphas[a], magnitude) + (flipped ? magnitude : 0);
      }
      if (infoPositions[k] == correcting[correcting.length - 1]) {
        break;
      }
    }
    Arrays.fill(ranks, 1);
    countExtensions(signedLlrs, new int[0], 0, new double[alphas.length]);
    return ranks;
  }

  /** Extends a flip by each information position from the k-th on. Overwrites its metrics. */
  private void countExtensions(float[] signedLlrs, int[] flip, int from, double[] sums) {
    sc.run(signedLlrs, flip);
    float[] magnitudes = new float[infoPositions.length];
    for (int k = from; k < magnitudes.length; k++) {
      magnitudes[k] = Math.abs(sc.decisionLlr(infoPositions[k]));
    }
    double[] metrics = new double[alphas.length];
    boolean open = true;
    for (int k = from; k < magnitudes.length && open; k++) {
      open = false;
      boolean better = false;
      for (int a = 0; a < alphas.length; a++) {
        metrics[a] = NOT_EXTENDED;
        if (sums[a] < targets[a] && ranks[a] < CAP) {
          open = true;
          sums[a] += penalty(alphas[a], magnitudes[k]);
          if (sums[a] + magnitudes[k] < targets[a]) {
            metrics[a] = sums[a] + magnitudes[k];
            ranks[a]++;
            better = true;
          }
        }
      }
      if (better) {
        int[] extended = Arrays.copyOf(flip, flip.length + 1);
        extended[flip.length] = infoPositions[k];
        countExtensions(signedLlrs, extended, k + 1, metrics);
      }
    }
  }

  /** {@link FlipMetric#penalty} from a table, to 1e-6 / alpha. */
  private static double penalty(double alpha, double magnitude) {
    double place = alpha * magnitude * ENTRIES_PER_LLR;
    if (!(place < PENALTIES.length - 1)) {
      return 0;
    }
    int index = (int) place;
    return (PENALTIES[index] + (place - index) * (PENALTIES[index + 1] - PENALTIES[index])) / alpha;
  }
}
