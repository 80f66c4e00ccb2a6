package org.polarflip.code;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.testing.TestData;

class ConstructionTest {
  @Test
  void gaussianApproximationAgreesWithAnIndependentOne() {
    assertArrayEquals(
        TestData.integers(TestData.golden("n1024-k512.info")),
        Construction.GA.positions(1024, 512, 16, 2));
  }

  @ParameterizedTest
  @CsvSource({"256, 128, f32-plain", "1024, 512, ota-3p5db"})
  void becIsGnuRadios(int length, int payloadBits, String capture) {
    assertArrayEquals(
        TestData.integers(TestData.capture(capture + ".frozen.txt")),
        PolarCode.builder(length, payloadBits)
            .construction(Construction.BEC, 0)
            .build()
            .frozenPositions());
  }

  @Test
  void theFiveGSequenceEndsOnItsStrongestPositions() {
    assertArrayEquals(new int[] {15, 23, 27, 29, 30, 31}, Construction.NR.positions(32, 6, 0, 0));
  }

  /** The weights are sums of 1, 1.189, 1.414 and 1.682. */
  @Test
  void polarizationWeightsGiveTheOrderThatIsWorkedOutByHand() {
    int[] order = {0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15};
    for (int count = 1; count < order.length; count++) {
      assertArrayEquals(
          Arrays.stream(order).skip(order.length - count).sorted().toArray(),
          Construction.PW.positions(order.length, count, 0, 0));
    }
  }

  /** Transmitters in the field rely on these positions: never update a value here. */
  @ParameterizedTest
  @CsvSource({"GA, 32768, 1531851989", "BEC, 32768, -68154436", "NR, 1024, 1002714496"})
  void positionsNeverChange(Construction construction, int longest, int hash) {
    int found = 0;
    for (int length = 32; length <= longest; length *= 2) {
      for (int eighths : new int[] {1, 3, 4, 7}) {
        for (double snrDb : new double[] {-1, 0, 2.5, 6}) {
          found =
              31 * found
                  + Arrays.hashCode(
                      construction.positions(length, length / 8 * eighths - 3, 6, snrDb));
        }
      }
    }
    assertEquals(hash, found);
  }

  /** Setting a bit of an index, or moving one up, never makes its position less reliable. */
  @ParameterizedTest
  @CsvSource({"0.01", "0.5", "3.5", "40"})
  void meansKeepTheUniversalOrderAtTheLargestLength(double channelMean) {
    double[] means = GaussianApproximation.decisionMeans(32768, channelMean);
    assertEquals(32768 * channelMean, means[32767]);
    for (int i = 0; i < means.length; i++) {
      assertTrue(Double.isFinite(means[i]) && means[i] >= 0, "position " + i);
      for (int bit = 1; bit < means.length; bit *= 2) {
        int better = (i & bit) == 0 ? i | bit : (i & 2 * bit) == 0 && bit < 16384 ? i + bit : i;
        assertTrue(means[better] >= 0.99 * means[i], i + " against " + better);
      }
    }
  }
}
