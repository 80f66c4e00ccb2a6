package org.polarflip.io.zmq.config;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * Which sockets are encrypted with CURVE. The end that binds is always the server.
 *
 * @param own our keys; null if nothing is encrypted
 * @param allowed the clients that bound sockets admit; if empty, those sockets are not encrypted
 * @param server whom connecting sockets expect; if null, those sockets are not encrypted
 */
public record Security(
    CurveKey.@Nullable Pair own, Set<CurveKey> allowed, @Nullable CurveKey server) {
  public static final Security NONE = new Security(null, Set.of(), null);

  public Security {
    allowed = Set.copyOf(allowed);
    if (own == null && (server != null || !allowed.isEmpty())) {
      throw new IllegalArgumentException("CURVE needs our own keys");
    }
  }

  public boolean encrypts(boolean bound) {
    return bound ? !allowed.isEmpty() : server != null;
  }

  /** Sets a new socket up for CURVE, if it is one of those that are encrypted. */
  public void applyTo(ZMQ.Socket socket, ZMQ.Context context, boolean bound, Consumer<String> log) {
    if (own == null || !encrypts(bound)) {
      return;
    }
    if (bound) {
      ZapHandler.start(context, allowed, log);
      socket.setZapDomain("polarflip");
      socket.setCurveServer(true);
    } else if (server != null) {
      socket.setCurveServerKey(server.bytes());
    }
    socket.setCurvePublicKey(own.publicKey().bytes());
    socket.setCurveSecretKey(own.secretKey().bytes());
  }
}
