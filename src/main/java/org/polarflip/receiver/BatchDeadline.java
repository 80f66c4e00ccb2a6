package org.polarflip.receiver;

import java.util.List;
import java.util.function.LongSupplier;

/** Decides how much time one worker's batch gets, by the deadline and the frames behind it. */
final class BatchDeadline {
  private final FrameQueue queue;
  private final LiveSettings tuning;
  private final StopRequest ending;
  private final LongSupplier clock;
  private long deadlineNanos;
  private long dueNanos;

  BatchDeadline(FrameQueue queue, LiveSettings tuning, StopRequest ending, LongSupplier clock) {
    this.queue = queue;
    this.tuning = tuning;
    this.ending = ending;
    this.clock = clock;
  }

  long nowNanos() {
    return clock.getAsLong();
  }

  /** How long a frame may wait in the queue; 0 for no limit. */
  long maxWaitNanos() {
    return queue.sheds() ? tuning.deadlineNanos() : 0;
  }

  /**
   * A batch leaves as one, so the deadline of its oldest frame binds all of it. Input that can wait
   * is read ahead at will, and its time counts only from here.
   */
  void begin(List<QueuedFrame> arrivals, long nowNanos) {
    boolean live = queue.sheds() && !arrivals.isEmpty();
    deadlineNanos = tuning.deadlineNanos();
    dueNanos = (live ? arrivals.get(0).nanos() : nowNanos) + deadlineNanos;
  }

  boolean allowsDecoding() {
    return !ending.isAborting();
  }

  /** Until the batch is due; {@link Long#MAX_VALUE} with no deadline. */
  long nanosLeft() {
    return deadlineNanos == 0 ? Long.MAX_VALUE : dueNanos - clock.getAsLong();
  }

  /** Flips stop at the deadline, and earlier when the frames behind need the time more. */
  boolean allowsFlips() {
    return allows(2);
  }

  /** Lists and slips cost the most, and stop when the frames behind are half as pressed. */
  boolean allowsDeepSearch() {
    return allows(4);
  }

  /** Whether there is time, and the frames behind have used under 1/parts of queue and deadline. */
  private boolean allows(int parts) {
    if (ending.isAborting() || (queue.sheds() && parts * queue.quartersFull() >= 4)) {
      return false;
    }
    if (deadlineNanos == 0) {
      return true;
    }
    long now = clock.getAsLong();
    boolean othersAtRisk = queue.sheds() && parts * queue.longestWaitNanos(now) > deadlineNanos;
    return now - dueNanos < 0 && !othersAtRisk;
  }
}
