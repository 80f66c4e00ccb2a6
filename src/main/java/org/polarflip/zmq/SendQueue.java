package org.polarflip.zmq;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Messages on their way to the thread that owns a socket, bounded in bytes. Thread-safe. */
final class SendQueue {
  private static final long MAX_BYTES = 4 << 20;
  private static final int OVERHEAD_BYTES = 64;

  /** Bytes at the start of an array, which belongs to whoever holds this. */
  @SuppressWarnings("ArrayRecordComponent")
  record Load(boolean isStatistics, byte[] array, int size) {}

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final List<Load> loads = new ArrayList<>();
  private long bytes;
  private long takenBytes;
  private boolean closed;
  private volatile @Nullable Throwable failure;

  /** Adds it, and then waits while the queue is full, so that no more are made meanwhile. */
  void put(Load load) throws IOException {
    lock.lock();
    try {
      throwIfFailed();
      loads.add(load);
      bytes += OVERHEAD_BYTES + load.array().length;
      changed.signalAll();
      while (bytes > MAX_BYTES && failure == null) {
        changed.awaitUninterruptibly();
      }
    } finally {
      lock.unlock();
    }
  }

  /**
   * Waits for messages and moves them all; false once the queue is closed and empty. They take up
   * room until the next call.
   */
  boolean takeAll(List<Load> into) {
    lock.lock();
    try {
      bytes -= takenBytes;
      changed.signalAll();
      while (loads.isEmpty() && !closed) {
        changed.awaitUninterruptibly();
      }
      for (int i = 0; i < loads.size(); i++) {
        into.add(loads.get(i));
      }
      loads.clear();
      takenBytes = bytes;
      return !into.isEmpty();
    } finally {
      lock.unlock();
    }
  }

  void close() {
    lock.lock();
    try {
      closed = true;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }

  /** The owner can send no more. */
  void fail(Throwable cause) {
    failure = cause;
    close();
  }

  void throwIfFailed() throws IOException {
    Throwable cause = failure;
    if (cause != null) {
      throw new IOException("publishing failed: " + cause, cause);
    }
  }
}
