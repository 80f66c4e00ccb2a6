package org.polarflip.decode.vector;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Handover;
import org.polarflip.decode.Handover.Work;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.kernel.Simd;
import org.polarflip.testing.NoisyFrames;

class HandoverDecoderTest {
  private static final PolarCode CODE = PolarCode.builder(128, 48).build();
  private static final DecoderSettings SETTINGS = DecoderSettings.defaults().withAttempts(30);

  @Test
  void theWidthIsKnownWithoutTheVectorApi() {
    assertEquals(Simd.WIDTH, VectorSupport.width());
  }

  @Test
  void resultsAreTheSameBeforeBetweenAndAfterTheHandovers() {
    List<String> expected = results(VectorEngine.scalar().plan(CODE, SETTINGS).get());
    assertTrue(expected.stream().anyMatch(line -> line.contains("LIST")), expected::toString);
    for (Work first : Work.values()) {
      Handover handover = new Handover();
      handover.startScalar();
      Decoder decoder = VectorEngine.handingOver(handover).plan(CODE, SETTINGS).get();
      assertEquals(expected, results(decoder));

      handover.spent(first, Long.MAX_VALUE / 2);
      assertFalse(handover.isScalar(first));
      assertEquals(expected, results(decoder));

      handover.complete();
      assertEquals(expected, results(decoder));
    }
  }

  private static List<String> results(Decoder decoder) {
    NoisyFrames source = new NoisyFrames(Scheme.of(CODE), 3, 1);
    Job[] jobs = new Job[70];
    Arrays.setAll(jobs, i -> new Job().input(source.next().llrs(), 0));
    jobs[68].request().askForList(8, 8);
    jobs[69].request().askForList(40, 8);
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    return Arrays.stream(jobs)
        .map(
            job ->
                List.of(
                        job.status(),
                        job.rescuedBy(),
                        job.extraAttempts(),
                        Arrays.toString(job.payload()),
                        Arrays.toString(job.flips()))
                    .toString())
        .toList();
  }
}
