package org.polarflip.zmq;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import zmq.Msg;
import zmq.msg.MsgAllocator;

/**
 * Bounds the bytes that wait in a socket. ZeroMQ's own limits count whole messages and the size of
 * one part, so a thousand large messages, or one of endless parts, would fill the heap.
 */
final class Backlog implements MsgAllocator {
  /** Past this, the I/O thread reads nothing more until the socket's owner has caught up. */
  static final long MAX_BYTES = OpenSocket.MAX_MESSAGE_BYTES + (1 << 20);

  private static final int PART_OVERHEAD = 256;

  /** What CURVE adds to a part on the wire. */
  private static final int BOX_BYTES = 33;

  /** Heartbeats are charged but never received, so each idle moment forgives a few. */
  private static final int FORGIVEN_BYTES = 4 * PART_OVERHEAD;

  private static final long PAUSE_NANOS = 200_000;

  private final AtomicLong bytes = new AtomicLong();
  private volatile boolean heard;
  private volatile boolean stalled;
  private volatile boolean released;

  /** Called on the I/O thread. */
  @Override
  public Msg allocate(int size) {
    if (size < 0) {
      throw new IllegalArgumentException("a peer sent a negative length");
    }
    heard = true;
    while (bytes.get() > MAX_BYTES) {
      if (released) {
        throw new IllegalStateException("the socket is closed");
      }
      stalled = true;
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    stalled = false;
    bytes.addAndGet((long) size + PART_OVERHEAD);
    return new Msg(size);
  }

  void received(int size) {
    refund((long) size + PART_OVERHEAD + BOX_BYTES);
  }

  /** Whether the limit is reached. If no whole message waits, then one message fills it alone. */
  boolean isFull() {
    return stalled && bytes.get() > MAX_BYTES;
  }

  /** No whole message waits; if a connection has ended, what it left unfinished is gone too. */
  void idle(boolean afterDisconnect) {
    refund(afterDisconnect ? Long.MAX_VALUE : FORGIVEN_BYTES);
  }

  /** Whether anything has come, if only a heartbeat, since the last call. */
  boolean takeHeard() {
    boolean result = heard;
    if (result) {
      heard = false;
    }
    return result;
  }

  void release() {
    released = true;
  }

  private void refund(long amount) {
    long now;
    do {
      now = bytes.get();
    } while (!bytes.compareAndSet(now, Math.max(0, now - amount)));
  }
}
