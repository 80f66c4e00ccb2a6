package org.polarflip.frame;

import java.util.Arrays;

/**
 * A fast first search for a sync word, a block of positions at a time. It passes every position
 * that {@link SyncWord#match} would accept, and few others.
 *
 * <p>The JIT vectorises a loop only if all its arrays have the same index, so each shifted operand
 * is first copied into place. To save such copies, each four neighbouring values are added up
 * beforehand with all eight patterns of signs. One operand then stands for four taps of the
 * correlation.
 */
final class Correlator {
  /**
   * Positions in a block: many, so that the loops' scalar ends cost little, but within the cache.
   */
  static final int BLOCK = 1536;

  /** Lowers the threshold by far more than floats can lose in 128 additions. */
  private static final float ROUNDING_MARGIN = 0.99f;

  /** Below this energy, squares have underflowed. */
  private static final float UNDERFLOW_ENERGY = 1e-30f;

  private final SyncWord syncWord;
  private final float bound;
  private final float[] input = new float[BLOCK + SyncWord.MAX_BITS];
  private final float[][] pairs = new float[2][input.length];
  private final float[][] quads = new float[8][input.length];
  private final float[] first = new float[input.length];
  private final float[] second = new float[input.length];
  private final float[] best = new float[BLOCK];
  private final float[] other = new float[BLOCK];
  private final float[] energy = new float[BLOCK];

  Correlator(SyncWord syncWord) {
    this.syncWord = syncWord;
    this.bound =
        (float) (ROUNDING_MARGIN * syncWord.threshold() * syncWord.threshold() * syncWord.bits());
  }

  /** Writes which of up to {@link #BLOCK} positions may match, and returns their number. */
  int candidates(float[] values, int offset, int count, int[] found) {
    int span = count + syncWord.bits() - 1;
    System.arraycopy(values, offset, input, 0, span);
    combineNeighbours(span);
    float[][] variants = syncWord.variants();
    correlate(variants[0], best, count);
    for (int variant = 1; variant < variants.length; variant++) {
      correlate(variants[variant], other, count);
      keepLarger(best, other, count);
    }
    measureEnergy(count, span);
    int hits = 0;
    for (int i = 0; i < count; i++) {
      float sum = best[i];
      float limit = energy[i] < UNDERFLOW_ENERGY ? 0 : bound * energy[i];
      // Written so that NaN and overflow pass, and silence does not.
      if (!(sum * sum < limit) && sum != 0) {
        found[hits++] = i;
      }
    }
    return hits;
  }

  private void combineNeighbours(int span) {
    System.arraycopy(input, 1, first, 0, span - 1);
    combine(input, first, pairs[0], pairs[1], span - 1);
    for (int later = 0; later < 2; later++) {
      System.arraycopy(pairs[later], 2, first, 0, span - 3);
      for (int earlier = 0; earlier < 2; earlier++) {
        int pattern = 4 * earlier + 2 * later;
        combine(pairs[earlier], first, quads[pattern], quads[pattern + 1], span - 3);
      }
    }
  }

  private void correlate(float[] signs, float[] total, int count) {
    Arrays.fill(total, 0, count, 0);
    int tap = 0;
    for (; tap + 8 <= syncWord.bits(); tap += 8) {
      System.arraycopy(quad(signs, tap), tap, first, 0, count);
      System.arraycopy(quad(signs, tap + 4), tap + 4, second, 0, count);
      addTwo(total, first, signs[tap], second, signs[tap + 4], count);
    }
    for (; tap < syncWord.bits(); tap++) {
      System.arraycopy(input, tap, first, 0, count);
      add(total, first, signs[tap], count);
    }
  }

  /** The sums of four neighbours with the signs of four taps, relative to the first tap's sign. */
  private float[] quad(float[] signs, int tap) {
    return quads[
        4 * differs(signs, tap, tap + 1)
            + 2 * differs(signs, tap + 2, tap + 3)
            + differs(signs, tap, tap + 2)];
  }

  private static int differs(float[] signs, int tap, int other) {
    return signs[tap] == signs[other] ? 0 : 1;
  }

  /**
   * Finds the energy at each position from sums of 1, 2, 4 ... squares. A running sum would be
   * simpler, but one huge value would spoil it for all later positions.
   */
  private void measureEnergy(int count, int span) {
    Arrays.fill(energy, 0, count, 0);
    square(input, second, span);
    int covered = 0;
    for (int run = 1; covered < syncWord.bits(); run *= 2) {
      if ((syncWord.bits() & run) != 0) {
        System.arraycopy(second, covered, first, 0, count);
        add(energy, first, 1, count);
        covered += run;
      }
      if (covered < syncWord.bits()) {
        int starts = span - 2 * run + 1;
        System.arraycopy(second, run, first, 0, starts);
        add(second, first, 1, starts);
      }
    }
  }

  private static void combine(float[] a, float[] b, float[] sums, float[] differences, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] = a[i] + b[i];
      differences[i] = a[i] - b[i];
    }
  }

  private static void keepLarger(float[] magnitudes, float[] others, int count) {
    for (int i = 0; i < count; i++) {
      magnitudes[i] = Math.max(Math.abs(magnitudes[i]), Math.abs(others[i]));
    }
  }

  private static void square(float[] values, float[] squares, int count) {
    for (int i = 0; i < count; i++) {
      squares[i] = values[i] * values[i];
    }
  }

  private static void add(float[] total, float[] a, float signA, int count) {
    for (int i = 0; i < count; i++) {
      total[i] += signA * a[i];
    }
  }

  private static void addTwo(
      float[] total, float[] a, float signA, float[] b, float signB, int count) {
    for (int i = 0; i < count; i++) {
      total[i] += signA * a[i] + signB * b[i];
    }
  }
}
