package org.polarflip.io.zmq.jeromq;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * How long a socket's owner has listened and heard nothing. Time that it spent elsewhere, or with
 * the whole process stopped, says nothing about the peer and does not count.
 */
final class IdleTimer {
  /** After this long a silence the peer is sent a heartbeat. A round figure. */
  private static final long PING_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** A wait that overran its timeout counts for at most this much more. A round figure. */
  private static final long OVERRUN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final LongSupplier clock;
  private long lastCheckNanos;
  private long silentNanos;

  IdleTimer(LongSupplier clock) {
    this.clock = clock;
    this.lastCheckNanos = clock.getAsLong();
  }

  void heard() {
    silentNanos = 0;
  }

  /**
   * Counts a wait with this timeout that has brought nothing.
   *
   * @return true once in each silence, when it is time to ask for a sign of life
   */
  boolean listened(int timeoutMillis) {
    long now = clock.getAsLong();
    long before = silentNanos;
    silentNanos +=
        Math.min(
            now - lastCheckNanos, TimeUnit.MILLISECONDS.toNanos(timeoutMillis) + OVERRUN_NANOS);
    lastCheckNanos = now;
    return before < PING_NANOS && silentNanos >= PING_NANOS;
  }

  boolean hasLasted(int seconds) {
    return silentNanos >= TimeUnit.SECONDS.toNanos(seconds);
  }
}
