package org.polarflip.receiver;

import org.polarflip.util.BufferPool;

/** Makes arrivals and takes them back, within a bound on all of them together. Not thread-safe. */
final class QueuedFramePool {
  private final BufferPool<QueuedFrame> spares =
      new BufferPool<>(QueuedFrame::capacity, QueuedFrame::bytes);
  private final Link main;
  private final long maxBytes;
  private long bytesInUse;

  QueuedFramePool(Link main, long maxBytes) {
    this.main = main;
    this.maxBytes = maxBytes;
  }

  /** An empty arrival for a frame of that length. */
  QueuedFrame take(int length) {
    QueuedFrame spare = spares.take(length);
    QueuedFrame arrival = spare != null ? spare : new QueuedFrame(length, main);
    bytesInUse += arrival.bytes();
    spares.trimTo(maxBytes - bytesInUse);
    return arrival;
  }

  void giveBack(QueuedFrame arrival) {
    arrival.empty(main);
    bytesInUse -= arrival.bytes();
    spares.put(arrival);
  }
}
