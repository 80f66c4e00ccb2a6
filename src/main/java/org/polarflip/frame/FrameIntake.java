package org.polarflip.frame;

/** Takes what a source finds. The receiver implements it; call it only from within a poll. */
public interface FrameIntake {
  /** A whole frame. It will end in exactly one status. */
  void frame(SoftFrame frame);

  /** A message that could not be read. It is counted, and each kind's first reason is logged. */
  default void malformed(String kind, String reason) {}

  /** The stream jumped, so that values were lost; their count is 0 when it is unknown. */
  default void gap(long lostValues) {}

  /** Something that the user should know, such as the format detected. Logged once a kind. */
  default void notice(String kind, String text) {}

  /** Whether a sender is connected now. Sources without a connection never call it. */
  default void connected(boolean connected) {}
}
