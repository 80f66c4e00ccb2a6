package org.polarflip.receiver;

import java.util.List;
import java.util.function.LongSupplier;

/**
 * Decides how long one worker may spend on its batch. That depends on the batch's own deadline, and
 * under overload also on the frames that wait behind it.
 */
final class BatchDeadline {
  /** Flips stop once the waiting frames have used half of the queue or of their deadline. */
  private static final int FLIPS_STOP_AT_ONE_IN = 2;

  /** Lists and slip hypotheses cost the most, so they stop at a quarter already. */
  private static final int DEEP_SEARCH_STOPS_AT_ONE_IN = 4;

  private final FrameQueue queue;
  private final LiveSettings liveSettings;
  private final StopRequest stopRequest;
  private final LongSupplier clock;
  private long deadlineNanos;
  private long dueNanos;

  BatchDeadline(
      FrameQueue queue, LiveSettings liveSettings, StopRequest stopRequest, LongSupplier clock) {
    this.queue = queue;
    this.liveSettings = liveSettings;
    this.stopRequest = stopRequest;
    this.clock = clock;
  }

  long nowNanos() {
    return clock.getAsLong();
  }

  /** How long a frame may wait in the queue; 0 for no limit. */
  long maxWaitNanos() {
    return queue.sheds() ? liveSettings.deadlineNanos() : 0;
  }

  /**
   * Starts a batch. Its results leave together, so its oldest frame's deadline holds for all of it.
   * Input that can wait, such as a file, is read ahead, so its time counts only from now.
   */
  void begin(List<QueuedFrame> frames, long nowNanos) {
    boolean live = queue.sheds() && !frames.isEmpty();
    deadlineNanos = liveSettings.deadlineNanos();
    dueNanos = (live ? frames.get(0).arrivalNanos() : nowNanos) + deadlineNanos;
  }

  boolean allowsDecoding() {
    return !stopRequest.isAborting();
  }

  /** The time until the batch is due; {@link Long#MAX_VALUE} with no deadline. */
  long nanosLeft() {
    return deadlineNanos == 0 ? Long.MAX_VALUE : dueNanos - clock.getAsLong();
  }

  /** Flips stop at the deadline, and earlier when the frames behind need the time more. */
  boolean allowsFlips() {
    return allows(FLIPS_STOP_AT_ONE_IN);
  }

  boolean allowsDeepSearch() {
    return allows(DEEP_SEARCH_STOPS_AT_ONE_IN);
  }

  /**
   * Whether the batch still has time, and the waiting frames have used less than 1 / {@code oneIn}
   * of both the queue and their deadline.
   */
  private boolean allows(int oneIn) {
    if (stopRequest.isAborting() || (queue.sheds() && oneIn * queue.quartersFull() >= 4)) {
      return false;
    }
    if (deadlineNanos == 0) {
      return true;
    }
    long now = clock.getAsLong();
    boolean othersAtRisk = queue.sheds() && oneIn * queue.longestWaitNanos(now) > deadlineNanos;
    return now - dueNanos < 0 && !othersAtRisk;
  }
}
