package org.polarflip.util;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Items on their way to one thread that writes them, with a count of their bytes. An item counts
 * until it has been written. The queue itself has no limit, and adding never waits. Each user
 * compares {@link #bytes} with a limit of its own, and then waits or leaves the item out. No wait
 * ends at an interrupt, since that would lose results. Thread-safe.
 */
public final class WriterQueue<T> {
  /** A guess at the bytes of the objects around an item, so that many small items count too. */
  private static final int OVERHEAD_BYTES = 96;

  private record Entry<T>(T item, long bytes) {}

  private final Queue<Entry<T>> entries = new ArrayDeque<>();
  private long bytes;
  private long takenBytes;
  private long movedNanos;
  private boolean closed;
  private @Nullable Throwable failure;

  /** Once the writer has failed, this does nothing. */
  public synchronized void add(T item, long itemBytes) {
    if (failure != null) {
      return;
    }
    if (bytes == 0) {
      movedNanos = System.nanoTime();
      notifyAll();
    }
    entries.add(new Entry<>(item, OVERHEAD_BYTES + itemBytes));
    bytes += OVERHEAD_BYTES + itemBytes;
  }

  /**
   * Marks the items of the previous call as written, and takes the next ones. It waits for one
   * item, and takes more while they add up to less than so many bytes.
   *
   * @return no items once the queue is closed and empty
   */
  public synchronized List<T> take(long batchBytes) {
    bytes -= takenBytes;
    takenBytes = 0;
    movedNanos = System.nanoTime();
    notifyAll();
    await(() -> closed || !entries.isEmpty(), Long.MAX_VALUE);
    List<T> batch = new ArrayList<>();
    while (!entries.isEmpty() && (batch.isEmpty() || takenBytes < batchBytes)) {
      Entry<T> entry = entries.remove();
      batch.add(entry.item());
      takenBytes += entry.bytes();
    }
    return batch;
  }

  /** The bytes that are not yet written. */
  public synchronized long bytes() {
    return bytes;
  }

  /**
   * Waits until at most so many bytes are left; false if time ran out. A failure empties the queue,
   * so check {@link #failure} afterwards.
   */
  public synchronized boolean awaitAtMost(long mostBytes, long timeoutNanos) {
    return await(() -> bytes <= mostBytes, timeoutNanos);
  }

  /** How long items have waited with none written; 0 if there are none. */
  public synchronized long stalledNanos() {
    return bytes == 0 ? 0 : System.nanoTime() - movedNanos;
  }

  /** No more will be added. The writer still gets what is there. */
  public synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** The writer can write no more, so what waits is dropped. */
  public synchronized void fail(Throwable cause) {
    failure = cause;
    entries.clear();
    bytes = 0;
    takenBytes = 0;
    close();
  }

  public synchronized @Nullable Throwable failure() {
    return failure;
  }

  private synchronized boolean await(BooleanSupplier condition, long timeoutNanos) {
    long start = System.nanoTime();
    boolean interrupted = false;
    long left = timeoutNanos;
    while (!condition.getAsBoolean() && left > 0) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      left = timeoutNanos - (System.nanoTime() - start);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }
}
