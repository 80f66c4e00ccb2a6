package org.polarflip.receiver;

import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.SoftFrame;

/**
 * A histogram of the soft values in some of a period's frames. Each value is counted in units of
 * its frame's mean magnitude, since the input may have any scale. Thread-safe.
 */
final class SoftValueSample {
  /** With a bin centred on 0, erasures and hard bits each fall into the middle of one. */
  private static final int BINS_A_SIDE = 32;

  private static final int BINS_PER_MEAN = 8;

  /** Counting a value takes a few nanoseconds, so this keeps it to about a thousandth of a core. */
  private static final long PAUSE_NANOS_PER_VALUE = 10_000;

  private final long[] bins = new long[2 * BINS_A_SIDE + 1];
  private volatile boolean empty = true;
  private volatile long nextNanos;

  /** Counts the frame if it is time for one. It keeps nothing of it, and allocates nothing. */
  void offer(SoftFrame frame, long nowNanos) {
    if (empty || nowNanos - nextNanos >= 0) {
      nextNanos = nowNanos + PAUSE_NANOS_PER_VALUE * frame.length();
      count(frame.values(), frame.offset(), frame.offset() + frame.length());
    }
  }

  private synchronized void count(float[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Float.isFinite(values[i]) ? Math.abs(values[i]) : 0;
    }
    double binsPerUnit = sum == 0 ? 1 : BINS_PER_MEAN * (to - from) / sum;
    for (int i = from; i < to; i++) {
      // The cast takes NaN to 0, and an infinity to the end of the range of int.
      int bin = (int) Math.rint(values[i] * binsPerUnit);
      bins[BINS_A_SIDE + Math.max(-BINS_A_SIDE, Math.min(BINS_A_SIDE, bin))]++;
    }
    empty = false;
  }

  /** From the most negative bin to the most positive; empty if no frame was counted. */
  synchronized List<Long> histogram() {
    return empty ? List.of() : Arrays.stream(bins).boxed().toList();
  }

  synchronized void clear() {
    Arrays.fill(bins, 0);
    empty = true;
  }
}
