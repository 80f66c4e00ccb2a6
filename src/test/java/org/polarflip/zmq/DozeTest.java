package org.polarflip.zmq;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.testing.Child;
import org.zeromq.SocketType;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DozeTest {
  @Test
  void waitsGrowAfterTenQuietSecondsAndShrinkAtAMessage() {
    AtomicLong clock = new AtomicLong();
    Doze doze = new Doze(clock::get);
    for (long seconds : new long[] {0, 9, 9, 10}) {
      assertEquals(100, doze.waitMillis());
      clock.set(TimeUnit.SECONDS.toNanos(seconds));
      doze.quiet();
    }
    assertEquals(500, doze.waitMillis());
    doze.stir();
    assertEquals(100, doze.waitMillis());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aVigilEndsWhenTheSenderComesOrTheSocketCloses(boolean senderComes) throws IOException {
    AtomicLong clock = new AtomicLong();
    Sockets sockets = new Sockets(Security.NONE, line -> {}, clock::get);
    Thread keeper;
    try (Socket holder = new Socket()) {
      Endpoint address = refusingAddress(holder);
      Set<Thread> strangers = Thread.getAllStackTraces().keySet();
      try (OpenSocket in =
          sockets.connect(SocketType.SUB, address, socket -> socket.subscribe(""))) {
        clock.set(Doze.QUIET_NANOS);
        keeper =
            await()
                .atMost(Child.PATIENCE)
                .until(() -> keeperAmongNewThreads(strangers), Optional::isPresent)
                .orElseThrow();
        assertEquals(List.of(), in.receive(1));
        if (senderComes) {
          try (OpenSocket out = sockets.bind("out", SocketType.PUB, address)) {
            await()
                .atMost(Child.PATIENCE)
                .pollInSameThread()
                .until(() -> out.send(new byte[7]) && !in.receive(1).isEmpty());
          }
        }
      }
      await().atMost(Child.PATIENCE).until(() -> !keeper.isAlive());
    }
  }

  @Test
  void aPushSenderThatComesLateLosesNothingToAKnock() throws Exception {
    Semaphore tries = new Semaphore(0);
    Thread owner = Thread.currentThread();
    LongSupplier clock =
        () -> {
          if (Thread.currentThread() == owner) {
            return 0;
          }
          tries.release();
          return Doze.QUIET_NANOS;
        };
    Sockets sockets = new Sockets(Security.NONE, line -> {}, clock);
    try (Socket holder = new Socket();
        OpenSocket in = sockets.connect(SocketType.PULL, refusingAddress(holder))) {
      tries.acquire(2);
      try (OpenSocket out = sockets.bind("out", SocketType.PUSH, in.endpoint())) {
        // Now and then a connect stalls in JeroMQ, and the sender would queue for that one too.
        await().atMost(Child.PATIENCE).until(() -> in.peers() > 0);
        assertTrue(out.send(new byte[7]));
        assertEquals(7, in.receive(60_000).get(0).length);
      }
    }
  }

  /** The holder keeps the port from others, but lets a listener share it. */
  private static Endpoint refusingAddress(Socket holder) throws IOException {
    holder.setReuseAddress(true);
    holder.bind(new InetSocketAddress("127.0.0.1", 0));
    return Endpoint.anyLoopbackPort().withPort(holder.getLocalPort());
  }

  private static Optional<Thread> keeperAmongNewThreads(Set<Thread> strangers) {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> !strangers.contains(thread.getKey()))
        .filter(thread -> Arrays.toString(thread.getValue()).contains(Vigil.class.getName()))
        .map(Map.Entry::getKey)
        .findAny();
  }
}
