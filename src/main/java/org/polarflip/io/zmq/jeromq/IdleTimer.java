package org.polarflip.io.zmq.jeromq;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * How long a socket's owner has listened and heard nothing. Time that it spent elsewhere, or with
 * the whole process stopped, says nothing about the peer and does not count.
 */
final class IdleTimer {
  private static final long PING_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final long OVERRUN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final LongSupplier clock;
  private long lookedNanos;
  private long nanos;

  IdleTimer(LongSupplier clock) {
    this.clock = clock;
    this.lookedNanos = clock.getAsLong();
  }

  void heard() {
    nanos = 0;
  }

  /**
   * A wait of at most so long has brought nothing.
   *
   * @return true once in each silence, when it is time to ask for a sign of life
   */
  boolean listened(int timeoutMillis) {
    long now = clock.getAsLong();
    long before = nanos;
    nanos +=
        Math.min(now - lookedNanos, TimeUnit.MILLISECONDS.toNanos(timeoutMillis) + OVERRUN_NANOS);
    lookedNanos = now;
    return before < PING_NANOS && nanos >= PING_NANOS;
  }

  boolean hasLasted(int seconds) {
    return nanos >= TimeUnit.SECONDS.toNanos(seconds);
  }
}
