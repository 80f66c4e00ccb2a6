package org.polarflip.util;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Buffers that wait to be used again, in a bucket for each capacity. The newest comes back first,
 * since it may still be in the processor's cache. Thread-safe.
 */
public final class BufferPool<T> {
  /** Eight capacities for each power of two, so that less than an eighth of a buffer is wasted. */
  private static final int STEP_BITS = 3;

  private static final int LEAST_CAPACITY = 2 << STEP_BITS;

  private final List<ArrayDeque<T>> buckets = new ArrayList<>();
  private final ToIntFunction<T> capacity;
  private final ToLongFunction<T> bytesOf;
  private long bytes;

  /** Each buffer's capacity must be one that {@link #capacityFor} gives. */
  public BufferPool(ToIntFunction<T> capacity, ToLongFunction<T> bytesOf) {
    this.capacity = capacity;
    this.bytesOf = bytesOf;
  }

  /** The capacity with which to make a buffer for so many items. */
  public static int capacityFor(int size) {
    int last = Math.max(LEAST_CAPACITY, size) - 1;
    return ((last >> stepShift(last)) + 1) << stepShift(last);
  }

  private static int stepShift(int last) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(last) - STEP_BITS;
  }

  private ArrayDeque<T> bucket(int size) {
    int last = Math.max(LEAST_CAPACITY, size) - 1;
    int index = (stepShift(last) << STEP_BITS) + (last >> stepShift(last));
    while (buckets.size() <= index) {
      buckets.add(new ArrayDeque<>(0));
    }
    return buckets.get(index);
  }

  /** A buffer of the capacity for that size, with old content; null if there is none. */
  public synchronized @Nullable T take(int size) {
    T buffer = bucket(size).pollLast();
    if (buffer != null) {
      bytes -= bytesOf.applyAsLong(buffer);
    }
    return buffer;
  }

  /** Gives a buffer back. The caller must never touch it again. */
  public synchronized void put(T buffer) {
    bucket(capacity.applyAsInt(buffer)).addLast(buffer);
    bytes += bytesOf.applyAsLong(buffer);
  }

  /**
   * Leaves buffers to the garbage collector, the largest first, until the rest take no more bytes
   * than this.
   */
  public synchronized void trimTo(long maxBytes) {
    for (int index = buckets.size() - 1; bytes > maxBytes && index >= 0; index--) {
      ArrayDeque<T> bucket = buckets.get(index);
      while (bytes > maxBytes && !bucket.isEmpty()) {
        bytes -= bytesOf.applyAsLong(bucket.removeFirst());
      }
    }
  }
}
