package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.zeromq.SocketType;

/** An input socket that listens, with a clock that the test sets, and all that it reported. */
public final class SocketFixture implements AutoCloseable {
  public final List<String> cuts = new ArrayList<>();
  public final List<String> refusals = new ArrayList<>();
  final AtomicLong clock = new AtomicLong();
  public final ReopeningSocket socket;

  public SocketFixture(SocketType type) {
    this(type, Security.NONE);
  }

  public SocketFixture(SocketType type, Security security) {
    socket =
        new Sockets(security, line -> {}, clock::get)
            .bind("in", type, Endpoint.anyLoopbackPort(), options -> options.setRcvHWM(0));
    socket.onCut(cuts::add);
    socket.onRefusal((kind, reason) -> refusals.add(kind));
  }

  public Endpoint address() {
    return socket.endpoint();
  }

  /** The size of the next message's last part. */
  public int next() {
    List<byte[]> parts = List.of();
    while (parts.isEmpty()) {
      assertFalse(Thread.currentThread().isInterrupted());
      parts = socket.receive(5);
    }
    return parts.get(parts.size() - 1).length;
  }

  /** Polls, and expects no message, until that holds. */
  public void idleUntil(Callable<Boolean> condition) throws Exception {
    do {
      assertFalse(Thread.currentThread().isInterrupted());
      assertEquals(List.of(), socket.receive(2));
    } while (!condition.call());
  }

  /** Polls ten times for each second that passes on the clock. */
  void listen(int seconds) {
    for (int poll = 0; poll < 10 * seconds; poll++) {
      clock.addAndGet(100_000_000);
      assertEquals(List.of(), socket.receive(0));
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
