package org.polarflip.tool.simulate.run;

import java.util.Arrays;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.tool.simulate.BitErrors;
import org.polarflip.tool.simulate.ErrorCounter;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NoisyBatch;

/** Counts the errors of one of the receiver's own decoders, called as the receiver calls it. */
final class EngineCounter implements ErrorCounter {
  private final Decoder decoder;
  private final BitErrors bitErrors;
  private final Job[] jobs;

  EngineCounter(Decoder decoder, BitErrors bitErrors, int capacity) {
    this.decoder = decoder;
    this.bitErrors = bitErrors;
    jobs = new Job[capacity];
    Arrays.setAll(jobs, i -> new Job());
  }

  @Override
  public void count(NoisyBatch batch, ErrorCounts counts) {
    for (int i = 0; i < batch.size(); i++) {
      batch.load(i, jobs[i]);
    }
    long start = ErrorCounter.nanos();
    decoder.decode(jobs, batch.size(), Supervisor.NONE);
    counts.nanos += ErrorCounter.nanos() - start;
    for (int i = 0; i < batch.size(); i++) {
      Job job = jobs[i];
      counts.extraAttempts += job.extraAttempts();
      counts.retriedFrames += Integer.signum(job.extraAttempts());
      if (job.status() != Status.OK) {
        counts.frameErrors++;
        counts.bitErrors += bitErrors.ofPlainSc(batch, i);
      } else if (!Arrays.equals(job.payload(), batch.payloads[i])) {
        counts.frameErrors++;
        counts.undetectedErrors++;
        counts.bitErrors += BitErrors.between(batch.payloads[i], job.payload());
      } else if (job.extraAttempts() > 0) {
        counts.rescuedAt.merge(job.extraAttempts(), 1L, Long::sum);
      }
    }
  }
}
