package org.polarflip.receiver;

import org.jspecify.annotations.Nullable;

/** One decoding thread: takes a batch, decodes it, and hands it to the outbox. */
final class Worker implements Runnable {
  private final FrameQueue queue;
  private final BatchDeadline pacing;
  private final ReorderBuffer outbox;
  private final BatchDecoder decoder;
  private final @Nullable SourceReader sharedIntake;
  private final WorkerBatch batch = new WorkerBatch();
  private int linksInLastBatch = 1;

  /** With an intake, the workers take turns at reading it; without, another thread does. */
  Worker(
      FrameQueue queue,
      BatchDeadline pacing,
      BatchDecoder decoder,
      ReorderBuffer outbox,
      @Nullable SourceReader sharedIntake) {
    this.queue = queue;
    this.pacing = pacing;
    this.decoder = decoder;
    this.outbox = outbox;
    this.sharedIntake = sharedIntake;
  }

  @Override
  public void run() {
    boolean more = true;
    while (more) {
      more = step();
    }
  }

  /** Handles one batch; false when there will be no more. */
  boolean step() {
    outbox.awaitRoom();
    if (!(sharedIntake == null ? take() : readAndTake(sharedIntake))) {
      return false;
    }
    decoder.decode(batch);
    linksInLastBatch = Math.max(1, batch.links.size());
    queue.recycle(batch);
    outbox.submit(batch.results);
    batch.results = new ResultBatch();
    return true;
  }

  /** The worker that reads frames also decodes them, while they are still in its cache. */
  private boolean readAndTake(SourceReader intake) {
    synchronized (intake) {
      boolean more = true;
      while (more && !queue.holdsBatch(decoder.preferredBatch() * linksInLastBatch)) {
        more = intake.step();
      }
      return take();
    }
  }

  private boolean take() {
    return queue.take(batch, decoder.preferredBatch(), pacing.maxWaitNanos());
  }
}
