package org.polarflip.tool.simulate.baseline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.testing.TestData;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.Genie;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.Simulations;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.study.AlphaStudy;

class OracleIT {
  /** With a CRC that never errs, the attempt that succeeds is the correcting flip's rank. */
  @ParameterizedTest
  @CsvSource({"1024, 512, 0.4", "256, 128, 0.35", "64, 21, 0.3"})
  void ordersAndRanksAreThoseOfTheGoldenTraces(int n, int k, double alpha) {
    String name = "n" + n + "-k" + k;
    PolarCode code =
        PolarCode.builder(n, k)
            .infoPositions(TestData.integers(TestData.golden(name + ".info")))
            .build();
    Scheme scheme = Scheme.of(code);
    Genie genie = new Genie(scheme);
    Oracle oracle = new Oracle(code, false);
    FlipRank flipRank = new FlipRank(code, false, new double[] {0.2, alpha, 0.6});
    float[] llrs = TestData.floats(TestData.golden(name + ".f32"));
    float[] sent = new float[n];
    int ranked = 0;
    for (String[] row : TestData.rows(TestData.golden(name + ".tsv"))) {
      int frame = Integer.parseInt(row[0]);
      scheme.newEncoder().encode(HexFormat.of().parseHex(row[1]), sent);
      float[] signedLlrs =
          genie.signedLlrs(sent, Arrays.copyOfRange(llrs, frame * n, (frame + 1) * n)).get(0);
      if (hasTie(code, signedLlrs)) {
        continue;
      }
      assertEquals(Integer.parseInt(row[2]), oracle.order(signedLlrs), "frame " + frame);
      if (row[4].equals("1")) {
        assertEquals(Integer.parseInt(row[5]), flipRank.ranks(signedLlrs)[1], "frame " + frame);
        ranked += row[5].equals("0") ? 0 : 1;
      }
    }
    assertTrue(ranked > 30, "ranked " + ranked);
  }

  /** The traces' coarse LLRs can cancel exactly; their decoder then decides 0, right or wrong. */
  private static boolean hasTie(PolarCode code, float[] signedLlrs) {
    SuccessiveCancellation sc = new SuccessiveCancellation(code, false);
    sc.runWithOracle(signedLlrs, new long[16]);
    return Arrays.stream(code.infoPositions()).anyMatch(i -> sc.decisionLlr(i) == 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void skippingRightNodesChangesNoOrder(boolean exact) {
    PolarCode code = PolarCode.builder(128, 48).bitReversed(true).positiveIsOne(true).build();
    NoisyBatch batch = new NoisyBatch(Simulations.point(code, 2), 500);
    batch.fill(Shard.WHOLE, 0, 500);
    Genie genie = new Genie(Scheme.of(code));
    Oracle oracle = new Oracle(code, exact);
    SuccessiveCancellation sc = new SuccessiveCancellation(code, exact);
    int sum = 0;
    for (int i = 0; i < batch.size(); i++) {
      float[] signedLlrs = genie.signedLlrs(batch.symbols[i], batch.llrs[i]).get(0);
      int order = oracle.order(signedLlrs);
      assertEquals(sc.runWithOracle(signedLlrs, new long[2]).length, order);
      sum += order;
    }
    assertTrue(sum > 100 && sum < 1000, "orders add up to " + sum);
  }

  @Test
  void theBestAlphaLiesNearThePapersModel() {
    List<DecoderSpec> alphas =
        List.of("0.1", "0.2", "0.3", "0.4", "0.5", "0.7").stream()
            .map(alpha -> DecoderSpec.parse("rank:alpha=" + alpha))
            .toList();
    Run run = new Run(Simulations.point(256, 112, 3.5), alphas, new StopRule(2000, 200_000));
    AlphaStudy.Ranks ranks = AlphaStudy.ranks(Simulations.count(run)).get(0);
    assertEquals(ranks.modelAlpha(), ranks.bestAlpha(), 0.06);
    assertTrue(ranks.meanRank(0) > 1.3 * ranks.meanRank(ranks.best()));
  }
}
