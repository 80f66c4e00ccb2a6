package org.polarflip.zmq;

import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;
import zmq.SocketBase;
import zmq.ZError;

/** What the I/O thread has seen of one socket's connections. The socket's owner reads it. */
final class SocketEvents {
  /** A peer that ends the connection this soon after its greeting has refused the handshake. */
  private static final long REFUSAL_NANOS = 1_000_000_000L;

  private static final int EVENTS =
      ZMQ.EVENT_ACCEPTED
          | ZMQ.EVENT_HANDSHAKE_PROTOCOL
          | ZMQ.EVENT_DISCONNECTED
          | ZMQ.EVENT_CONNECT_RETRIED;

  final AtomicInteger peers = new AtomicInteger();
  final AtomicInteger greetings = new AtomicInteger();
  final AtomicInteger disconnects = new AtomicInteger();
  final AtomicInteger briefConnections = new AtomicInteger();
  final AtomicInteger oversized = new AtomicInteger();

  private final boolean bound;
  private volatile long changedNanos = System.nanoTime();
  private volatile boolean retrying = true;
  private volatile @Nullable Throwable failure;

  SocketEvents(boolean bound) {
    this.bound = bound;
  }

  /** Call before the context has a socket. JeroMQ would only print these and carry on, deaf. */
  void watch(ZMQ.Context context) {
    Thread.UncaughtExceptionHandler handler =
        (thread, error) -> {
          // These two come from a harmless race with a closing connection.
          if (!(error instanceof CancelledKeyException
              || error instanceof ClosedChannelException)) {
            failure = error;
          }
        };
    context.setUncaughtExceptionHandler(handler);
    context.setNotificationExceptionHandler(handler);
  }

  void watch(SocketBase socket) {
    socket.setEventHook(event -> note(event.event, socket), EVENTS);
  }

  private void note(int event, SocketBase socket) {
    long now = System.nanoTime();
    if (event == ZMQ.EVENT_CONNECT_RETRIED) {
      retrying = true;
      return;
    }
    if (event == ZMQ.EVENT_ACCEPTED) {
      peers.incrementAndGet();
    } else if (event == ZMQ.EVENT_HANDSHAKE_PROTOCOL) {
      greetings.incrementAndGet();
      if (!bound) {
        peers.set(1);
      }
    } else {
      disconnected(socket, now);
    }
    changedNanos = now;
  }

  private void disconnected(SocketBase socket, long now) {
    // The event names no cause, but this is the thread that met it, and errno is the thread's own.
    if (socket.errno.is(ZError.EMSGSIZE)) {
      socket.errno.set(0);
      oversized.incrementAndGet();
    } else if (peers.get() > 0 && now - changedNanos < REFUSAL_NANOS) {
      briefConnections.incrementAndGet();
    }
    peers.updateAndGet(count -> Math.max(0, count - 1));
    disconnects.incrementAndGet();
    changedNanos = now;
    retrying = bound;
  }

  /** How long it is since a peer came or went. */
  long steadyNanos() {
    return System.nanoTime() - changedNanos;
  }

  /** False once a connecting socket has met a protocol error, after which ZeroMQ gives up. */
  boolean isRetrying() {
    return retrying || peers.get() > 0;
  }

  @Nullable Throwable failure() {
    return failure;
  }
}
