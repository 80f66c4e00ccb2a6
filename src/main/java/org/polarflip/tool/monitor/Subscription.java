package org.polarflip.tool.monitor;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.zeromq.SocketType;

/**
 * One topic of one receiver, on a thread and a socket of its own: frames cannot crowd out
 * statistics.
 */
final class Subscription implements AutoCloseable {
  private static final int WAIT_MILLIS = 100;

  private final Thread thread;
  private volatile boolean closed;

  Subscription(
      Sockets sockets,
      Endpoint endpoint,
      String topic,
      Consumer<byte[]> listener,
      Consumer<RuntimeException> onFailure) {
    byte[] name = topic.getBytes(StandardCharsets.US_ASCII);
    ReopeningSocket socket =
        sockets.connect(
            SocketType.SUB,
            endpoint,
            options -> {
              options.setLinger(0);
              options.subscribe(name);
            });
    thread =
        new Thread(() -> read(socket, name, listener, onFailure), "polarflip-monitor-" + topic);
    thread.setDaemon(true);
    thread.start();
  }

  private void read(
      ReopeningSocket socket,
      byte[] topic,
      Consumer<byte[]> listener,
      Consumer<RuntimeException> onFailure) {
    try (socket) {
      while (!closed) {
        List<byte[]> parts = socket.receive(WAIT_MILLIS);
        if (parts.size() == 2 && Arrays.equals(parts.get(0), topic)) {
          listener.accept(parts.get(1));
        }
      }
    } catch (RuntimeException e) {
      onFailure.accept(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    try {
      // Bounded, since the listener may be stuck writing to a full pipe.
      thread.join(20L * WAIT_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
