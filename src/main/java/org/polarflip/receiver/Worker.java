package org.polarflip.receiver;

import org.jspecify.annotations.Nullable;

/** One decoding thread: takes a batch, decodes it, and hands it to the {@link ReorderBuffer}. */
final class Worker implements Runnable {
  private final FrameQueue queue;
  private final BatchDeadline batchDeadline;
  private final ReorderBuffer reorderBuffer;
  private final BatchDecoder decoder;
  private final @Nullable SourceReader sharedReader;
  private final WorkerBatch batch = new WorkerBatch();
  private int linksInLastBatch = 1;

  /** With a shared reader the workers read the source themselves; without, another thread does. */
  Worker(
      FrameQueue queue,
      BatchDeadline batchDeadline,
      BatchDecoder decoder,
      ReorderBuffer reorderBuffer,
      @Nullable SourceReader sharedReader) {
    this.queue = queue;
    this.batchDeadline = batchDeadline;
    this.decoder = decoder;
    this.reorderBuffer = reorderBuffer;
    this.sharedReader = sharedReader;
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
    reorderBuffer.awaitRoom();
    if (!(sharedReader == null ? take() : readAndTake(sharedReader))) {
      return false;
    }
    decoder.decode(batch);
    linksInLastBatch = Math.max(1, batch.links.size());
    queue.recycle(batch);
    reorderBuffer.submit(batch.results);
    batch.results = new ResultBatch();
    return true;
  }

  /** The worker that reads frames also decodes them, while they are still in its cache. */
  private boolean readAndTake(SourceReader reader) {
    synchronized (reader) {
      boolean more = true;
      while (more && !queue.holdsBatch(decoder.preferredBatch() * linksInLastBatch)) {
        more = reader.step();
      }
      return take();
    }
  }

  private boolean take() {
    return queue.take(batch, decoder.preferredBatch(), batchDeadline.maxWaitNanos());
  }
}
