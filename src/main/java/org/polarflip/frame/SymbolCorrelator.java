package org.polarflip.frame;

import java.util.Arrays;

/**
 * A fast first search for a {@link SymbolSyncWord}, a block of positions at a time. It passes the
 * positions that {@link SymbolSyncWord#match} would accept, unless a pulse is very strong, and few
 * others.
 *
 * <p>The word is cut into segments so short that no offset turns much within one. Each is
 * correlated once, and the segments' sums are then rotated and added up for each offset. As in
 * {@link Correlator}, every loop runs along the positions with one index, so that the JIT
 * vectorises it.
 */
final class SymbolCorrelator {
  /**
   * Positions in a block: many, so that the loops' scalar ends cost little, but within the cache.
   */
  static final int BLOCK = 768;

  /** The most cycles of the largest offset within a segment. That loses 9% of a match's power. */
  private static final double CYCLES_PER_SEGMENT = 1.0 / 6;

  /** Lowers the threshold on the power by that loss, and by what noise may add to it. */
  private static final float MARGIN = 0.75f;

  /**
   * Noise may pass this often. The exact match limits a pulse and this search does not, so it
   * passes as much as it can afford to.
   */
  private static final double CHANCE = 2e-3;

  /** Below this energy, squares have underflowed. */
  private static final float UNDERFLOW_ENERGY = 1e-30f;

  private final SymbolSyncWord syncWord;
  private final float[] word;
  private final int segmentLength;
  private final float bound;

  /** For each offset, and for each segment, the cosine and the sine of its rotation in turn. */
  private final float[][] rotations;

  private final float[] inputRe = new float[BLOCK + SyncWord.MAX_BITS];
  private final float[] inputIm = new float[inputRe.length];
  private final float[] re = new float[inputRe.length];
  private final float[] im = new float[inputRe.length];

  /** For each segment, the sums of the input's I and Q times the word's I and Q. */
  private final float[][] reRe;

  private final float[][] reIm;
  private final float[][] imRe;
  private final float[][] imIm;

  private final float[] best = new float[BLOCK];
  private final float[] energy = new float[BLOCK];

  SymbolCorrelator(SymbolSyncWord syncWord) {
    this.syncWord = syncWord;
    word = syncWord.modulation.syncSymbols();
    double longest = CYCLES_PER_SEGMENT / syncWord.modulation.maxOffset();
    segmentLength = (int) Math.max(1, Math.min(syncWord.length, Math.rint(longest)));
    int segments = (syncWord.length + segmentLength - 1) / segmentLength;
    double affordable = syncWord.scoreOfChance(CHANCE);
    double least =
        Math.min(MARGIN * syncWord.threshold() * syncWord.threshold(), affordable * affordable);
    bound = (float) (least * syncWord.energy);
    rotations = new float[syncWord.offsets.length][2 * segments];
    for (int i = 0; i < rotations.length; i++) {
      for (int segment = 0; segment < segments; segment++) {
        int first = segment * segmentLength;
        double middle = (first + Math.min(syncWord.length, first + segmentLength)) / 2.0;
        double radians = 2 * Math.PI * syncWord.offsets[i] * middle;
        rotations[i][2 * segment] = (float) StrictMath.cos(radians);
        rotations[i][2 * segment + 1] = (float) StrictMath.sin(radians);
      }
    }
    reRe = new float[segments][BLOCK];
    reIm = new float[segments][BLOCK];
    imRe = new float[segments][BLOCK];
    imIm = new float[segments][BLOCK];
  }

  /**
   * Writes which of up to {@link #BLOCK} positions may match, and returns their number.
   *
   * @param values I and Q in turn, with the first position's I at the offset
   */
  int candidates(float[] values, int offset, int count, int[] found) {
    for (int i = 0; i < count + syncWord.length - 1; i++) {
      inputRe[i] = values[offset + 2 * i];
      inputIm[i] = values[offset + 2 * i + 1];
    }
    correlateSegments(count);
    Arrays.fill(best, 0, count, 0);
    for (int segment = 0; segment < reRe.length; segment++) {
      // Now reRe and imRe hold I and Q of the correlation, and the others the mirror's, negated.
      addAndSubtract(reRe[segment], imIm[segment], count);
      addAndSubtract(reIm[segment], imRe[segment], count);
    }
    keepBestOffset(reRe, imRe, count);
    if (syncWord.mirrors) {
      keepBestOffset(imIm, reIm, count);
    }
    int hits = 0;
    for (int i = 0; i < count; i++) {
      boolean underflow = energy[i] < UNDERFLOW_ENERGY;
      // Written so that NaN and overflow pass, and silence does not.
      if (underflow
          ? !isSilent(i)
          : !(best[i] < bound * energy[i]) || Float.isInfinite(energy[i])) {
        found[hits++] = i;
      }
    }
    return hits;
  }

  private boolean isSilent(int position) {
    int middle = position + syncWord.length / 2;
    return inputRe[position] == 0
        && inputIm[position] == 0
        && inputRe[middle] == 0
        && inputIm[middle] == 0;
  }

  private void correlateSegments(int count) {
    Arrays.fill(energy, 0, count, 0);
    for (int tap = 0; tap < syncWord.length; tap++) {
      int segment = tap / segmentLength;
      if (tap % segmentLength == 0) {
        Arrays.fill(reRe[segment], 0, count, 0);
        Arrays.fill(reIm[segment], 0, count, 0);
        Arrays.fill(imRe[segment], 0, count, 0);
        Arrays.fill(imIm[segment], 0, count, 0);
      }
      System.arraycopy(inputRe, tap, re, 0, count);
      System.arraycopy(inputIm, tap, im, 0, count);
      addProducts(reRe[segment], reIm[segment], re, word[2 * tap], word[2 * tap + 1], count);
      addProducts(imRe[segment], imIm[segment], im, word[2 * tap], word[2 * tap + 1], count);
      addPower(energy, re, im, count);
    }
  }

  private void keepBestOffset(float[][] sumsRe, float[][] sumsIm, int count) {
    for (float[] rotation : rotations) {
      Arrays.fill(re, 0, count, 0);
      Arrays.fill(im, 0, count, 0);
      for (int segment = 0; segment < sumsRe.length; segment++) {
        float cos = rotation[2 * segment];
        float sin = rotation[2 * segment + 1];
        addTwo(re, sumsRe[segment], cos, sumsIm[segment], sin, count);
        addTwo(im, sumsIm[segment], cos, sumsRe[segment], -sin, count);
      }
      keepLargerPower(best, re, im, count);
    }
  }

  private static void addProducts(
      float[] a, float[] b, float[] x, float toA, float toB, int count) {
    for (int i = 0; i < count; i++) {
      float value = x[i];
      a[i] += toA * value;
      b[i] += toB * value;
    }
  }

  /** Turns a and b into a + b and b - a. */
  private static void addAndSubtract(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      float first = a[i];
      float second = b[i];
      a[i] = first + second;
      b[i] = second - first;
    }
  }

  private static void addTwo(float[] total, float[] a, float ofA, float[] b, float ofB, int count) {
    for (int i = 0; i < count; i++) {
      total[i] += ofA * a[i] + ofB * b[i];
    }
  }

  private static void addPower(float[] total, float[] x, float[] y, int count) {
    for (int i = 0; i < count; i++) {
      total[i] += x[i] * x[i] + y[i] * y[i];
    }
  }

  private static void keepLargerPower(float[] largest, float[] x, float[] y, int count) {
    for (int i = 0; i < count; i++) {
      largest[i] = Math.max(largest[i], x[i] * x[i] + y[i] * y[i]);
    }
  }
}
