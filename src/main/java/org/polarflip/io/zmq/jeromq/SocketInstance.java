package org.polarflip.io.zmq.jeromq;

import org.polarflip.BadInputException;
import org.polarflip.io.zmq.config.Endpoint;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * JeroMQ's socket behind a {@link ReopeningSocket}, until it is replaced. It has a context of its
 * own, so that a failed I/O thread takes no other socket with it.
 */
record SocketInstance(
    ZMQ.Context context, ZMQ.Socket socket, SocketEvents events, SendLimit sendLimit) {
  /** How long to wait for the context to end, beyond the linger time. A round figure. */
  private static final int SHUTDOWN_MILLIS = 1000;

  /** Binds or connects. An address that cannot be used is a {@link BadInputException}. */
  static SocketInstance begin(SocketOptions options, Endpoint endpoint) {
    endpoint.address(); // Throws for an unknown host, before there is anything to clean up.
    SocketEvents events = new SocketEvents(options);
    ZMQ.Context context = ZMQ.context(1);
    events.watch(context);
    ZMQ.Socket socket = options.create(context, endpoint, events.receiveLimit);
    SocketInstance instance = new SocketInstance(context, socket, events, new SendLimit(socket));
    events.watch(socket.base());
    try {
      if (options.bound()) {
        socket.bind(endpoint.toString());
      } else {
        socket.connect(endpoint.toString());
      }
      return instance;
    } catch (ZMQException | IllegalArgumentException e) {
      instance.end(0);
      throw options.bound()
          ? endpoint.cannotListen(e)
          : new BadInputException("cannot connect to " + endpoint + ": " + e.getMessage(), e);
    }
  }

  ReceiveLimit receiveLimit() {
    return events.receiveLimit;
  }

  /**
   * Closes the socket. The wait is bounded, since a context whose I/O thread has failed never ends.
   */
  void end(int lingerMillis) {
    boolean interrupted = Thread.interrupted(); // JeroMQ cannot close on an interrupted thread.
    events.receiveLimit.release(); // The I/O thread may be waiting for room.
    socket.setLinger(lingerMillis);
    socket.close();
    Thread closer = new Thread(context::term, "polarflip-close");
    closer.setDaemon(true);
    closer.start();
    try {
      closer.join((long) lingerMillis + SHUTDOWN_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
