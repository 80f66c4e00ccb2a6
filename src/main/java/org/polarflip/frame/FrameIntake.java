package org.polarflip.frame;

import org.polarflip.Internal;

/** Takes what a source finds. The receiver implements it; call it only from within a poll. */
public interface FrameIntake {
  /** A whole frame. It will end in exactly one status. */
  void frame(SoftFrame frame);

  /**
   * Like {@link #frame}, for a frame that is valid only during the call, because the source reuses
   * the object and its values. The metadata map itself never changes. By default {@link #frame}
   * gets a copy. The receiver overrides this and copies straight into its queue, which saves an
   * array and a copy for each frame.
   */
  @Internal
  default void lend(SoftFrame frame) {
    frame(new FrameScratch().copyOf(frame));
  }

  /** A message that could not be read. It is counted, and each kind's first reason is logged. */
  default void malformed(String kind, String reason) {}

  /** The stream jumped, so that values were lost; their count is 0 when it is unknown. */
  default void gap(long lostValues) {}

  /**
   * A connection ended while input may have been on its way. That counts as a gap. If the stream
   * jumps before the next frame, the jump is the same gap.
   */
  @Internal
  default void connectionLost(String reason) {
    gap(0);
    notice("cut", reason);
  }

  /** So many frames of a steady sequence were not found, since their sync word was missed. */
  @Internal
  default void syncMissed(long frames) {}

  /** Something that the user should know, such as the format detected. Each kind is logged once. */
  default void notice(String kind, String text) {}

  /** Whether a sender is connected now. Sources without a connection never call it. */
  default void connected(boolean connected) {}
}
