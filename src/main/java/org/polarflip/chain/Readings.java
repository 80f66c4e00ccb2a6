package org.polarflip.chain;

import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;

/** What the decoders around an engine do with their jobs. */
final class Readings {
  private Readings() {}

  /** Lets another job read a frame's values where they lie. */
  static void share(Job frame, Job other) {
    byte[] bytes = frame.bytes();
    if (bytes != null) {
      other.input(bytes, frame.offset());
    } else {
      other.input(frame.floats(), frame.offset());
    }
  }

  /** Takes back a frame that has passed. */
  static void reject(Job frame, GuardFinding finding) {
    frame.result().setFinding(finding);
    frame.result().reject();
  }
}
