package org.polarflip.receiver;

import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.polarflip.Internal;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.BufferPool;

/**
 * The bounded queue between the source and the workers. It numbers the frames, and hands them out
 * in unbroken runs, so that order can be restored run by run. It holds copies, so that nothing that
 * a source does later can reach a decoder. One thread at a time may add; all else is thread-safe.
 */
@Internal
public final class FrameQueue {
  /** What happens to a frame that finds the queue full. */
  enum WhenFull {
    SHED_OLDEST,
    WAIT,
    /** The caller is a worker, which reads only until it has a batch. */
    ADMIT
  }

  private static final int MAX_LINKS_IN_BATCH = 32;

  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final HeapLimits limits;
  private final WhenFull whenFull;
  private final LargeMetadata bulk;
  private final LongSupplier clock;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition hasWork = lock.newCondition();
  private final Condition hasRoom = lock.newCondition();
  private final ArrayDeque<QueuedFrame> waiting = new ArrayDeque<>();
  private final QueuedFramePool stock;
  private ResultBatch shed = new ResultBatch();
  private long waitingBytes;

  private long admitted;

  /** Taken ahead by the thread that adds, so that a frame costs it the lock only once. */
  private QueuedFrame next;

  /** Of all frames from here to the sink. */
  private final AtomicLong metadataBytes = new AtomicLong();

  private boolean closed;

  // Decoders read these between passes, without the lock. They are written only when they change.
  private volatile boolean occupied;
  private volatile int quartersFull;
  private volatile long oldestNanos;

  FrameQueue(
      Link main, HeapLimits limits, WhenFull whenFull, LargeMetadata bulk, LongSupplier clock) {
    this.stock = new QueuedFramePool(main, limits.queueBytes() + limits.batchBytes());
    this.next = stock.take(main.scheme().frameLength());
    this.bulk = bulk;
    this.limits = limits;
    this.whenFull = whenFull;
    this.clock = clock;
  }

  /** Whether the input is live: it cannot wait, so frames give way. */
  boolean sheds() {
    return whenFull == WhenFull.SHED_OLDEST;
  }

  /**
   * Metadata stays to the end, and every sink makes its copy of it. So a frame with much of it goes
   * through alone: this waits a moment for such frames to leave, and is false if they have not.
   */
  boolean awaitRoomForMetadata() {
    if (!isHeavy()) {
      return true;
    }
    lock.lock();
    try {
      long nanos = PAUSE_NANOS;
      while (isHeavy() && nanos > 0) {
        nanos = hasRoom.awaitNanos(nanos);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      lock.unlock();
    }
    return !isHeavy();
  }

  private boolean isHeavy() {
    return metadataBytes.get() > limits.metadataBytes();
  }

  /** The sink has had these, or has failed. */
  void delivered(ResultBatch results) {
    long bytes = results.metadataBytes();
    if (bytes > 0 && metadataBytes.getAndAdd(-bytes) > limits.metadataBytes()) {
      lock.lock();
      try {
        hasRoom.signal();
      } finally {
        lock.unlock();
      }
    }
  }

  void add(SoftFrame frame, Link link) {
    long nowNanos = clock.getAsLong();
    long ownMetadata = HeapEstimates.ofMetadata(frame.metadata());
    Map<String, Object> metadata = bulk.bearable(frame.metadata(), ownMetadata);
    if (next.capacity() != BufferPool.capacityFor(frame.length())) {
      exchangeNext(frame.length());
    }
    QueuedFrame arrival = next;
    arrival.fill(frame, link, nowNanos, metadata, ownMetadata);
    lock.lock();
    try {
      makeRoom(nowNanos);
      next = stock.take(frame.length());
      arrival.number(admitted++);
      if (ownMetadata > 0) {
        metadataBytes.addAndGet(ownMetadata);
      }
      waiting.add(arrival);
      waitingBytes += arrival.bytes();
      publishPressure();
      if (waiting.size() == 1) {
        hasWork.signal();
      }
    } finally {
      lock.unlock();
    }
  }

  private void exchangeNext(int length) {
    lock.lock();
    try {
      QueuedFrame unfit = next;
      next = stock.take(length);
      stock.giveBack(unfit);
    } finally {
      lock.unlock();
    }
  }

  /** The batch's frames have their results, so their values may be overwritten. */
  void recycle(WorkerBatch batch) {
    lock.lock();
    try {
      for (int i = batch.arrivals.size() - 1; i >= 0; i--) {
        stock.giveBack(batch.arrivals.get(i));
      }
      batch.clear();
    } finally {
      lock.unlock();
    }
  }

  private void makeRoom(long nowNanos) {
    while (whenFull != WhenFull.ADMIT && isFull()) {
      // A shed frame still owes a result. If even those pile up, the sink has stalled.
      if (whenFull == WhenFull.SHED_OLDEST && shed.bytes() < limits.resultBytes()) {
        shedOldest(nowNanos);
      } else {
        hasRoom.awaitUninterruptibly();
      }
    }
  }

  private boolean isFull() {
    return waiting.size() >= limits.queueFrames() || waitingBytes >= limits.queueBytes();
  }

  private void shedOldest(long nowNanos) {
    QueuedFrame oldest = removeOldest();
    shed.append(FrameResult.dropped(oldest, nowNanos));
    stock.giveBack(oldest);
  }

  private QueuedFrame removeOldest() {
    QueuedFrame oldest = waiting.remove();
    waitingBytes -= oldest.bytes();
    return oldest;
  }

  /**
   * Waits for one frame, and takes what is there, up to {@code perLink} for each link among them.
   *
   * @param maxWaitNanos frames that have waited this long are shed; 0 for no limit
   * @return false when the queue is closed and empty
   */
  boolean take(WorkerBatch batch, int perLink, long maxWaitNanos) {
    lock.lock();
    try {
      while (waiting.isEmpty() && shed.isEmpty()) {
        if (closed) {
          return false;
        }
        hasWork.awaitUninterruptibly();
      }
      if (maxWaitNanos > 0) {
        shedExpired(maxWaitNanos);
      }
      fill(batch, perLink);
      publishPressure();
      hasRoom.signal();
      if (!waiting.isEmpty()) {
        hasWork.signal();
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  private void shedExpired(long maxWaitNanos) {
    long now = clock.getAsLong();
    while (!waiting.isEmpty() && now - waiting.element().nanos() >= maxWaitNanos) {
      shedOldest(now);
    }
  }

  private void fill(WorkerBatch batch, int perLink) {
    if (!shed.isEmpty()) {
      ResultBatch empty = batch.results;
      batch.results = shed;
      shed = empty;
    }
    long bytes = 0;
    while (!waiting.isEmpty()
        && batch.arrivals.size() < perLink * Math.max(1, batch.links.size())
        && batch.links.size() < MAX_LINKS_IN_BATCH
        && bytes < limits.batchBytes()) {
      QueuedFrame arrival = removeOldest();
      bytes += arrival.bytes();
      batch.add(arrival);
    }
  }

  private void publishPressure() {
    QueuedFrame oldest = waiting.peek();
    if (oldest != null && oldest.nanos() != oldestNanos) {
      oldestNanos = oldest.nanos();
    }
    if (occupied != (oldest != null)) {
      occupied = oldest != null;
    }
    int quarters = holdsMoreThan(2) ? 2 : holdsMoreThan(4) ? 1 : 0;
    if (quartersFull != quarters) {
      quartersFull = quarters;
    }
  }

  private boolean holdsMoreThan(long parts) {
    return parts * waiting.size() > limits.queueFrames()
        || parts * waitingBytes > limits.queueBytes();
  }

  /** 2 if more than half of the room is used, 1 if more than a quarter is, and else 0. */
  int quartersFull() {
    return quartersFull;
  }

  /** How long the oldest frame has waited; 0 if there is none. */
  long longestWaitNanos(long nowNanos) {
    return occupied ? nowNanos - oldestNanos : 0;
  }

  /** Whether a batch of that many frames, or as many as memory allows, is ready. */
  boolean holdsBatch(int frames) {
    lock.lock();
    try {
      return waiting.size() >= frames
          || waitingBytes >= limits.batchBytes()
          || isFull()
          || (isHeavy() && !waiting.isEmpty());
    } finally {
      lock.unlock();
    }
  }

  int depth() {
    lock.lock();
    try {
      return waiting.size();
    } finally {
      lock.unlock();
    }
  }

  public long admitted() {
    lock.lock();
    try {
      return admitted;
    } finally {
      lock.unlock();
    }
  }

  /** No more frames will come. */
  void close() {
    lock.lock();
    try {
      closed = true;
      hasWork.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
