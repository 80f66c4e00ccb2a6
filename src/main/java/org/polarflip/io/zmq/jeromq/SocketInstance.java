package org.polarflip.io.zmq.jeromq;

import org.polarflip.BadInputException;
import org.polarflip.io.zmq.config.Endpoint;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/** One attempt at being an {@link ReopeningSocket}: JeroMQ's socket, in a context of its own. */
record SocketInstance(
    ZMQ.Context context, ZMQ.Socket socket, SocketEvents events, SendLimit sendLimit) {
  private static final int SHUTDOWN_MILLIS = 1000;

  /** Binds or connects. An address that cannot be used is a {@link BadInputException}. */
  static SocketInstance begin(SocketOptions plan, Endpoint endpoint) {
    endpoint.address(); // Throws for an unknown host, before there is anything to clean up.
    SocketEvents events = new SocketEvents(plan);
    ZMQ.Context context = ZMQ.context(1);
    events.watch(context);
    ZMQ.Socket socket = plan.create(context, endpoint, events.receiveLimit);
    SocketInstance life = new SocketInstance(context, socket, events, new SendLimit(socket));
    events.watch(socket.base());
    try {
      if (plan.bound()) {
        socket.bind(endpoint.toString());
      } else {
        socket.connect(endpoint.toString());
      }
      return life;
    } catch (ZMQException | IllegalArgumentException e) {
      life.end(0);
      throw plan.bound()
          ? endpoint.cannotListen(e)
          : new BadInputException("cannot connect to " + endpoint + ": " + e.getMessage(), e);
    }
  }

  ReceiveLimit receiveLimit() {
    return events.receiveLimit;
  }

  /** Waits for the end only so long, since a failed I/O thread never lets its context go. */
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
