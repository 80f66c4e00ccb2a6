package org.polarflip.io.zmq;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.io.zmq.jeromq.SenderDetector;
import org.polarflip.io.zmq.jeromq.SocketOptions;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Opens every socket of the program. An address that cannot be used is a {@link
 * org.polarflip.BadInputException}.
 */
public final class Sockets {
  private final Security security;
  private final Consumer<String> log;
  private final LongSupplier clock;

  /** The log takes single lines for the user, from any thread. */
  public Sockets(Security security, Consumer<String> log) {
    this(security, log, System::nanoTime);
  }

  Sockets(Security security, Consumer<String> log, LongSupplier clock) {
    this.security = security;
    this.log = log;
    this.clock = clock;
  }

  /** The same, for sockets whose peer cannot encrypt. */
  public Sockets unencrypted() {
    return new Sockets(Security.NONE, log, clock);
  }

  /** Listens, and logs "{@code what} on ADDRESS". */
  public ReopeningSocket bind(String what, SocketType type, Endpoint endpoint) {
    return bind(what, type, endpoint, socket -> {});
  }

  /**
   * The same with options of the caller's own.
   *
   * @param tune runs after the defaults are set, and again whenever the socket has to be replaced
   */
  public ReopeningSocket bind(
      String what, SocketType type, Endpoint endpoint, Consumer<ZMQ.Socket> tune) {
    ReopeningSocket socket = open(type, endpoint, true, tune);
    announce(what, socket.endpoint());
    return socket;
  }

  /** Connects, now or whenever the peer appears. */
  public ReopeningSocket connect(SocketType type, Endpoint endpoint) {
    return connect(type, endpoint, socket -> {});
  }

  /** The same with options of the caller's own, such as subscriptions. */
  public ReopeningSocket connect(SocketType type, Endpoint endpoint, Consumer<ZMQ.Socket> tune) {
    return open(type, endpoint, false, tune);
  }

  ReopeningSocket open(
      SocketType type, Endpoint endpoint, boolean bind, Consumer<ZMQ.Socket> tune) {
    return open(type, endpoint, bind, tune, null);
  }

  ReopeningSocket open(
      SocketType type,
      Endpoint endpoint,
      boolean bind,
      Consumer<ZMQ.Socket> tune,
      @Nullable SenderDetector detector) {
    if (!bind) {
      endpoint.checkConnectable();
    }
    return new ReopeningSocket(
        new SocketOptions(type, bind, security, tune, log, clock, detector), endpoint);
  }

  boolean encrypts(boolean bound) {
    return security.encrypts(bound);
  }

  void announce(String what, Endpoint endpoint) {
    log.accept(what + " on " + endpoint);
    if (!endpoint.isLoopback() && !encrypts(true)) {
      log.accept(
          "warning: "
              + endpoint
              + " is open to other machines without encryption, so anyone who can reach it can"
              + " use it; add --curve-key and --curve-allow, or listen on 127.0.0.1");
    }
  }
}
