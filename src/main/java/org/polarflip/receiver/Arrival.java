package org.polarflip.receiver;

import org.polarflip.frame.SoftFrame;

/** A frame that has been numbered and now waits for its result. */
record Arrival(SoftFrame frame, Link link, long sequence, long nanos, long metadataBytes) {
  /** Its share of the heap. */
  long bytes() {
    return Footprint.ofFrame(frame.length()) + metadataBytes;
  }
}
