package org.polarflip.io.write;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * When an output begins a new part, and how much of all parts is kept. Zero is no limit, except
 * that with a total the part size defaults to a tenth of it.
 *
 * @param clock in nanoseconds
 */
public record Rotation(long partBytes, Duration partTime, long totalBytes, LongSupplier clock) {
  public static final Rotation NONE = new Rotation(0, Duration.ZERO, 0, System::nanoTime);

  /** A total needs parts that can be deleted. If no part size is given, it is cut into so many. */
  private static final int PARTS_IN_TOTAL = 10;

  public Rotation {
    partBytes = partBytes == 0 ? totalBytes / PARTS_IN_TOTAL : partBytes;
  }

  public boolean isOn() {
    return partBytes > 0 || !partTime.isZero();
  }

  /** Whether a part that began at this time may not grow to this size. */
  public boolean ends(long beganNanos, long bytes) {
    return (partBytes > 0 && bytes > partBytes)
        || (!partTime.isZero() && clock.getAsLong() - beganNanos >= partTime.toNanos());
  }
}
