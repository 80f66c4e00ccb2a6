package org.polarflip.io.read;

import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;

/**
 * Passes every call on to another intake. A subclass overrides the calls that it wants to change.
 */
public class ForwardingIntake implements FrameIntake {
  private final FrameIntake next;

  public ForwardingIntake(FrameIntake next) {
    this.next = next;
  }

  /** Every frame goes on as a lent one, so that a subclass has one method to look at. */
  @Override
  public final void frame(SoftFrame frame) {
    lend(frame);
  }

  @Override
  public void lend(SoftFrame frame) {
    next.lend(frame);
  }

  @Override
  public void malformed(String kind, String reason) {
    next.malformed(kind, reason);
  }

  @Override
  public void gap(long lostValues) {
    next.gap(lostValues);
  }

  @Override
  public void syncMissed(long frames) {
    next.syncMissed(frames);
  }

  @Override
  public void notice(String kind, String text) {
    next.notice(kind, text);
  }
}
