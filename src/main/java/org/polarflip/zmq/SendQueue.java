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

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final List<byte[][]> messages = new ArrayList<>();
  private long bytes;
  private long takenBytes;
  private boolean closed;
  private volatile @Nullable Throwable failure;

  /** Adds them, and then waits while the queue is full, so that no more are made meanwhile. */
  void put(List<byte[][]> more) throws IOException {
    lock.lock();
    try {
      throwIfFailed();
      for (byte[][] message : more) {
        messages.add(message);
        bytes += OVERHEAD_BYTES + message[message.length - 1].length;
      }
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
  boolean takeAll(List<byte[][]> into) {
    lock.lock();
    try {
      bytes -= takenBytes;
      changed.signalAll();
      while (messages.isEmpty() && !closed) {
        changed.awaitUninterruptibly();
      }
      into.addAll(messages);
      messages.clear();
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
