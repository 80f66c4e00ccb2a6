package org.polarflip.zmq;

import java.util.function.Consumer;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/** How to set a socket up, kept so that a broken one can be replaced by its like. */
record SocketPlan(
    SocketType type,
    boolean bound,
    Security security,
    Consumer<ZMQ.Socket> tune,
    Consumer<String> log) {
  private static final int LINGER_MILLIS = 2000;

  /** About one connect in a hundred stalls in JeroMQ until this timer ends it. */
  private static final int NEAR_HANDSHAKE_MILLIS = 400;

  /** Room for a slow link's round trips; the timer covers only the greeting. */
  private static final int FAR_HANDSHAKE_MILLIS = 1500;

  private static final int ACCEPT_HANDSHAKE_MILLIS = 10_000;

  /** JeroMQ misses a frozen peer unless the timeout is well below the interval. */
  static final int HEARTBEAT_MILLIS = 3000;

  private static final int HEARTBEAT_TIMEOUT_MILLIS = 2000;

  /** A socket that only sends gets nothing but subscriptions and handshakes. */
  private static final int MAX_COMMAND_BYTES = 1 << 16;

  boolean receives() {
    return type != SocketType.PUB && type != SocketType.XPUB && type != SocketType.PUSH;
  }

  /** A sender must not ping: a subscriber that is merely slow would be cut off. */
  boolean hasHeartbeat() {
    return type == SocketType.SUB || type == SocketType.PULL || type == SocketType.DEALER;
  }

  /** A socket with its options, not yet bound or connected. */
  ZMQ.Socket create(ZMQ.Context context, Endpoint endpoint, Backlog backlog) {
    ZMQ.Socket socket = context.socket(type);
    socket.setLinger(hasHeartbeat() ? 0 : LINGER_MILLIS);
    socket.setIPv6(endpoint.isIpv6());
    socket.setTCPKeepAlive(1);
    socket.setHandshakeIvl(
        bound
            ? ACCEPT_HANDSHAKE_MILLIS
            : endpoint.isLoopback() ? NEAR_HANDSHAKE_MILLIS : FAR_HANDSHAKE_MILLIS);
    socket.setMaxMsgSize(receives() ? OpenSocket.MAX_MESSAGE_BYTES : MAX_COMMAND_BYTES);
    if (receives()) {
      socket.setMsgAllocator(backlog);
    }
    if (hasHeartbeat()) {
      socket.setHeartbeatIvl(HEARTBEAT_MILLIS);
      socket.setHeartbeatTimeout(HEARTBEAT_TIMEOUT_MILLIS);
    }
    encrypt(context, socket);
    tune.accept(socket);
    return socket;
  }

  private void encrypt(ZMQ.Context context, ZMQ.Socket socket) {
    CurveKey.Pair own = security.own();
    CurveKey server = security.server();
    if (own == null || !security.encrypts(bound)) {
      return;
    }
    if (bound) {
      Gatekeeper.start(context, security.allowed(), log);
      socket.setZapDomain("polarflip");
      socket.setCurveServer(true);
    } else if (server != null) {
      socket.setCurveServerKey(server.bytes());
    }
    socket.setCurvePublicKey(own.publicKey().bytes());
    socket.setCurveSecretKey(own.secretKey().bytes());
  }
}
