package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.tool.simulate.Simulations.assertAgrees;
import static org.polarflip.tool.simulate.Simulations.count;
import static org.polarflip.tool.simulate.Simulations.frames;
import static org.polarflip.tool.simulate.Simulations.point;
import static org.polarflip.tool.simulate.Simulations.run;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.OnVectors;

/** Seeded counts against those of other people's decoders. */
@OnVectors
class ErrorRatesIT {
  @Test
  void thePapersCodeAtTwoDecibelsAgreesWithAnIndependentDecoder() {
    List<Row> rows =
        count(
            run(
                point(1024, 512, 2),
                frames(30_000),
                "sc",
                "ideal:order=1",
                "ideal:order=2",
                "ideal:order=3",
                "scflip:T=10",
                "dscflip:T=10:order=1",
                "dscflip:T=10",
                "dscflip:T=50",
                "dscflip:T=400",
                "scl:L=16"));
    int[] errorsIn200000 = {28784, 5457, 1151, 261, 9654, 5907, 4005, 1360, 347};
    for (int i = 0; i < errorsIn200000.length; i++) {
      assertAgrees(errorsIn200000[i], 200_000, rows.get(i));
    }
    assertEquals(3.38, rows.get(6).counts().meanAttemptsAfterFailure(), 0.2);
    assertEquals(6.36, rows.get(7).counts().meanAttemptsAfterFailure(), 0.7);
    assertEquals(0.412, rows.get(6).conditions().autoAlpha(), 0.001);
    // AFF3CT 3.0.2's adaptive list decoder.
    assertAgrees(110, 100_000, rows.get(9));
  }

  /** Most decisions of a long code saturate in fixed point, and must not weigh on the metric. */
  @Test
  void theFastEngineHasNoErrorFloorAtASmallAlpha() {
    Point fast = point(4096, 2048, 2);
    Assumptions floats =
        new Assumptions(
            Assumptions.Arithmetic.REFERENCE,
            Assumptions.paper().settings(),
            true,
            VectorEngine.best());
    Point reference = new Point(fast.scheme(), fast.channel(), 2, floats, 1);
    String decoder = "dscflip:T=10:alpha=0.22";
    long expected = count(run(reference, frames(3000), decoder)).get(0).counts().frameErrors;
    long errors = count(run(fast, frames(3000), decoder)).get(0).counts().frameErrors;
    assertTrue(errors <= 1.3 * expected + 3, errors + " errors for " + expected);
  }

  /** From aff3ct/error_rate_references, where each point has 500 errors or more. */
  @ParameterizedTest
  @CsvSource({"1.5, 3.70e-1", "2.0, 1.02e-1", "2.5, 1.57e-2", "3.0, 1.54e-3"})
  void scAgreesWithAff3ctsPublishedCurve(double ebN0Db, double published) {
    PolarCode code =
        PolarCode.builder(1024, 512).crc(Crc.NONE).construction(Construction.NR, 0).build();
    Row row = count(run(point(code, ebN0Db), new StopRule(300, 200_000), "sc")).get(0);
    assertAgrees(500, 500 / published, row);
    assertEquals(row.counts().frameErrors, row.counts().undetectedErrors);
  }

  @Test
  void aFrameThatFailsItsCrcIsChargedWithScsBitErrors() {
    PolarCode checked = PolarCode.builder(256, 128).build();
    PolarCode unchecked =
        PolarCode.builder(256, 144).crc(Crc.NONE).infoPositions(checked.infoPositions()).build();
    Row failing = count(run(point(checked, 2), frames(20_000), "sc")).get(0);
    double sameEsN0 = 2 + 10 * Math.log10(128.0 / 144);
    Row delivering = count(run(point(unchecked, sameEsN0), frames(20_000), "sc")).get(0);
    assertTrue(failing.counts().undetectedErrors < 5);
    assertEquals(
        delivering.bitErrorRate(), failing.bitErrorRate(), 0.1 * delivering.bitErrorRate());
  }
}
