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

/** Counts for a decoder of the receiver's, through the interface that the receiver uses. */
public final class EngineCounter implements ErrorCounter {
  private final Decoder decoder;
  private final BitErrors bitErrors;
  private final int payloadBits;
  private final Job[] jobs;

  EngineCounter(Decoder decoder, BitErrors bitErrors, int payloadBits, int capacity) {
    this.decoder = decoder;
    this.bitErrors = bitErrors;
    this.payloadBits = payloadBits;
    jobs = new Job[capacity];
    Arrays.setAll(jobs, i -> new Job());
  }

  @Override
  public void count(NoisyBatch batch, ErrorCounts tally) {
    for (int i = 0; i < batch.size(); i++) {
      jobs[i].input(batch.llrs[i], 0);
    }
    long start = ErrorCounter.nanos();
    decoder.decode(jobs, batch.size(), Supervisor.NONE);
    tally.nanos += ErrorCounter.nanos() - start;
    for (int i = 0; i < batch.size(); i++) {
      Job job = jobs[i];
      tally.extraAttempts += job.extraAttempts();
      tally.retriedFrames += Integer.signum(job.extraAttempts());
      if (job.status() != Status.OK) {
        tally.frameErrors++;
        tally.bitErrors += bitErrors.ofPlainSc(batch, i);
      } else if (!Arrays.equals(job.result().payloadBuffer(payloadBits), batch.payloads[i])
          && !Arrays.equals(job.payload(), batch.payloads[i])) {
        // The buffer spares a copy, but may be longer than the payload.
        tally.frameErrors++;
        tally.undetectedErrors++;
        tally.bitErrors += BitErrors.between(batch.payloads[i], job.payload());
      } else if (job.extraAttempts() > 0) {
        tally.rescuedAt.merge(job.extraAttempts(), 1L, Long::sum);
      }
    }
  }
}
