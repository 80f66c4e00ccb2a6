package org.polarflip.decode.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;

class SoftOutputTest {
  private static final int LENGTH = 16;
  private static final double LLR_PER_UNIT = 0.2;

  private final Random random = new Random(1);

  /** The definition, summed over all 2^16 inputs u of the encoder. */
  @Test
  void isTheProbabilityOfThePathsThatTurnOff() {
    for (int payloadBits = 1; payloadBits < LENGTH; payloadBits += 2) {
      PolarCode code = PolarCode.builder(LENGTH, payloadBits).crc(Crc.NONE).build();
      int information = Arrays.stream(code.infoPositions()).map(i -> 1 << i).sum();
      int sent = random.nextInt() & information;
      byte[] values = new byte[LENGTH];
      for (int i = 0; i < LENGTH; i++) {
        values[i] = (byte) (10 - 20 * (encode(sent) >> i & 1) + 8 * random.nextGaussian());
      }
      double others = 0;
      for (int u = 0; u < 1 << LENGTH; u++) {
        int branch = Integer.numberOfTrailingZeros(u ^ sent);
        if (u != sent && (information >> branch & 1) == 1) {
          int frozenToCome = LENGTH - branch - Integer.bitCount(information >> branch);
          others += likelihood(u, values) / (1 << frozenToCome);
        }
      }
      double expected = Math.log(others / likelihood(sent, values)) / Math.log(2);
      long[] codeWord = {encode(sent)};
      assertEquals(expected, log2Ratio(code, values, codeWord, LLR_PER_UNIT), 1e-4);
    }
  }

  /** In a long code the lower levels of the tree run in blocks, which 16 positions never do. */
  @Test
  void isTheSumOverPlainSuccessiveCancellation() {
    for (int length : new int[] {8, 32, 256, 2048}) {
      PolarCode code = PolarCode.builder(length, length / 2).crc(Crc.NONE).build();
      byte[] values = new byte[length];
      double[] ratios = new double[length];
      for (int i = 0; i < length; i++) {
        values[i] = Calibration.quantise((float) (15 + 12 * random.nextGaussian()), 1);
        ratios[i] = Math.exp(-LLR_PER_UNIT * values[i]);
      }
      double others = 0;
      for (int leaf = 0; leaf < length; leaf++) {
        double ratio = ratioOfLeaf(ratios, leaf);
        boolean information = Arrays.binarySearch(code.infoPositions(), leaf) >= 0;
        others = information ? others * (1 + ratio) + ratio : others * (1 + ratio) / 2;
      }
      double actual = log2Ratio(code, values, new long[(length + 63) / 64], LLR_PER_UNIT);
      assertEquals(Math.log(others) / Math.log(2), actual, 1e-3, "N = " + length);
    }
  }

  private static double ratioOfLeaf(double[] ratios, int leaf) {
    int half = ratios.length / 2;
    if (half == 0) {
      return ratios[0];
    }
    double[] child = new double[half];
    for (int i = 0; i < half; i++) {
      double product = ratios[i] * ratios[half + i];
      child[i] = leaf < half ? (ratios[i] + ratios[half + i]) / (1 + product) : product;
    }
    return ratioOfLeaf(child, leaf % half);
  }

  private static double log2Ratio(PolarCode code, byte[] values, long[] codeWord, double llr) {
    Evidence evidence = new Evidence(code.length());
    evidence.measure(values, codeWord);
    return new SoftOutput(code, new SoftOutputKernel()).log2Ratio(evidence.agreements(), llr);
  }

  private static int encode(int u) {
    int x = 0;
    for (int i = 0; i < LENGTH; i++) {
      for (int row = i; row < LENGTH; row++) {
        x ^= (row & i) == i ? (u >> row & 1) << i : 0;
      }
    }
    return x;
  }

  private static double likelihood(int u, byte[] values) {
    int x = encode(u);
    double sum = 0;
    for (int i = 0; i < LENGTH; i++) {
      sum += (1 - 2 * (x >> i & 1)) * values[i];
    }
    return Math.exp(LLR_PER_UNIT * sum / 2);
  }

  @Test
  void theLongestCodeNeitherOverflowsNorUnderflows() {
    PolarCode code = PolarCode.builder(65536, 32768).build();
    byte[] values = new byte[code.length()];
    Arrays.fill(values, (byte) Calibration.MAX_UNITS);
    long[] zeros = new long[code.length() / Long.SIZE];
    assertTrue(log2Ratio(code, values, zeros, 16) < -40);
    Arrays.fill(values, (byte) -Calibration.MAX_UNITS);
    assertTrue(log2Ratio(code, values, zeros, 16) > 40);
  }

  @Test
  void signErrorsInGaussianNoiseAreAsOftenBeyondTwoDeviationsAsTheyShouldBe() {
    int length = 1024;
    SignErrors signErrors = new SignErrors(length);
    Evidence evidence = new Evidence(length);
    int beyond = 0;
    for (int frame = 0; frame < 2000; frame++) {
      byte[] values = new byte[length];
      for (int i = 0; i < length; i++) {
        values[i] = Calibration.quantise((float) (12 + 9 * random.nextGaussian()), 1);
      }
      evidence.measure(values, new long[length / Long.SIZE]);
      beyond += signErrors.bitsAgainst(evidence) > 2 / Math.log(2) ? 1 : 0;
    }
    // Of a Gaussian, 2.3% lies beyond two deviations on one side.
    assertEquals(46, beyond, 20);
  }
}
