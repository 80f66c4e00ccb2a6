package org.polarflip.chain;

import java.util.function.Consumer;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;

/** Undoes what a sender did to its payload, for each frame that the decoder inside has passed. */
final class PayloadStep extends DecoderWrapper {
  private final Inner decoder;

  PayloadStep(Decoder decoder, Consumer<Job> undo) {
    this.decoder =
        wrap(
            decoder,
            job -> {
              if (job.status() == Status.OK) {
                undo.accept(job);
              }
              supervisor().finished(job);
            });
  }

  @Override
  public int preferredBatch() {
    return decoder.preferredBatch();
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    decoder.decode(jobs, count);
  }
}
