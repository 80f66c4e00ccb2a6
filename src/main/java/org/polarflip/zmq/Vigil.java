package org.polarflip.zmq;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.polarflip.BadInputException;

/**
 * Waits for a peer that has long been away, on JeroMQ's I/O thread. JeroMQ's own tries to connect
 * cost twice as much as a bare one, and were most of an idle receiver's work. The socket stays as
 * it is, and connects as soon as the thread goes on.
 */
final class Vigil {
  /** JeroMQ's longest pause. A longer one would cost a late PUB sender more of its first frames. */
  private static final int PAUSE_MILLIS = 200;

  private static final int TIMEOUT_MILLIS = 500;

  private final Endpoint endpoint;
  private final CountDownLatch ended = new CountDownLatch(1);

  Vigil(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  /** Returns when the address does anything but refuse a connection, or the vigil is ended. */
  void keep() {
    try {
      boolean waiting = true;
      while (waiting) {
        waiting = !ended.await(PAUSE_MILLIS, TimeUnit.MILLISECONDS) && isRefused();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** For good. Any thread may call it. */
  void end() {
    ended.countDown();
  }

  private boolean isRefused() {
    try (SocketChannel knock = SocketChannel.open()) {
      knock
          .socket()
          .connect(new InetSocketAddress(endpoint.address(), endpoint.port()), TIMEOUT_MILLIS);
      return false;
    } catch (IOException | BadInputException e) {
      return e instanceof ConnectException;
    }
  }
}
