package org.polarflip.decode;

import org.polarflip.Internal;

/**
 * Measures one kind of pass, and refuses a pass that would not end by the deadline. It reads time
 * only from {@link Supervisor#nanosLeft}, so without a deadline it refuses nothing. The first pass
 * of a kind is taken to fit. Not thread-safe.
 */
@Internal
public final class PassTimer {
  /** A round factor: passes of one kind differ a little, and the result has yet to be delivered. */
  private static final double MARGIN = 1.25;

  /**
   * A batch that is refused lowers the expected time to this share. A time that was measured in
   * cold code or on a busy machine would otherwise keep the pass from ever being measured again.
   */
  private static final double KEPT_AFTER_REFUSAL = 0.9;

  private long lastNanos = Long.MAX_VALUE;
  private double expectedNanos;
  private long leftAtStartNanos;

  /** Whether the pass may start now. If so, {@link #stop} measures it from here. */
  public boolean tryStart(Supervisor supervisor) {
    long leftNanos = supervisor.nanosLeft();
    // Within one batch the time that is left only falls.
    boolean newBatch = leftNanos >= leftAtStartNanos;
    leftAtStartNanos = leftNanos;
    boolean fits = MARGIN * expectedNanos < leftNanos;
    if (!fits && newBatch && leftNanos > 0) {
      expectedNanos *= KEPT_AFTER_REFUSAL;
    }
    return fits;
  }

  /** Ends the measurement. */
  public void stop(Supervisor supervisor) {
    record(leftAtStartNanos - supervisor.nanosLeft());
  }

  /** The same for a pass that was broken off, which on average was half done. */
  public void stopUnfinished(Supervisor supervisor) {
    record(2 * (leftAtStartNanos - supervisor.nanosLeft()));
  }

  /** The shorter of the last two counts, so that one pause of the thread costs no later frame. */
  private void record(long nanos) {
    expectedNanos = (double) Math.min(nanos, lastNanos);
    lastNanos = nanos;
  }
}
