package org.polarflip.receiver;

import java.io.IOException;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.receiver.FrameSink.Delivery;

/**
 * Puts finished batches back in order, delivers them and counts them. It has no thread: the worker
 * that brings the next batch delivers all that are ready, while the others go on. Thread-safe.
 */
final class ReorderBuffer {

  private final StopRequest ending;
  private final Consumer<ResultBatch> before;
  private final Consumer<ResultBatch> after;
  private final FrameSink sink;
  private final boolean ordered;
  private final long maxBytes;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition hasRoom = lock.newCondition();

  /** Fair, so that statistics get their turn between the batches of a busy worker. */
  private final ReentrantLock sinkLock = new ReentrantLock(true);

  private final PriorityQueue<ResultBatch> held =
      new PriorityQueue<>(Comparator.comparingLong(ResultBatch::firstSequence));
  private long heldBytes;
  private long nextSequence;
  private boolean delivering;
  private boolean abandoned;
  private volatile boolean sinkFailed;

  /** The listeners hear of results before and after the sink gets them, even if it has failed. */
  ReorderBuffer(
      FrameSink sink,
      boolean ordered,
      long maxBytes,
      StopRequest ending,
      Consumer<ResultBatch> before,
      Consumer<ResultBatch> after) {
    this.ending = ending;
    this.before = before;
    this.after = after;
    this.sink = sink;
    this.ordered = ordered;
    this.maxBytes = maxBytes;
  }

  /** Waits while too much is held back behind a slow batch or a slow sink. */
  void awaitRoom() {
    lock.lock();
    try {
      while (heldBytes > maxBytes && !abandoned) {
        hasRoom.awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Takes over the results of an unbroken run of frames. */
  void submit(ResultBatch results) {
    prepare(results);
    ResultBatch parcel = hold(results);
    while (parcel != null) {
      deliver(parcel);
      after.accept(parcel);
      parcel = release(parcel);
    }
  }

  private void prepare(ResultBatch parcel) {
    try {
      parcel.delivery = sink.prepare(parcel);
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private @Nullable ResultBatch hold(ResultBatch parcel) {
    lock.lock();
    try {
      held.add(parcel);
      heldBytes += parcel.bytes();
      return delivering ? null : claimNext();
    } finally {
      lock.unlock();
    }
  }

  private @Nullable ResultBatch release(ResultBatch delivered) {
    lock.lock();
    try {
      heldBytes -= delivered.bytes();
      nextSequence += delivered.size();
      hasRoom.signalAll();
      return claimNext();
    } finally {
      lock.unlock();
    }
  }

  private @Nullable ResultBatch claimNext() {
    ResultBatch first = held.peek();
    delivering = first != null && (!ordered || abandoned || first.firstSequence() == nextSequence);
    return delivering ? held.remove() : null;
  }

  private void deliver(ResultBatch parcel) {
    toSink(
        () -> {
          before.accept(parcel);
          if (!sinkFailed) {
            parcel.delivery.deliver();
          }
        });
  }

  /** Publishes statistics, which count exactly the frames that the sink has had by then. */
  void report(Supplier<Statistics> statistics) {
    toSink(
        () -> {
          if (!sinkFailed) {
            sink.statistics(statistics.get());
          }
        });
  }

  private void toSink(Delivery action) {
    sinkLock.lock();
    try {
      action.deliver();
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    } finally {
      sinkLock.unlock();
    }
  }

  private void fail(Throwable cause) {
    sinkFailed = true;
    ending.fail(cause);
    ending.abort();
  }

  /** A worker has died with its batch, so nobody may wait for that batch's turn. */
  void abandon(Throwable cause) {
    fail(cause);
    lock.lock();
    try {
      abandoned = true;
      hasRoom.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
