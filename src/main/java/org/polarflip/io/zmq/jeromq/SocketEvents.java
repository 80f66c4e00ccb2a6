package org.polarflip.io.zmq.jeromq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.zmq.jeromq.DisconnectTracker.Cause;
import org.zeromq.ZMQ;
import zmq.SocketBase;
import zmq.ZError;

/** What the I/O thread has seen of one socket's connections. The socket's owner reads it. */
final class SocketEvents {
  /**
   * A peer that hangs up this soon after its greeting is taken to have refused the handshake. A
   * round figure.
   */
  private static final long REFUSAL_NANOS = 1_000_000_000L;

  private static final Integer ZMTP_3 = 3;

  private static final int EVENTS =
      ZMQ.EVENT_ACCEPTED
          | ZMQ.EVENT_CONNECTED
          | ZMQ.EVENT_HANDSHAKE_PROTOCOL
          | ZMQ.EVENT_DISCONNECTED
          | ZMQ.EVENT_CONNECT_RETRIED;

  final Heartbeats heartbeats;
  final ReceiveLimit receiveLimit;
  final DisconnectTracker disconnectTracker = new DisconnectTracker();
  final AtomicInteger peers = new AtomicInteger();
  final AtomicInteger greetings = new AtomicInteger();
  final AtomicInteger disconnects = new AtomicInteger();
  final AtomicInteger briefConnections = new AtomicInteger();
  final AtomicInteger oversized = new AtomicInteger();

  private final @Nullable SenderDetector detector;
  private final boolean bound;
  private final LongSupplier clock;
  private volatile long changedNanos;
  private long greetedNanos;
  private volatile boolean retrying = true;
  private volatile @Nullable Throwable failure;

  SocketEvents(SocketOptions options) {
    detector = options.detector();
    bound = options.bound();
    clock = options.clock();
    changedNanos = clock.getAsLong();
    greetedNanos = changedNanos - REFUSAL_NANOS;
    heartbeats = new Heartbeats(options.isEncrypted(), clock);
    receiveLimit = new ReceiveLimit(heartbeats, options.isEncrypted());
  }

  /**
   * Catches the exceptions of the I/O thread, which JeroMQ would only print. Call it before the
   * context has a socket.
   */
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
    socket.setEventHook(event -> note(event, socket), EVENTS);
  }

  private void note(zmq.ZMQ.Event event, SocketBase socket) {
    switch (event.event) {
      case ZMQ.EVENT_CONNECT_RETRIED -> retrying = true;
      case ZMQ.EVENT_CONNECTED -> heartbeats.opened((SocketChannel) event.arg);
      case ZMQ.EVENT_ACCEPTED -> accepted((SocketChannel) event.arg);
      case ZMQ.EVENT_HANDSHAKE_PROTOCOL -> greeted(event.arg);
      default -> disconnected(socket, (SocketChannel) event.arg);
    }
  }

  private void accepted(SocketChannel channel) {
    if (detector == null || detector.admits(channel)) {
      heartbeats.opened(channel);
      changedNanos = clock.getAsLong();
      peers.incrementAndGet();
    }
  }

  private void greeted(Object version) {
    heartbeats.greeted(ZMTP_3.equals(version));
    changedNanos = clock.getAsLong();
    greetedNanos = changedNanos;
    greetings.incrementAndGet();
    if (!bound) {
      peers.set(1);
    }
  }

  private void disconnected(SocketBase socket, SocketChannel channel) {
    if (detector != null && !heartbeats.has(channel)) {
      return; // It was only asked for its type.
    }
    long now = clock.getAsLong();
    // The event names no cause, but this is the thread that met it, and errno is the thread's own.
    boolean tooLarge = socket.errno.is(ZError.EMSGSIZE);
    if (tooLarge) {
      socket.errno.set(0);
      oversized.incrementAndGet();
    } else if (peers.get() > 0 && now - changedNanos < REFUSAL_NANOS) {
      briefConnections.incrementAndGet();
    }
    Cause cause = tooLarge ? Cause.UNFINISHED : causeOf(channel);
    if (receiveLimit.takeUnfinished() && !tooLarge) {
      // With several peers, the unfinished message may be another's.
      cause = heartbeats.count() == 1 ? Cause.UNFINISHED : Cause.BROKEN;
    }
    heartbeats.closed(channel);
    if (detector != null && heartbeats.count() == 0) {
      detector.lastPeerLeft();
    }
    disconnectTracker.ended(
        channel.socket(), cause, greetings.get(), now - greetedNanos < REFUSAL_NANOS);
    changedNanos = now;
    retrying = bound;
    peers.updateAndGet(count -> Math.max(0, count - 1));
    disconnects.incrementAndGet();
  }

  /**
   * JeroMQ closes the channel only after the event, so a read still shows how the connection ended.
   */
  private static Cause causeOf(SocketChannel channel) {
    try {
      return channel.read(ByteBuffer.allocate(1)) < 0 ? Cause.CLOSED : Cause.BROKEN;
    } catch (IOException reset) {
      return Cause.BROKEN;
    }
  }

  /** How long it is since a peer came or went. */
  long steadyNanos() {
    return clock.getAsLong() - changedNanos;
  }

  /** False once a connecting socket has met a protocol error, after which ZeroMQ gives up. */
  boolean isRetrying() {
    return retrying || peers.get() > 0;
  }

  @Nullable Throwable failure() {
    return failure;
  }
}
