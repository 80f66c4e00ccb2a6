package org.polarflip.receiver;

import java.util.Map;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.BufferPool;

/**
 * The receiver's own copy of a frame, from its numbering to its result. It has one holder at a time
 * (the reader, the queue or a worker), and then serves a later frame.
 */
final class QueuedFrame {
  private final FrameScratch copy;
  private Link link;
  private long sequence;
  private long nanos;
  private Map<String, Object> metadata = Map.of();
  private long metadataBytes;

  /** With room for frames of about that length. */
  QueuedFrame(int length, Link link) {
    this.copy = new FrameScratch(BufferPool.capacityFor(length));
    this.link = link;
  }

  int capacity() {
    return copy.capacity();
  }

  /**
   * Takes a frame's place.
   *
   * @param metadata what the result is to carry of the frame's
   * @param metadataBytes the heap of all of the frame's
   */
  void fill(
      SoftFrame frame, Link link, long nanos, Map<String, Object> metadata, long metadataBytes) {
    copy.copyOf(frame);
    this.link = link;
    this.nanos = nanos;
    this.metadata = metadata;
    this.metadataBytes = metadataBytes;
  }

  void number(long sequence) {
    this.sequence = sequence;
  }

  /** Lets go of the sender's metadata, and of a link that may have been planned for this frame. */
  void empty(Link lasting) {
    copy.blank(0);
    link = lasting;
    metadata = Map.of();
    metadataBytes = 0;
  }

  SoftFrame frame() {
    return copy.frame();
  }

  Link link() {
    return link;
  }

  long sequence() {
    return sequence;
  }

  long nanos() {
    return nanos;
  }

  Map<String, Object> metadata() {
    return metadata;
  }

  long metadataBytes() {
    return metadataBytes;
  }

  /** Its share of the heap. */
  long bytes() {
    return HeapEstimates.ofFrame(capacity()) + metadataBytes;
  }
}
