package org.polarflip.frame;

import org.polarflip.Internal;

/** Takes what a source finds. The receiver implements it; call it only from within a poll. */
public interface FrameIntake {
  /** A whole frame. It will end in exactly one status. */
  void frame(SoftFrame frame);

  /**
   * The same for a frame that is valid only during the call, since the source uses it and its
   * values again. Its metadata never changes. Unless an intake knows better, it gets a copy.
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
   * A connection ended with input possibly on its way. That is a gap, and a jump in the stream
   * before the next frame is the same one.
   */
  @Internal
  default void cut(String reason) {
    gap(0);
    notice("cut", reason);
  }

  /** Something that the user should know, such as the format detected. Logged once a kind. */
  default void notice(String kind, String text) {}

  /** Whether a sender is connected now. Sources without a connection never call it. */
  default void connected(boolean connected) {}
}
