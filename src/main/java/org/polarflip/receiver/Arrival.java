package org.polarflip.receiver;

import java.util.Map;
import org.polarflip.frame.SoftFrame;

/**
 * A frame that has been numbered and now waits for its result.
 *
 * @param metadata what the result is to carry of the frame's
 * @param metadataBytes the heap of all of the frame's
 */
record Arrival(
    SoftFrame frame,
    Link link,
    long sequence,
    long nanos,
    Map<String, Object> metadata,
    long metadataBytes) {
  /** Its share of the heap. */
  long bytes() {
    return Footprint.ofFrame(frame.length()) + metadataBytes;
  }
}
