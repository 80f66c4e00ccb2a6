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

  private final StopRequest stopRequest;
  private final Consumer<ResultBatch> beforeSink;
  private final Consumer<ResultBatch> afterSink;
  private final FrameSink sink;
  private final boolean ordered;
  private final long maxBytes;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition hasRoom = lock.newCondition();

  /** Fair, so that statistics are published between the batches of a busy worker. */
  private final ReentrantLock sinkLock = new ReentrantLock(true);

  private final PriorityQueue<ResultBatch> held =
      new PriorityQueue<>(Comparator.comparingLong(ResultBatch::firstSequence));
  private long heldBytes;
  private long nextSequence;
  private boolean delivering;
  private boolean abandoned;
  private volatile boolean sinkFailed;

  /**
   * The two listeners get each batch before and after the sink does, even if the sink has failed.
   */
  ReorderBuffer(
      FrameSink sink,
      boolean ordered,
      long maxBytes,
      StopRequest stopRequest,
      Consumer<ResultBatch> beforeSink,
      Consumer<ResultBatch> afterSink) {
    this.stopRequest = stopRequest;
    this.beforeSink = beforeSink;
    this.afterSink = afterSink;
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

  /** Takes over the results of consecutive frames. */
  void submit(ResultBatch results) {
    prepare(results);
    ResultBatch batch = hold(results);
    while (batch != null) {
      deliver(batch);
      afterSink.accept(batch);
      batch = release(batch);
    }
  }

  private void prepare(ResultBatch batch) {
    try {
      batch.delivery = sink.prepare(batch);
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private @Nullable ResultBatch hold(ResultBatch batch) {
    lock.lock();
    try {
      held.add(batch);
      heldBytes += batch.bytes();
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

  /** Takes the batch that may be delivered now, if any. The caller must then deliver it. */
  private @Nullable ResultBatch claimNext() {
    ResultBatch first = held.peek();
    delivering = first != null && (!ordered || abandoned || first.firstSequence() == nextSequence);
    return delivering ? held.remove() : null;
  }

  private void deliver(ResultBatch batch) {
    toSink(
        () -> {
          beforeSink.accept(batch);
          if (!sinkFailed) {
            batch.delivery.deliver();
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
    stopRequest.fail(cause);
    stopRequest.abort();
  }

  /** Gives up the order, because a worker has died and its batch will never come. */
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
