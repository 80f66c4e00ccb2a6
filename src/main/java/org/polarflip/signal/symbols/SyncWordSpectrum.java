package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * The exact Fourier sums of a frame's first few values, on a grid of frequencies. A sync word's
 * sums come to hundreds of nats, of which a {@link DataSpectrum} would lose more than hypotheses
 * differ by. Not thread-safe.
 */
final class SyncWordSpectrum {
  /** The sum at each frequency of the grid. */
  final float[] re;

  final float[] im;

  private final int length;

  /**
   * For each frequency, the rotation over one value, and that from the last value to the origin.
   */
  private final float[] stepCos;

  private final float[] stepSin;
  private final float[] lastCos;
  private final float[] lastSin;

  /**
   * @param origin the index at which a sum's phase holds
   * @param frequencies in cycles a value
   */
  SyncWordSpectrum(int length, double origin, double[] frequencies) {
    this.length = length;
    re = new float[frequencies.length];
    im = new float[re.length];
    stepCos = new float[re.length];
    stepSin = new float[re.length];
    lastCos = new float[re.length];
    lastSin = new float[re.length];
    for (int i = 0; i < re.length; i++) {
      double radians = 2 * Math.PI * frequencies[i];
      stepCos[i] = (float) StrictMath.cos(radians);
      stepSin[i] = (float) StrictMath.sin(radians);
      lastCos[i] = (float) StrictMath.cos(radians * (origin - length + 1));
      lastSin[i] = (float) StrictMath.sin(radians * (origin - length + 1));
    }
  }

  /** Horner's rule, for all frequencies at once. */
  void transform(float[] valueRe, float[] valueIm) {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
    for (int n = 0; n < length; n++) {
      rotateAndAdd(stepCos, stepSin, valueRe[n], valueIm[n]);
    }
    rotateAndAdd(lastCos, lastSin, 0, 0);
  }

  private void rotateAndAdd(float[] cos, float[] sin, float x, float y) {
    for (int i = 0; i < re.length; i++) {
      float oldRe = re[i];
      float oldIm = im[i];
      re[i] = oldRe * cos[i] - oldIm * sin[i] + x;
      im[i] = oldRe * sin[i] + oldIm * cos[i] + y;
    }
  }
}
