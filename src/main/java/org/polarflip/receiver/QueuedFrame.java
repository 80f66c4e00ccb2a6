package org.polarflip.receiver;

import java.util.Map;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.BufferPool;

/**
 * The receiver's own copy of a frame, from its arrival to its result. It has one holder at a time
 * (the reader, the queue or a worker), and then goes back to the {@link QueuedFramePool}.
 */
final class QueuedFrame {
  private final FrameScratch copy;
  private Link link;
  private long sequence;
  private long arrivalNanos;
  private Map<String, Object> metadata = Map.of();
  private long metadataBytes;

  /** Makes an empty one, with room for frames of about that length. */
  QueuedFrame(int length, Link link) {
    this.copy = new FrameScratch(BufferPool.capacityFor(length));
    this.link = link;
  }

  int capacity() {
    return copy.capacity();
  }

  /**
   * Copies a frame.
   *
   * @param metadata the part of the frame's metadata that its result is to carry
   * @param metadataBytes the heap that all of the frame's metadata takes
   */
  void fill(
      SoftFrame frame,
      Link link,
      long arrivalNanos,
      Map<String, Object> metadata,
      long metadataBytes) {
    copy.copyOf(frame);
    this.link = link;
    this.arrivalNanos = arrivalNanos;
    this.metadata = metadata;
    this.metadataBytes = metadataBytes;
  }

  void number(long sequence) {
    this.sequence = sequence;
  }

  /** Lets go of the sender's metadata, and of a link that may have been planned for this frame. */
  void empty(Link defaultLink) {
    copy.blank(0);
    link = defaultLink;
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

  long arrivalNanos() {
    return arrivalNanos;
  }

  Map<String, Object> metadata() {
    return metadata;
  }

  long metadataBytes() {
    return metadataBytes;
  }

  /** An estimate of its heap. */
  long bytes() {
    return HeapEstimates.ofFrame(capacity()) + metadataBytes;
  }
}
