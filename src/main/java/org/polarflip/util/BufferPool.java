package org.polarflip.util;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Buffers that are done with and wait to be used again, shelved by capacity. The newest comes back
 * first, since it may still be in the cache. Thread-safe.
 */
public final class BufferPool<T> {
  /** Eight capacities for each power of two, so that less than an eighth of a buffer is wasted. */
  private static final int STEP_BITS = 3;

  private static final int LEAST_CAPACITY = 2 << STEP_BITS;

  private final List<ArrayDeque<T>> shelves = new ArrayList<>();
  private final ToIntFunction<T> capacity;
  private final ToLongFunction<T> weigher;
  private long bytes;

  /** Each buffer's capacity must be one that {@link #capacityFor} gives. */
  public BufferPool(ToIntFunction<T> capacity, ToLongFunction<T> weigher) {
    this.capacity = capacity;
    this.weigher = weigher;
  }

  /** The capacity with which to make a buffer for so many items. */
  public static int capacityFor(int size) {
    int last = Math.max(LEAST_CAPACITY, size) - 1;
    return ((last >> stepShift(last)) + 1) << stepShift(last);
  }

  private static int stepShift(int last) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(last) - STEP_BITS;
  }

  private ArrayDeque<T> shelf(int size) {
    int last = Math.max(LEAST_CAPACITY, size) - 1;
    int index = (stepShift(last) << STEP_BITS) + (last >> stepShift(last));
    while (shelves.size() <= index) {
      shelves.add(new ArrayDeque<>(0));
    }
    return shelves.get(index);
  }

  /** A buffer of the capacity for that size, with old content; null if there is none. */
  public synchronized @Nullable T take(int size) {
    T buffer = shelf(size).pollLast();
    if (buffer != null) {
      bytes -= weigher.applyAsLong(buffer);
    }
    return buffer;
  }

  /** The caller must never touch the buffer again. */
  public synchronized void put(T buffer) {
    shelf(capacity.applyAsInt(buffer)).addLast(buffer);
    bytes += weigher.applyAsLong(buffer);
  }

  /** Leaves buffers to the collector, the largest first, until the rest weigh no more than this. */
  public synchronized void trimTo(long maxBytes) {
    for (int index = shelves.size() - 1; bytes > maxBytes && index >= 0; index--) {
      ArrayDeque<T> shelf = shelves.get(index);
      while (bytes > maxBytes && !shelf.isEmpty()) {
        bytes -= weigher.applyAsLong(shelf.removeFirst());
      }
    }
  }
}
