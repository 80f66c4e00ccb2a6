package org.polarflip.decode.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Arrays;
import java.util.List;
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

  @Test
  void theChiSquaredLimitIsALittleAboveTheExactQuantile() {
    for (int freedom = 1; freedom <= 64; freedom++) {
      double exact = new ChiSquaredDistribution(freedom).inverseCumulativeProbability(1 - 1e-5);
      assertEquals(exact + 1.5, IdlePatternComparison.chiSquaredLimit(freedom), 1);
    }
  }
}
