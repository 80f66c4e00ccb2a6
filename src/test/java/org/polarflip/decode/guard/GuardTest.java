package org.polarflip.decode.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Status;
import org.polarflip.decode.vector.VectorEngine;

class GuardTest {
  private static final DecoderSettings ON = DecoderSettings.defaults().withAttempts(400);

  @ParameterizedTest
  @CsvSource({"crc16", "nr-crc24c", "none"})
  void silenceIsNoPayloadEvenWithAFewStrayValues(String crc) {
    PolarCode code = PolarCode.builder(256, 100).crc(Crc.parse(crc)).build();
    for (Engine engine : List.of(VectorEngine.best(), ReferenceEngine.minSum())) {
      float[] frame = new float[256];
      assertEquals(Status.OK, engine.plan(code, ON.withGuard(false)).get().decode(frame).status());
      Decoder guarded = engine.plan(code, ON).get();
      assertEquals(Status.NO_SIGNAL, guarded.decode(frame).status());
      Arrays.fill(frame, 0, 40, 0.5f);
      assertNotEquals(Status.OK, guarded.decode(frame).status());
      Arrays.fill(frame, Float.NaN);
      assertEquals(Status.NO_SIGNAL, guarded.decode(frame).status());
    }
  }

  /** For hard decisions the bound is the binomial one: N (1 - H(p)) bits. */
  @Test
  void evidenceOfHardDecisionsIsTheirCapacity() {
    byte[] values = new byte[1000];
    long[] zeros = new long[16];
    Evidence evidence = new Evidence(values.length);
    Arrays.fill(values, (byte) 10);
    assertEquals(1000, evidence.measure(values, zeros), 0.01);
    Arrays.fill(values, 0, 50, (byte) -10);
    assertEquals(1000 * (1 - 0.28640), evidence.measure(values, zeros), 2);
    Arrays.fill(values, 0, 500, (byte) -10);
    assertEquals(0, evidence.measure(values, zeros), 0.01);
  }

  /** The definition, at every third of an octave of the slope. */
  @Test
  void evidenceIsTheBestBoundOfAllSlopes() {
    Random random = new Random(1);
    byte[] values = new byte[64];
    Evidence evidence = new Evidence(values.length);
    for (int round = 0; round < 200; round++) {
      long[] codeWord = {random.nextLong()};
      double amplitude = random.nextInt(40);
      double deviation = random.nextInt(40);
      int[] agreements = new int[values.length];
      for (int i = 0; i < values.length; i++) {
        agreements[i] =
            Calibration.quantise((float) (amplitude + deviation * random.nextGaussian()), 1);
        values[i] = (byte) ((codeWord[0] >> i & 1) == 0 ? agreements[i] : -agreements[i]);
      }
      double best = 0;
      for (int thirds = -33; thirds <= 12; thirds++) {
        double slope = Math.pow(2, thirds / 3.0);
        double bits = 0;
        for (int agreement : agreements) {
          bits += 1 - Math.log1p(Math.exp(-slope * Math.abs(agreement))) / Math.log(2);
          bits += slope * Math.min(0, agreement) / Math.log(2);
        }
        best = Math.max(best, bits);
      }
      assertEquals(best, evidence.measure(values, codeWord), 1e-9);
    }
  }

  @Test
  void theChiSquaredLimitIsALittleAboveTheExactQuantile() {
    for (int freedom = 1; freedom <= 64; freedom++) {
      double exact = new ChiSquaredDistribution(freedom).inverseCumulativeProbability(1 - 1e-5);
      assertEquals(exact + 1.5, IdlePatternComparison.chiSquaredLimit(freedom), 1);
    }
  }
}
