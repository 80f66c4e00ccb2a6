package org.polarflip.zmq;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Lets an input that has long been quiet wake less often. A message still wakes it at once; only a
 * stop is noticed later.
 */
final class Doze {
  static final int AWAKE_WAIT_MILLIS = 100;
  private static final int WAIT_MILLIS = 500;
  static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final LongSupplier clock;
  private boolean stirred = true;
  private long quietSinceNanos;
  private boolean dozing;

  Doze(LongSupplier clock) {
    this.clock = clock;
  }

  /** How long to wait for the next message. */
  int waitMillis() {
    return dozing ? WAIT_MILLIS : AWAKE_WAIT_MILLIS;
  }

  /** A message or a peer has come or gone. */
  void stir() {
    stirred = true;
    dozing = false;
  }

  /** A wait has brought nothing. */
  void quiet() {
    long now = clock.getAsLong();
    quietSinceNanos = stirred ? now : quietSinceNanos;
    stirred = false;
    dozing = now - quietSinceNanos >= QUIET_NANOS;
  }
}
