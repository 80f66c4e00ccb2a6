package org.polarflip.signal.symbols;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both quick spectra, against the Fourier sum as it is defined. */
class SpectrumTest {
  private static final double ORIGIN = 271.5;

  private final float[] re = new float[600];
  private final float[] im = new float[600];

  /** A tone in noise of half its power, and the grid of frequencies that it lies in. */
  private double[] tone(double range) {
    SplittableRandom random = new SplittableRandom(1);
    for (int n = 0; n < re.length; n++) {
      double phase = 1 + 2 * Math.PI * 0.83 * range * n;
      re[n] = (float) (Math.cos(phase) + random.nextGaussian() / 2);
      im[n] = (float) (Math.sin(phase) + random.nextGaussian() / 2);
    }
    return IntStream.rangeClosed(-200, 200).mapToDouble(i -> i * range / 200).toArray();
  }

  private double error(int from, int to, double frequency, float sumRe, float sumIm) {
    double x = -sumRe;
    double y = -sumIm;
    for (int n = from; n < to; n++) {
      double radians = -2 * Math.PI * frequency * (n - ORIGIN);
      x += re[n] * Math.cos(radians) - im[n] * Math.sin(radians);
      y += re[n] * Math.sin(radians) + im[n] * Math.cos(radians);
    }
    return Math.hypot(x, y) / (to - from);
  }

  @ParameterizedTest
  @CsvSource({"22, 0.01", "128, 0.1", "43, 0"})
  void thatOfTheSyncWordIsExact(int length, double range) {
    double[] frequencies = tone(range);
    SyncWordSpectrum spectrum = new SyncWordSpectrum(length, ORIGIN, frequencies);
    spectrum.transform(re, im);
    for (int i = 0; i < frequencies.length; i++) {
      assertEquals(0, error(0, length, frequencies[i], spectrum.re[i], spectrum.im[i]), 1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({"32, 544, 0.04", "0, 171, 0.4", "43, 385, 0.8", "64, 599, 0.002", "8, 12, 0.04"})
  void thatOfTheDataIsWithinAFewPercent(int from, int to, double range) {
    double[] frequencies = tone(range);
    DataSpectrum spectrum = new DataSpectrum(from, to, ORIGIN, frequencies);
    spectrum.transform(re, im);
    for (int i = 0; i < frequencies.length; i++) {
      assertEquals(0, error(from, to, frequencies[i], spectrum.re[i], spectrum.im[i]), 0.08);
    }
  }
}
