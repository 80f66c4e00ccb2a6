package org.polarflip.util;

import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.polarflip.BadInputException;

/** Keeps a schedule. Times count from the first call, so that late wake-ups do not add up. */
public final class Pacer {
  private static final long LONGEST_WAIT_NANOS = 100_000_000;

  private final LongSupplier clockNanos;
  private final LongConsumer sleeper;
  private boolean started;
  private long startNanos;

  public Pacer() {
    this(System::nanoTime, LockSupport::parkNanos);
  }

  public Pacer(LongSupplier clockNanos, LongConsumer sleeper) {
    this.clockNanos = clockNanos;
    this.sleeper = sleeper;
  }

  /** Whether this many seconds have passed. */
  public boolean due(double seconds) {
    return nanosUntil(seconds) <= 0;
  }

  /**
   * Sleeps until that many seconds have passed, but no longer than 100 ms, so that a stop is
   * noticed soon.
   */
  public void sleepTowards(double seconds) {
    sleeper.accept(Math.max(0, Math.min(LONGEST_WAIT_NANOS, nanosUntil(seconds))));
  }

  private long nanosUntil(double seconds) {
    long now = clockNanos.getAsLong();
    if (!started) {
      started = true;
      startNanos = now;
    }
    return (long) (seconds * 1e9 - (now - startNanos));
  }

  /** The value of a {@code --rate} flag. */
  public static double framesPerSecond(String text) {
    double rate = text.matches("\\d*\\.?\\d+([eE][-+]?\\d+)?") ? Double.parseDouble(text) : 0;
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw new BadInputException(
          "--rate '" + text + "' is no positive number; give frames a second, such as 1000");
    }
    return rate;
  }
}
