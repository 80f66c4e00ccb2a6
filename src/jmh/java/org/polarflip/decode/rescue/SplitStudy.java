package org.polarflip.decode.rescue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.polarflip.code.Construction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Shard;

/**
 * Counts the frames lost, and the list passes needed, for each way to split T into flips and list.
 */
public final class SplitStudy {
  private static final int FRAMES = 6000;
  private static final double EB_N0_DB = 1.5;

  private SplitStudy() {}

  public static void main(String[] args) {
    PolarCode code = PolarCode.builder(1024, 512).construction(Construction.GA, EB_N0_DB).build();
    Point point = new Point(Scheme.of(code), Channel.BPSK_AWGN, EB_N0_DB, Assumptions.paper(), 1);
    NoisyBatch batch = new NoisyBatch(point, FRAMES);
    batch.fill(Shard.WHOLE, 0, FRAMES);
    Decoder decoder = VectorEngine.best().plan(code, DecoderSettings.defaults()).get();
    for (int budget : new int[] {1, 4, 10, 50, 87}) {
      for (int flips : IntStream.of(0, budget / 6, budget / 2, budget).distinct().toArray()) {
        split(decoder, batch, flips, budget - flips);
      }
    }
  }

  private static void split(Decoder decoder, NoisyBatch batch, int flips, int words) {
    Job[] jobs = new Job[FRAMES];
    Arrays.setAll(
        jobs, i -> new Job().input(batch.llrs[i], 0).limits(flips, DecoderSettings.ANY_ORDER));
    decoder.decode(jobs, jobs.length, Supervisor.NONE);
    Job[] listed =
        Arrays.stream(jobs)
            .filter(job -> words > 0 && job.status() != Status.OK)
            .map(job -> job.limits(words, DecoderSettings.ANY_ORDER))
            .peek(job -> job.request().askForList(AttemptBudget.paths(words), words))
            .toArray(Job[]::new);
    decoder.decode(listed, listed.length, Supervisor.NONE);
    long lost =
        IntStream.range(0, FRAMES)
            .filter(i -> !Arrays.equals(jobs[i].payload(), batch.payloads[i]))
            .count();
    System.out.printf(
        "T = %2d: %2d flips, %2d words of %2d paths: %4d of %d lost, %4d list passes%n",
        flips + words, flips, words, AttemptBudget.paths(words), lost, FRAMES, listed.length);
  }
}
