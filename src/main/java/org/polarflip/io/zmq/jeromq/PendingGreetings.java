package org.polarflip.io.zmq.jeromq;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tells whether every connection is known to speak ZMTP 3, the first version with heartbeats. One
 * that is written to any other would break its handshake, or pass for data. JeroMQ reports that a
 * peer has greeted but not which, so this errs towards "not yet". Thread-safe.
 */
public final class PendingGreetings {
  /** JeroMQ has by then closed a connection that has not greeted. */
  private static final long LONGEST_NANOS =
      TimeUnit.MILLISECONDS.toNanos(2L * SocketOptions.ACCEPT_HANDSHAKE_MILLIS);

  private final LongSupplier clock;
  private final Set<Object> inDoubt = new HashSet<>();

  /** At least so many of those in doubt have greeted. */
  private int greeted;

  private boolean oneIsOlder;
  private long lastOpenedNanos;

  public PendingGreetings(LongSupplier clock) {
    this.clock = clock;
  }

  public synchronized void opened(Object connection) {
    settle();
    inDoubt.add(connection);
    lastOpenedNanos = clock.getAsLong();
  }

  public synchronized void greeted(boolean inVersion3) {
    if (inVersion3) {
      greeted++;
    } else {
      oneIsOlder = true;
    }
    settle();
  }

  public synchronized void closed(Object connection) {
    if (inDoubt.remove(connection)) {
      greeted = Math.max(0, greeted - 1);
    }
    settle();
  }

  public synchronized boolean isEmpty() {
    settle();
    return inDoubt.isEmpty();
  }

  private void settle() {
    if (greeted >= inDoubt.size()
        || (!oneIsOlder && clock.getAsLong() - lastOpenedNanos > LONGEST_NANOS)) {
      inDoubt.clear();
      greeted = 0;
      oneIsOlder = false;
    }
  }
}
