package org.polarflip.io.zmq.jeromq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import jdk.net.ExtendedSocketOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.io.zmq.SocketFixture;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.WirePeer;
import org.polarflip.io.zmq.config.CurveKey;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.testing.Child;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import zmq.Msg;

/**
 * What we rely on inside JeroMQ, beyond its documented interface. After an upgrade, a failure here
 * names the class to look at. {@link StallsAndCutsIT} checks how its events show a cut.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JeroMqInsidesIT {
  private static final int MIB = 1 << 20;

  private final Sockets sockets = new Sockets(Security.NONE, line -> {});

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void receiveLimitRefundsExactlyWhatItCharged(boolean encrypted) {
    CurveKey.Pair keys = CurveKey.Pair.generate();
    Security security =
        encrypted ? new Security(keys, Set.of(keys.publicKey()), keys.publicKey()) : Security.NONE;
    long each = 100 + ReceiveLimit.PART_OVERHEAD + (encrypted ? 33 : 0);
    try (SocketFixture in = new SocketFixture(SocketType.PULL, security);
        ReopeningSocket out =
            new Sockets(security, line -> {}).connect(SocketType.PUSH, in.address())) {
      for (int i = 0; i < 50; i++) {
        assertTrue(out.send(new byte[100]));
      }
      await().atMost(Child.PATIENCE).until(() -> in.socket.chargedBytes() >= 50 * each);
      assertEquals(50 * each, in.socket.chargedBytes(), "the handshake is free");
      // Some stay, since an idle socket could forgive a drift; the last one taken is in hand.
      for (int i = 0; i < 41; i++) {
        assertEquals(1, in.socket.receive(60_000).size());
      }
      assertEquals(10 * each, in.socket.chargedBytes());
    }
  }

  @Test
  void aFullReceiveLimitStopsTheReadingAndStillAnswersHeartbeats() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = new WirePeer(in.address(), "PUSH")) {
      int quarter = (int) (ReceiveLimit.MAX_BYTES / 4) - 500;
      for (int i = 0; i < 4; i++) {
        peer.part(0, quarter);
      }
      peer.command("\4PING\0\0");
      assertEquals("\4PONG", peer.read());
      peer.part(0, 100_000);
      peer.part(0, 7);
      for (int i = 0; i < 5; i++) {
        assertEquals("\4PONG", peer.read());
      }
      long held = 4L * quarter + 100_000 + 5 * ReceiveLimit.PART_OVERHEAD;
      assertEquals(held, in.socket.chargedBytes());
      for (int size : List.of(quarter, quarter, quarter, quarter, 100_000, 7)) {
        assertEquals(size, in.next());
      }
      assertEquals(List.of(), in.cuts);
    }
  }

  @Test
  void receiveLimitKeepsAPingsTimeToLiveFromJeroMq() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = new WirePeer(in.address(), "PUSH")) {
      peer.command("\4PING\0\1"); // In tenths of a second.
      assertEquals("\4PONG", peer.read());
      assertEquals(List.of(), in.socket.receive(300));
      assertEquals(1, in.socket.peers());
    }
  }

  @Test
  void receiveLimitEndsAMessageOfEndlessParts() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = new WirePeer(in.address(), "PUSH")) {
      for (long sent = 0; sent <= ReceiveLimit.MAX_BYTES; sent += 9 * MIB) {
        peer.part(WirePeer.MORE, 9 * MIB);
      }
      peer.header(WirePeer.MORE, 9 * MIB);
      in.idleUntil(() -> !in.cuts.isEmpty());
      assertEquals(List.of("oversized"), in.refusals);
    }
  }

  @Test
  void socketEventsHearOfAnExceptionOnTheIoThread() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = new WirePeer(in.address(), "PUSH")) {
      peer.header(0, -1);
      in.idleUntil(() -> !in.cuts.isEmpty());
      assertEquals(List.of("protocol"), in.refusals);
    }
  }

  @Test
  void eachConnectionsMessagesShareOneObjectOfTheirOwn() throws IOException {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer first = new WirePeer(in.address(), "PUSH");
        WirePeer second = new WirePeer(in.address(), "PUSH")) {
      first.part(0, 1);
      in.next();
      Object connection = in.socket.connection();
      second.part(0, 1);
      in.next();
      assertNotSame(connection, in.socket.connection());
      first.part(0, 1);
      in.next();
      assertSame(connection, in.socket.connection());
    }
  }

  @Test
  void theKeepAliveTimesOfSocketOptionsReachTheKernel() throws Exception {
    SocketOptions plan =
        new SocketOptions(SocketType.PULL, true, Security.NONE, s -> {}, line -> {}, () -> 0, null);
    CompletableFuture<SocketChannel> accepted = new CompletableFuture<>();
    Endpoint any = Endpoint.anyLoopbackPort();
    try (ZMQ.Context context = ZMQ.context(1);
        ZMQ.Socket socket = plan.create(context, any, new SocketEvents(plan).receiveLimit)) {
      socket.base().setEventHook(e -> accepted.complete((SocketChannel) e.arg), ZMQ.EVENT_ACCEPTED);
      socket.bind(any.toString());
      try (WirePeer peer = new WirePeer(Endpoint.parse(socket.getLastEndpoint()), "PUSH")) {
        assertTrue(accepted.get().socket().getKeepAlive());
        assertEquals(10, accepted.get().getOption(ExtendedSocketOptions.TCP_KEEPIDLE));
        assertEquals(0, peer.unreadBytes());
      }
    }
  }

  @Test
  void theIoThreadAsksAYieldingMessageWhetherItIsACommand() throws Exception {
    CompletableFuture<Thread> asker = new CompletableFuture<>();
    Msg message =
        new Msg(1) {
          @Override
          public boolean isCommand() {
            asker.complete(Thread.currentThread());
            return false;
          }
        };
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        ReopeningSocket out = sockets.connect(SocketType.PUSH, in.address())) {
      assertTrue(out.socket().sendMsg(message, 0));
      assertEquals(1, in.next());
      assertNotEquals(Thread.currentThread(), asker.getNow(Thread.currentThread()));
    }
  }

  @Test
  void sendLimitDropsOnlyForTheSubscriberThatStallsAndLetsItCatchUp() throws IOException {
    byte[] large = new byte[MIB];
    try (ReopeningSocket out = publisher(false);
        WirePeer stalled = subscriber(out);
        WirePeer healthy = subscriber(out)) {
      for (int i = 0; i < 60; i++) {
        assertTrue(out.send(large));
        assertEquals(MIB, healthy.read().length());
      }
      assertTrue(out.send(new byte[3]));
      assertEquals(3, healthy.read().length());

      CompletableFuture<Integer> kept = CompletableFuture.supplyAsync(() -> largeOnes(stalled));
      while (!kept.isDone()) {
        assertTrue(out.send(new byte[2]));
        assertEquals(2, healthy.read().length());
      }
      // The kernel holds some too.
      assertTrue(kept.join() >= 8 && kept.join() < 30, "kept " + kept.join());
    }
  }

  @Test
  void sendLimitHoldsALosslessSenderBackAndLetsItGoOn() throws IOException {
    try (ReopeningSocket out = publisher(true);
        WirePeer peer = subscriber(out)) {
      byte[] large = new byte[MIB];
      int sent = 0;
      while (sent < 60 && out.send(large)) {
        sent++;
      }
      assertTrue(sent >= 8 && sent < 30, "sent " + sent);
      CompletableFuture<Integer> got = CompletableFuture.supplyAsync(() -> largeOnes(peer));
      for (byte[] message : List.of(large, large, new byte[2])) {
        while (!out.send(message)) {
          assertFalse(Thread.currentThread().isInterrupted());
        }
      }
      assertEquals(sent + 2, got.join());
    }
  }

  @Test
  void aBorrowedArrayStaysAsItIsUntilTheNextIsAskedFor() {
    Set<byte[]> arrays = Collections.newSetFromMap(new IdentityHashMap<>());
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        ReopeningSocket out = sockets.connect(SocketType.PUSH, in.address())) {
      assertEquals(List.of(), in.socket.borrow(0));
      assertTrue(out.send(numbered(0)));
      for (int number = 0; number < 40; number++) {
        List<byte[]> parts = in.socket.borrow(60_000);
        byte[] array = parts.get(0);
        arrays.add(array);
        assertTrue(out.send(numbered(number + 1)));
        long both = array.length + sizeOf(number + 1);
        await()
            .atMost(Child.PATIENCE)
            .pollInterval(Duration.ofMillis(1))
            .until(() -> in.socket.chargedBytes() > both + 2 * ReceiveLimit.PART_OVERHEAD - 1);
        assertNumbered(number, new String(array, 0, in.socket.borrowedSize(), ISO_8859_1));
        in.socket.giveBack();
        assertEquals(List.of(), parts, "a large message must not stay in the heap");
      }
    }
    assertTrue(arrays.size() < 10, arrays.size() + " arrays");
  }

  /** JeroMQ copies a short message into a buffer of its own, and writes a long one directly. */
  private static int sizeOf(int number) {
    return (number % 3 == 0 ? 3100 : 300_000) + number;
  }

  private static byte[] numbered(int number) {
    byte[] array = new byte[sizeOf(number)];
    Arrays.fill(array, (byte) number);
    return array;
  }

  private static void assertNumbered(int number, String message) {
    String expected = String.valueOf((char) (number & 0xFF)).repeat(sizeOf(number));
    assertTrue(expected.equals(message), "message " + number);
  }

  private ReopeningSocket publisher(boolean lossless) {
    return sockets.bind(
        "out",
        SocketType.XPUB,
        Endpoint.anyLoopbackPort(),
        options -> {
          options.setXpubVerbose(true);
          options.setXpubNoDrop(lossless);
          options.setSendTimeOut(0);
          options.setLinger(0);
        });
  }

  private static WirePeer subscriber(ReopeningSocket publisher) throws IOException {
    WirePeer peer = new WirePeer(publisher.endpoint(), "SUB");
    peer.write(new byte[] {0, 1, 1});
    assertEquals(1, publisher.receive(60_000).size());
    return peer;
  }

  /** Reads up to a message of two bytes, and counts those of a mebibyte. */
  private static int largeOnes(WirePeer peer) {
    try {
      int count = 0;
      for (int size = peer.read().length(); size != 2; size = peer.read().length()) {
        count += size == MIB ? 1 : 0;
      }
      return count;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
