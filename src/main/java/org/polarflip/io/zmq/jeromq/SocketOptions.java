package org.polarflip.io.zmq.jeromq;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * How to set a socket up, kept so that a broken one can be replaced by its like.
 *
 * @param detector for a listening input whose senders may be of any type
 */
public record SocketOptions(
    SocketType type,
    boolean bound,
    Security security,
    Consumer<ZMQ.Socket> tune,
    Consumer<String> log,
    LongSupplier clock,
    @Nullable SenderDetector detector) {
  private static final int LINGER_MILLIS = 2000;

  /** About one connect in a hundred stalls in JeroMQ until this timer ends it. */
  private static final int NEAR_HANDSHAKE_MILLIS = 400;

  /** Room for a slow link's round trips; the timer covers only the greeting. */
  private static final int FAR_HANDSHAKE_MILLIS = 1500;

  static final int ACCEPT_HANDSHAKE_MILLIS = 10_000;

  private static final int HEARTBEAT_MILLIS = 2000;

  /** A peer that is silent for so long, although it was asked, is frozen or out of reach. */
  static final int SILENT_SECONDS = 5;

  /** A PUSH or REP sender that wakes up again has lost nothing, unless we have hung up. */
  private static final int HELD_SENDER_SECONDS = 60;

  /** The kernel finds a peer's dead machine in a minute, however long either program stalls. */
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
   * Whether a live peer is sure to be heard. A sender must not ping: a subscriber that is merely
   * slow would be cut off. {@link Heartbeats} cannot encrypt, and JeroMQ's pings can lose data,
   * which only a subscriber can afford.
   */
  boolean hasHeartbeat() {
    return isEncrypted() ? type == SocketType.SUB : isInput();
  }

  /** How long a silent peer keeps its connection. */
  int patienceSeconds() {
    return type == SocketType.SUB ? SILENT_SECONDS : HELD_SENDER_SECONDS;
  }

  /** A socket with its options, not yet bound or connected. */
  ZMQ.Socket create(ZMQ.Context context, Endpoint endpoint, ReceiveLimit backlog) {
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
      socket.setMsgAllocator(backlog);
      socket.setSelfAddressPropertyName(DisconnectTracker.OWN_ADDRESS);
    }
    if (hasHeartbeat() && isEncrypted()) {
      socket.setHeartbeatIvl(HEARTBEAT_MILLIS);
      socket.setHeartbeatTimeout(0); // None: it would run on while we stall.
    }
    security.applyTo(socket, context, bound, log);
    tune.accept(socket);
    return socket;
  }
}
