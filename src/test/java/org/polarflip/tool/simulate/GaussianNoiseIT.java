package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;

/** The distribution of {@link RandomSource}'s noise, far into the tails. */
class GaussianNoiseIT {
  private static double beyond(double x) {
    return Erf.erfc(x / Math.sqrt(2)) / 2;
  }

  private static void assertFits(double[] expected, long[] counts) {
    double chance = new ChiSquareTest().chiSquareTest(expected, counts);
    assertTrue(chance > 1e-3, () -> chance + " for " + Arrays.toString(counts));
  }

  @Test
  void twoHundredMillionValuesAreNormalOutToFiveSigmaOnBothSides() {
    int binsPerSigma = 8;
    int middle = 5 * binsPerSigma + 1;
    long[] counts = new long[2 * middle];
    RandomSource random = new RandomSource(1);
    float[] values = new float[1001];
    double neighbours = 0;
    int frames = 200_000;
    for (int frame = 0; frame < frames; frame++) {
      random.jumpToFrame(frame);
      random.gaussians(values);
      for (float value : values) {
        counts[Math.max(0, Math.min(counts.length - 1, (int) (value * binsPerSigma + middle)))]++;
      }
      neighbours += values[0] * values[1] + values[1] * values[2];
    }
    double[] expected = new double[counts.length];
    Arrays.setAll(
        expected,
        i ->
            (i == 0 ? 1 : beyond((double) (i - middle) / binsPerSigma))
                - (i == counts.length - 1 ? 0 : beyond((i + 1.0 - middle) / binsPerSigma)));
    assertFits(expected, counts);
    double farOut = 2 * beyond(5) * frames * values.length;
    assertEquals(farOut, counts[0] + counts[counts.length - 1], 3.3 * Math.sqrt(farOut));
    assertEquals(0, neighbours, 3.3 * Math.sqrt(2.0 * frames));
  }

  @Test
  void theTailIsNormalOutToSixAndAHalfSigma() {
    long[] counts = new long[11];
    RandomSource random = new RandomSource(2);
    for (int i = 0; i < 5_000_000; i++) {
      counts[Math.min(counts.length - 1, (int) (4 * (random.tail() - RandomSource.TAIL)))]++;
    }
    double[] expected = new double[counts.length];
    Arrays.setAll(
        expected,
        i ->
            beyond(RandomSource.TAIL + i / 4.0)
                - (i == counts.length - 1 ? 0 : beyond(RandomSource.TAIL + (i + 1) / 4.0)));
    assertFits(expected, counts);
    assertTrue(counts[counts.length - 1] > 0);
  }
}
