package org.polarflip.frame;

import java.util.Arrays;

/**
 * Rules out, a block at a time, the positions where a sync word cannot be. It lets through all that
 * {@link SyncWord#match} would accept, and few others.
 *
 * <p>The JIT vectorises a loop only if all its arrays have the same index, so each shifted operand
 * is first copied into place. Sums and differences of neighbours halve the number of passes.
 */
final class Correlator {
  /** Positions in a block; its arrays stay in the first-level cache. */
  static final int BLOCK = 768;

  /** Far more than single precision can lose in 128 additions. */
  private static final float SLACK = 0.99f;

  /** Below this energy, squares have underflowed. */
  private static final float TINY = 1e-30f;

  private final SyncWord word;
  private final float bound;
  private final float[] input = new float[BLOCK + SyncWord.MAX_BITS];
  private final float[] sums = new float[input.length];
  private final float[] differences = new float[input.length];
  private final float[] first = new float[input.length];
  private final float[] second = new float[input.length];
  private final float[] straight = new float[BLOCK];
  private final float[] turned = new float[BLOCK];
  private final float[] energy = new float[BLOCK];

  Correlator(SyncWord word) {
    this.word = word;
    this.bound = (float) (SLACK * word.threshold() * word.threshold() * word.bits());
  }

  /** Writes which of up to {@link #BLOCK} positions may match, and returns their number. */
  int candidates(float[] values, int offset, int count, int[] found) {
    int span = count + word.bits() - 1;
    System.arraycopy(values, offset, input, 0, span);
    System.arraycopy(values, offset + 1, first, 0, span - 1);
    combine(input, first, sums, differences, span - 1);
    correlate(false, straight, count);
    if (word.qpsk()) {
      correlate(true, turned, count);
    }
    measureEnergy(count, span);
    int hits = 0;
    for (int i = 0; i < count; i++) {
      float a = straight[i];
      float b = turned[i];
      float limit = energy[i] < TINY ? 0 : bound * energy[i];
      // Written so that NaN and overflow pass, and silence does not.
      if (!(a * a < limit && b * b < limit) && (a != 0 || b != 0)) {
        found[hits++] = i;
      }
    }
    return hits;
  }

  private void correlate(boolean turn, float[] total, int count) {
    Arrays.fill(total, 0, count, 0);
    for (int tap = 0; tap < word.bits(); tap += 4) {
      float firstSign = shift(turn, tap, first, count);
      if (tap + 2 < word.bits()) {
        addTwo(total, first, firstSign, second, shift(turn, tap + 2, second, count), count);
      } else {
        add(total, first, firstSign, count);
      }
    }
  }

  /** Copies what two taps contribute, or a last one alone, and returns the sign that it takes. */
  private float shift(boolean turn, int tap, float[] target, int count) {
    float sign = word.sign(tap, turn);
    float[] source =
        tap + 1 == word.bits() ? input : sign == word.sign(tap + 1, turn) ? sums : differences;
    System.arraycopy(source, tap, target, 0, count);
    return sign;
  }

  /** Adds up runs of 1, 2, 4 ... squares; a running sum would never forget a huge value. */
  private void measureEnergy(int count, int span) {
    Arrays.fill(energy, 0, count, 0);
    square(input, second, span);
    int covered = 0;
    for (int run = 1; covered < word.bits(); run *= 2) {
      if ((word.bits() & run) != 0) {
        System.arraycopy(second, covered, first, 0, count);
        add(energy, first, 1, count);
        covered += run;
      }
      if (covered < word.bits()) {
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
