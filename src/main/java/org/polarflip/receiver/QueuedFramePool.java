package org.polarflip.receiver;

import org.polarflip.util.BufferPool;

/**
 * Reuses the buffers of queued frames, within a bound on the bytes of all of them together. Not
 * thread-safe.
 *
 * <p>A new array for each frame cost 4% more CPU time, measured on a replay of 5 million frames
 * with N = 1024 at 3.5 dB and one worker, compiling included.
 */
final class QueuedFramePool {
  private final BufferPool<QueuedFrame> unused =
      new BufferPool<>(QueuedFrame::capacity, QueuedFrame::bytes);
  private final Link defaultLink;
  private final long maxBytes;
  private long bytesInUse;

  QueuedFramePool(Link defaultLink, long maxBytes) {
    this.defaultLink = defaultLink;
    this.maxBytes = maxBytes;
  }

  /** An empty buffer for a frame of that length. */
  QueuedFrame take(int length) {
    QueuedFrame spare = unused.take(length);
    QueuedFrame queued = spare != null ? spare : new QueuedFrame(length, defaultLink);
    bytesInUse += queued.bytes();
    unused.trimTo(maxBytes - bytesInUse);
    return queued;
  }

  void giveBack(QueuedFrame queued) {
    queued.empty(defaultLink);
    bytesInUse -= queued.bytes();
    unused.put(queued);
  }
}
