package org.polarflip.signal.symbols;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * The Fourier sums of a stretch of complex values, on a grid of low frequencies. Neighbouring
 * values are added up first, so that a short FFT does, and the grid is interpolated from that. The
 * sums are right to within a few percent. Not thread-safe.
 */
final class DataSpectrum {
  /** The most cycles within the values that are added up. That loses 4% at the grid's ends. */
  private static final double CYCLES_PER_BLOCK = 1.0 / 6;

  /** The last block may be short and so out of place, which among this many does not matter. */
  private static final int LEAST_BLOCKS = 32;

  /** The FFT's bins within a peak's half width, at least. Between them a peak loses up to 4%. */
  private static final int OVERSAMPLING = 3;

  /** The sum at each frequency of the grid. */
  final float[] re;

  final float[] im;

  private final int from;
  private final int to;
  private final int block;
  private final int middleBlock;
  private final double[][] bins;
  private final int[] binBelow;
  private final float[] shareAbove;

  /** For each frequency, the rotation from the middle block to the origin of time. */
  private final float[] cos;

  private final float[] sin;

  /**
   * For the values from one index up to another.
   *
   * @param origin the index at which a sum's phase holds
   * @param frequencies in cycles a value, symmetric about zero and rising
   */
  DataSpectrum(int from, int to, double origin, double[] frequencies) {
    this.from = from;
    this.to = to;
    int count = frequencies.length;
    double longest = CYCLES_PER_BLOCK / frequencies[count - 1];
    block = (int) Math.max(1, Math.min((to - from) / LEAST_BLOCKS, longest));
    int blocks = (to - from + block - 1) / block;
    int size = Integer.highestOneBit(2 * OVERSAMPLING * blocks - 1);
    middleBlock = blocks / 2;
    bins = new double[2][size];
    re = new float[count];
    im = new float[count];
    binBelow = new int[count];
    shareAbove = new float[count];
    cos = new float[count];
    sin = new float[count];
    double delay = (block - 1) / 2.0 - origin + from + (double) middleBlock * block;
    for (int i = 0; i < count; i++) {
      double bin = frequencies[i] * block * size;
      binBelow[i] = (int) Math.floor(bin) & (size - 1);
      shareAbove[i] = (float) (bin - Math.floor(bin));
      cos[i] = (float) StrictMath.cos(2 * Math.PI * frequencies[i] * delay);
      sin[i] = (float) StrictMath.sin(2 * Math.PI * frequencies[i] * delay);
    }
  }

  void transform(float[] valueRe, float[] valueIm) {
    int mask = bins[0].length - 1;
    Arrays.fill(bins[0], 0);
    Arrays.fill(bins[1], 0);
    // With the middle block at index 0 the phase turns slowly from bin to bin.
    for (int first = from, at = -middleBlock; first < to; first += block, at++) {
      for (int n = first; n < Math.min(to, first + block); n++) {
        bins[0][at & mask] += valueRe[n];
        bins[1][at & mask] += valueIm[n];
      }
    }
    FastFourierTransformer.transformInPlace(bins, DftNormalization.STANDARD, TransformType.FORWARD);
    for (int i = 0; i < re.length; i++) {
      int below = binBelow[i];
      int above = (below + 1) & mask;
      float x = (float) (bins[0][below] + shareAbove[i] * (bins[0][above] - bins[0][below]));
      float y = (float) (bins[1][below] + shareAbove[i] * (bins[1][above] - bins[1][below]));
      re[i] = x * cos[i] + y * sin[i];
      im[i] = y * cos[i] - x * sin[i];
    }
  }
}
