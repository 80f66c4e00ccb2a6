package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.OnVectors;

/** Proposition 1: the attempts are the flip sets of best metric among all there are, in order. */
@OnVectors
class MetricOrderIT {
  private static final PolarCode CODE = PolarCode.builder(32, 3).crc(Crc.parse("nr-crc6")).build();
  private static final int BUDGET = 12;

  private record Attempt(int[] flips, double logProbability, boolean passes) {}

  @ParameterizedTest
  @CsvSource({"0.3, 9", "1.0, 9", "0.3, 2", "0.3, 1"})
  void theReferenceEndsWhereBruteForceDoes(double alpha, int maxOrder) {
    DecoderSettings settings =
        DecoderSettings.defaults()
            .withAttempts(BUDGET)
            .withAlpha(alpha)
            .withMaxOrder(maxOrder)
            .withLlrScale(1)
            .withGuard(false);
    Decoder decoder = ReferenceEngine.minSum().plan(CODE, settings).get();
    NoisyFrames source = new NoisyFrames(Scheme.of(CODE), 1, 4);
    int deep = 0;
    for (int frame = 0; frame < 150; frame++) {
      float[] llrs = source.next().llrs();
      List<Attempt> order =
          everyAttempt(llrs, alpha).stream()
              .filter(attempt -> attempt.flips().length <= maxOrder)
              .sorted(Comparator.comparingDouble(attempt -> -attempt.logProbability()))
              .limit(BUDGET + 1)
              .toList();
      int passing =
          IntStream.range(0, order.size())
              .filter(i -> order.get(i).passes())
              .findFirst()
              .orElse(-1);

      Job job = decoder.decode(llrs);
      assertEquals(passing < 0 ? Status.CRC_FAILED : Status.OK, job.status());
      assertEquals(passing < 0 ? order.size() - 1 : passing, job.extraAttempts());
      assertArrayEquals(passing < 0 ? new int[0] : order.get(passing).flips(), job.flips());
      deep += passing > 2 ? 1 : 0;
    }
    assertTrue(deep > 10, "only " + deep + " frames went deep");
  }

  /** The metric in the paper's product form, not the recursive one that the decoder uses. */
  private static List<Attempt> everyAttempt(float[] llrs, double alpha) {
    int[] info = CODE.infoPositions();
    SuccessiveCancellation sc = new SuccessiveCancellation(CODE, false);
    long[] codeWord = new long[1];
    List<Attempt> attempts = new ArrayList<>();
    for (int subset = 0; subset < 1 << info.length; subset++) {
      int set = subset;
      int[] flips =
          IntStream.range(0, info.length)
              .filter(i -> (set >> i & 1) == 1)
              .map(i -> info[i])
              .toArray();
      sc.run(llrs, flips);
      double logProbability = 0;
      for (int i = 0; set >> i != 0; i++) {
        double sign = (set >> i & 1) == 1 ? 1 : -1;
        logProbability -= Math.log1p(Math.exp(sign * alpha * Math.abs(sc.decisionLlr(info[i]))));
      }
      sc.codeword(codeWord);
      attempts.add(new Attempt(flips, logProbability, CODE.messageMap().syndrome(codeWord) == 0));
    }
    return attempts;
  }
}
