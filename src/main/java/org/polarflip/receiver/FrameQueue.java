package org.polarflip.receiver;

import java.util.ArrayDeque;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.BufferPool;

/**
 * The bounded queue between the source and the workers. It numbers the frames, and gives each
 * worker consecutive ones, so that the {@link ReorderBuffer} can restore the order batch by batch.
 * It holds copies, so that nothing that a source does later can reach a decoder. One thread at a
 * time may add; all else is thread-safe.
 */
final class FrameQueue {
  /** What happens to a frame that finds the queue full. */
  enum WhenFull {
    /** The oldest frame is dropped to make room. */
    SHED_OLDEST,
    /** The caller waits for room. */
    WAIT,
    /** It is taken all the same. The caller is a worker, which reads only until it has a batch. */
    ADMIT
  }

  /** A round bound, half of what a {@link DecoderCache} keeps. */
  private static final int MAX_LINKS_IN_BATCH = 32;

  /** As long as a source may wait in one poll, so that a stop is noticed as soon. */
  private static final long METADATA_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final HeapLimits limits;
  private final WhenFull whenFull;
  private final LargeMetadata largeMetadata;
  private final LongSupplier clock;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition hasWork = lock.newCondition();
  private final Condition hasRoom = lock.newCondition();
  private final ArrayDeque<QueuedFrame> waiting = new ArrayDeque<>();
  private final QueuedFramePool pool;
  private ResultBatch shed = new ResultBatch();
  private long waitingBytes;

  private long admitted;

  /**
   * The buffer for the next frame. The adding thread takes it from the pool in advance, and so
   * copies outside the lock and takes the lock only once for each frame.
   */
  private QueuedFrame next;

  /** The heap taken by the metadata of all frames between this queue and the sink. */
  private final AtomicLong metadataBytes = new AtomicLong();

  private boolean closed;

  // Decoders read these between passes, without the lock. They are written only when they change.
  private volatile boolean occupied;
  private volatile int quartersFull;
  private volatile long oldestNanos;

  FrameQueue(
      Link defaultLink,
      HeapLimits limits,
      WhenFull whenFull,
      LargeMetadata largeMetadata,
      LongSupplier clock) {
    this.pool = new QueuedFramePool(defaultLink, limits.queueBytes() + limits.batchBytes());
    this.next = pool.take(defaultLink.scheme().frameLength());
    this.largeMetadata = largeMetadata;
    this.limits = limits;
    this.whenFull = whenFull;
    this.clock = clock;
  }

  /** Whether the input is live. Live input cannot wait, so frames are dropped under overload. */
  boolean sheds() {
    return whenFull == WhenFull.SHED_OLDEST;
  }

  /**
   * Waits briefly while the frames in the receiver hold too much metadata. Metadata stays until a
   * result is delivered, and every sink copies it, so frames with very much of it go through one at
   * a time.
   *
   * @return whether more input may be read
   */
  boolean awaitRoomForMetadata() {
    if (!holdsTooMuchMetadata()) {
      return true;
    }
    lock.lock();
    try {
      long nanos = METADATA_WAIT_NANOS;
      while (holdsTooMuchMetadata() && nanos > 0) {
        nanos = hasRoom.awaitNanos(nanos);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      lock.unlock();
    }
    return !holdsTooMuchMetadata();
  }

  private boolean holdsTooMuchMetadata() {
    return metadataBytes.get() > limits.metadataBytes();
  }

  /** Stops counting the metadata of results that the sink has received, or has failed on. */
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
    Map<String, Object> metadata = largeMetadata.whatFits(frame.metadata(), ownMetadata);
    if (next.capacity() != BufferPool.capacityFor(frame.length())) {
      exchangeNext(frame.length());
    }
    QueuedFrame queued = next;
    queued.fill(frame, link, nowNanos, metadata, ownMetadata);
    lock.lock();
    try {
      makeRoom(nowNanos);
      next = pool.take(frame.length());
      queued.number(admitted++);
      if (ownMetadata > 0) {
        metadataBytes.addAndGet(ownMetadata);
      }
      waiting.add(queued);
      waitingBytes += queued.bytes();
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
      QueuedFrame wrongSize = next;
      next = pool.take(length);
      pool.giveBack(wrongSize);
    } finally {
      lock.unlock();
    }
  }

  /** Takes back the buffers of a batch whose frames have their results. */
  void recycle(WorkerBatch batch) {
    lock.lock();
    try {
      for (int i = batch.frames.size() - 1; i >= 0; i--) {
        pool.giveBack(batch.frames.get(i));
      }
      batch.clear();
    } finally {
      lock.unlock();
    }
  }

  private void makeRoom(long nowNanos) {
    while (whenFull != WhenFull.ADMIT && isFull()) {
      // A shed frame still gets a result. If even those pile up, the sink has stalled, so wait.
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
    pool.giveBack(oldest);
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
    while (!waiting.isEmpty() && now - waiting.element().arrivalNanos() >= maxWaitNanos) {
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
        && batch.frames.size() < perLink * Math.max(1, batch.links.size())
        && batch.links.size() < MAX_LINKS_IN_BATCH
        && bytes < limits.batchBytes()) {
      QueuedFrame queued = removeOldest();
      bytes += queued.bytes();
      batch.add(queued);
    }
  }

  /** Updates the volatile fields from which {@link BatchDeadline} learns how full the queue is. */
  private void publishPressure() {
    QueuedFrame oldest = waiting.peek();
    if (oldest != null && oldest.arrivalNanos() != oldestNanos) {
      oldestNanos = oldest.arrivalNanos();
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
          || (holdsTooMuchMetadata() && !waiting.isEmpty());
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

  /** The frames that have been added so far. */
  long admitted() {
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
