package org.polarflip.io.zmq.jeromq;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * How to set a socket up. It is kept so that a broken socket can be replaced by an equal one.
 *
 * @param tune sets the caller's own options, after the defaults
 * @param detector only for a listening input whose senders may be of any type
 */
public record SocketOptions(
    SocketType type,
    boolean bound,
    Security security,
    Consumer<ZMQ.Socket> tune,
    Consumer<String> log,
    LongSupplier clock,
    @Nullable SenderDetector detector) {
  /** How long a closing socket goes on sending. In a trial, 0 lost messages and 2 s lost none. */
  private static final int LINGER_MILLIS = 2000;

  /**
   * About one connect in a hundred stalls in JeroMQ until the handshake timer ends it, so on
   * loopback the timer is short. In a trial at 300 ms, every stall healed within 0.51 s.
   */
  private static final int NEAR_HANDSHAKE_MILLIS = 400;

  /** The same timer for other hosts. It is a guess at room for a slow link's round trips. */
  private static final int FAR_HANDSHAKE_MILLIS = 1500;

  /**
   * The same timer at the end that listens, where it only clears out silent peers. A round figure.
   */
  static final int ACCEPT_HANDSHAKE_MILLIS = 10_000;

  /** The interval of JeroMQ's own heartbeats, which only an encrypted subscriber uses. */
  private static final int HEARTBEAT_MILLIS = 2000;

  /**
   * A peer that is silent this long, although it was asked, is taken to be frozen or out of reach.
   * A round figure.
   */
  static final int SILENT_SECONDS = 5;

  /**
   * The silence after which we hang up on a PUSH or REP sender. It is long, because such a sender
   * loses nothing by a stall as long as its connection stands.
   */
  private static final int HELD_SENDER_SECONDS = 60;

  /**
   * TCP keep-alive: the first probe after 10 s and five probes 10 s apart, so the kernel detects a
   * dead machine in a minute, however long either program stalls.
   */
  private static final int KEEP_ALIVE_SECONDS = 10;

  private static final int KEEP_ALIVE_PROBES = 5;

  /** A socket that only sends gets nothing but subscriptions and handshakes. */
  private static final int MAX_COMMAND_BYTES = 1 << 16;

  boolean receives() {
    return type != SocketType.PUB && type != SocketType.XPUB && type != SocketType.PUSH;
  }

  boolean isInput() {
    return type == SocketType.SUB || type == SocketType.PULL || type == SocketType.DEALER;
  }

  boolean isEncrypted() {
    return security.encrypts(bound);
  }

  /**
   * Whether this socket sends heartbeats, so that silence means a dead peer. A socket that sends
   * data does not, since it would cut off a subscriber that is merely slow. {@link Heartbeats}
   * cannot encrypt, and JeroMQ's own can lose data, so under CURVE only a subscriber has them.
   */
  boolean hasHeartbeat() {
    return isEncrypted() ? type == SocketType.SUB : isInput();
  }

  /** How long a silent peer keeps its connection. */
  int patienceSeconds() {
    return type == SocketType.SUB ? SILENT_SECONDS : HELD_SENDER_SECONDS;
  }

  /** A socket with its options, not yet bound or connected. */
  ZMQ.Socket create(ZMQ.Context context, Endpoint endpoint, ReceiveLimit receiveLimit) {
    ZMQ.Socket socket = context.socket(type);
    socket.setLinger(isInput() ? 0 : LINGER_MILLIS);
    socket.setIPv6(endpoint.isIpv6());
    socket.setTCPKeepAlive(1);
    socket.setTCPKeepAliveIdle(KEEP_ALIVE_SECONDS);
    socket.setTCPKeepAliveInterval(KEEP_ALIVE_SECONDS);
    socket.setTCPKeepAliveCount(KEEP_ALIVE_PROBES);
    socket.setHandshakeIvl(
        bound
            ? ACCEPT_HANDSHAKE_MILLIS
            : endpoint.isLoopback() ? NEAR_HANDSHAKE_MILLIS : FAR_HANDSHAKE_MILLIS);
    socket.setMaxMsgSize(receives() ? ReopeningSocket.MAX_MESSAGE_BYTES : MAX_COMMAND_BYTES);
    if (receives()) {
      socket.setMsgAllocator(receiveLimit);
      socket.setSelfAddressPropertyName(DisconnectTracker.OWN_ADDRESS);
    }
    if (hasHeartbeat() && isEncrypted()) {
      socket.setHeartbeatIvl(HEARTBEAT_MILLIS);
      // JeroMQ's timeout would run on while we hold a sender back, so an IdleTimer does its job.
      socket.setHeartbeatTimeout(0);
    }
    security.applyTo(socket, context, bound, log);
    tune.accept(socket);
    return socket;
  }
}
