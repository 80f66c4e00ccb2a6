package org.polarflip.io.zmq.jeromq;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Tracks whether every connection is known to speak version 3 of ZeroMQ's wire protocol (ZMTP), the
 * first with heartbeats. A heartbeat that is written to any other connection would break its
 * handshake, or pass for data. JeroMQ reports that a peer has greeted but not which peer, so this
 * class errs towards "not yet". Thread-safe.
 */
public final class PendingGreetings {
  /** JeroMQ has by then closed a connection that has not greeted. */
  private static final long LONGEST_NANOS =
      TimeUnit.MILLISECONDS.toNanos(2L * SocketOptions.ACCEPT_HANDSHAKE_MILLIS);

  private final LongSupplier clock;
  private final Set<Object> unconfirmed = new HashSet<>();

  /** At least so many of the unconfirmed connections have greeted. */
  private int greeted;

  private boolean sawOlderVersion;
  private long lastOpenedNanos;

  public PendingGreetings(LongSupplier clock) {
    this.clock = clock;
  }

  public synchronized void opened(Object connection) {
    clearIfAllGreeted();
    unconfirmed.add(connection);
    lastOpenedNanos = clock.getAsLong();
  }

  public synchronized void greeted(boolean inVersion3) {
    if (inVersion3) {
      greeted++;
    } else {
      sawOlderVersion = true;
    }
    clearIfAllGreeted();
  }

  public synchronized void closed(Object connection) {
    if (unconfirmed.remove(connection)) {
      greeted = Math.max(0, greeted - 1);
    }
    clearIfAllGreeted();
  }

  public synchronized boolean isEmpty() {
    clearIfAllGreeted();
    return unconfirmed.isEmpty();
  }

  private void clearIfAllGreeted() {
    if (greeted >= unconfirmed.size()
        || (!sawOlderVersion && clock.getAsLong() - lastOpenedNanos > LONGEST_NANOS)) {
      unconfirmed.clear();
      greeted = 0;
      sawOlderVersion = false;
    }
  }
}
