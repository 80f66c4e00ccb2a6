package org.polarflip.signal.symbols;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A part of a constellation that can be demapped by itself. Square QAM is the sum of two, one on I
 * and one on Q, so 256-QAM takes 32 distances for a symbol and not 256. A constellation that does
 * not split is its own one component. Immutable.
 */
final class Component {
  /** What rounding may leave of a sum or a product that should be zero. */
  private static final double TOLERANCE = 1e-4;

  /** The places in a symbol, from 0, of the bits that choose among the points. */
  final int[] places;

  /** A point's index holds those bits, the first highest. */
  final float[] re;

  final float[] im;
  final float[] power;

  private final int[] pointOfLabel;

  /** Each of its points is the mean of the constellation's points that share the masked bits. */
  private Component(float[] allRe, float[] allIm, int mask) {
    int bits = Integer.numberOfTrailingZeros(allRe.length);
    places = IntStream.range(0, bits).filter(p -> (mask >> (bits - 1 - p) & 1) == 1).toArray();
    re = new float[1 << places.length];
    im = new float[re.length];
    power = new float[re.length];
    pointOfLabel = new int[allRe.length];
    for (int label = 0; label < allRe.length; label++) {
      for (int place : places) {
        pointOfLabel[label] = 2 * pointOfLabel[label] + (label >> (bits - 1 - place) & 1);
      }
      re[pointOfLabel[label]] += allRe[label] * re.length / allRe.length;
      im[pointOfLabel[label]] += allIm[label] * re.length / allRe.length;
    }
    for (int i = 0; i < re.length; i++) {
      power[i] = re[i] * re[i] + im[i] * im[i];
    }
  }

  /** Two components at right angles whose sums are these points, or else the points as they are. */
  static List<Component> split(float[] re, float[] im) {
    int allBits = re.length - 1;
    for (int mask = re.length / 2; mask < allBits; mask++) {
      Component first = new Component(re, im, mask);
      Component second = new Component(re, im, allBits ^ mask);
      if (IntStream.range(0, re.length).allMatch(i -> first.addsUp(second, i, re[i], im[i]))) {
        return List.of(first, second);
      }
    }
    return List.of(new Component(re, im, allBits));
  }

  private boolean addsUp(Component other, int label, float sumRe, float sumIm) {
    int own = pointOfLabel[label];
    int theirs = other.pointOfLabel[label];
    return Math.abs(re[own] + other.re[theirs] - sumRe) < TOLERANCE
        && Math.abs(im[own] + other.im[theirs] - sumIm) < TOLERANCE
        && Math.abs(re[own] * other.re[theirs] + im[own] * other.im[theirs]) < TOLERANCE;
  }

  /** Whether it is two opposite points. */
  boolean isAntipodal() {
    return re.length == 2 && Math.abs(re[0] + re[1]) + Math.abs(im[0] + im[1]) < TOLERANCE;
  }

  /**
   * Writes each point's log-likelihood, but for a term that all share, and returns the largest.
   *
   * @param x the symbol's I, times 2 gain / noise; {@code y} is the same of Q
   * @param snr gain² / noise
   */
  float logLikelihoods(float x, float y, float snr, float[] nats) {
    float best = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < re.length; i++) {
      nats[i] = x * re[i] + y * im[i] - snr * power[i];
      best = Math.max(best, nats[i]);
    }
    return best;
  }
}
