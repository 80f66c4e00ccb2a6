package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.frame.Framer;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.testing.Collector;
import org.zeromq.SocketType;

/** When a connection is given up, and which of its ends are gaps. Time is in the test's hands. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StallsAndCutsIT {
  private static final String PING = "\4PING\0\0";

  private static WirePeer senderOfOne(SocketFixture in, String type) throws IOException {
    WirePeer peer = new WirePeer(in.address(), type);
    peer.part(0, 1);
    assertEquals(1, in.next());
    in.socket.receive(0);
    return peer;
  }

  @ParameterizedTest
  @CsvSource({"PULL, PUSH", "DEALER, REP"})
  void ourOwnStallsAreNoSilenceOfTheSender(SocketType type, String peerType) throws IOException {
    try (SocketFixture in = new SocketFixture(type);
        WirePeer peer = senderOfOne(in, peerType)) {
      for (int stall = 0; stall < 10; stall++) {
        in.clock.addAndGet(TimeUnit.HOURS.toNanos(1));
        in.socket.receive(0);
      }
      assertFalse(in.socket.isSilent());
      assertEquals(0, peer.unreadBytes(), "a sender that had closed would answer with a reset");
      peer.part(0, 2);
      assertEquals(2, in.next());
      assertEquals(List.of(), in.cuts);
    }
  }

  @Test
  void aFrozenSenderIsNoticedSoonAndGivenUpLate() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = senderOfOne(in, "PUSH")) {
      in.listen(4);
      assertEquals(PING, peer.read());
      assertFalse(in.socket.isSilent());
      in.listen(55);
      assertTrue(in.socket.isSilent());
      assertEquals(0, peer.unreadBytes());

      peer.command("\4PONG");
      in.idleUntil(() -> !in.socket.isSilent());
      in.listen(59);
      assertEquals(List.of(), in.cuts);
      in.listen(2);
      assertEquals(List.of("the sender has not answered for 60 s"), in.cuts);
    }
  }

  @Test
  void aLongMessageOnASlowLinkIsNoSilence() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = senderOfOne(in, "PUSH")) {
      peer.header(0, 4);
      for (int piece = 0; piece < 3; piece++) {
        in.listen(40);
        peer.write(new byte[1]);
        in.idleUntil(() -> !in.socket.isSilent());
      }
      peer.write(new byte[1]);
      assertEquals(4, in.next());
      assertEquals(List.of(), in.cuts);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "reset, broke",
    "half a part, inside a message",
    "one part of two, inside a message",
    "too large, inside a message"
  })
  void aConnectionThatEndsBadlyIsOneCutAfterItsLastMessage(String how, String words)
      throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer peer = senderOfOne(in, "PUSH")) {
      peer.part(0, 2);
      switch (how) {
        case "half a part" -> peer.header(0, 10);
        case "one part of two" -> peer.part(WirePeer.MORE, 10);
        case "too large" -> peer.header(0, ReopeningSocket.MAX_MESSAGE_BYTES + 1);
        default -> {}
      }
      assertEquals(2, in.next());
      assertEquals(List.of(), in.cuts);
      peer.reset();
      in.idleUntil(() -> !in.cuts.isEmpty() && in.socket.chargedBytes() == 0);
      senderOfOne(in, "PUSH").close();
      assertEquals(1, in.cuts.size(), in.cuts::toString);
      assertTrue(in.cuts.get(0).contains(words), in.cuts::toString);
      assertEquals(how.equals("too large") ? List.of("oversized") : List.of(), in.refusals);
    }
  }

  @Test
  void aSenderThatFinishesIsACutOnlyOnceOneIsBackAndAProbeIsNone() throws Exception {
    try (SocketFixture in = new SocketFixture(SocketType.PULL)) {
      try (WirePeer peer = senderOfOne(in, "PUSH")) {
        try (Socket probe = new Socket(in.address().address(), in.address().port())) {
          probe.setSoLinger(true, 0);
          in.idleUntil(() -> in.socket.peers() == 2);
        }
        in.idleUntil(() -> in.socket.peers() == 1);
        peer.part(0, 2);
      }
      assertEquals(2, in.next());
      in.idleUntil(() -> in.socket.peers() == 0);
      in.listen(100);
      assertEquals(List.of(), in.cuts);

      senderOfOne(in, "PUSH").close();
      assertEquals(List.of("the sender closed its connection and made a new one"), in.cuts);
    }
  }

  @Test
  void aFailedConnectIsNoCutOfTheConnectionAfterIt() throws IOException {
    List<String> cuts = new ArrayList<>();
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        ReopeningSocket in =
            new Sockets(Security.NONE, line -> {}, () -> 0)
                .connect(SocketType.PULL, Endpoint.parse("" + listener.getLocalPort()))) {
      in.onCut(cuts::add);
      listener.accept().close();
      try (WirePeer peer = WirePeer.accept(listener, "PUSH")) {
        peer.part(0, 1);
        assertEquals(1, in.receive(60_000).size());
        in.receive(0);
        assertEquals(List.of(), cuts);
        peer.reset();
        while (cuts.isEmpty()) {
          in.receive(5);
        }
        assertEquals(List.of("the connection to the sender broke"), cuts);
      }
    }
  }

  @Test
  void sendersInTheMiddleOfLargeMessagesAtOnceLoseNothing() throws IOException {
    int size = ReopeningSocket.MAX_MESSAGE_BYTES * 3 / 5;
    try (SocketFixture in = new SocketFixture(SocketType.PULL);
        WirePeer a = senderOfOne(in, "PUSH");
        WirePeer b = senderOfOne(in, "PUSH");
        WirePeer c = senderOfOne(in, "PUSH")) {
      for (WirePeer peer : List.of(a, b, c)) {
        peer.header(0, size);
      }
      for (WirePeer peer : List.of(a, b, c)) {
        peer.write(new byte[size]);
        assertEquals(size, in.next());
      }
      assertEquals(List.of(), in.cuts);
    }
  }

  @Test
  void aStopIsACutOnlyWhileTheSenderIsStillSending() throws IOException {
    assertEquals(List.of(), gapsAtStop(false));
    List<Long> gaps = List.of();
    while (gaps.isEmpty()) {
      gaps = gapsAtStop(true); // On a busy machine the flood may pause for long enough.
    }
    assertEquals(List.of(0L), gaps);
  }

  private static List<Long> gapsAtStop(boolean flood) throws IOException {
    InputSettings settings =
        new InputSettings(
            Endpoint.anyLoopbackPort(), true, Sender.PUSH, Form.STREAM, null, null, 0, false);
    Sockets sockets = new Sockets(Security.NONE, line -> {});
    Collector intake = new Collector();
    try (SocketSource source = new SocketSource(sockets, settings, Framer.backToBack(1024));
        WirePeer peer = new WirePeer(source.endpoint(), "PUSH")) {
      peer.part(0, 4096);
      while (intake.frames.isEmpty()) {
        source.poll(intake);
      }
      if (flood) {
        CompletableFuture.runAsync(() -> sendUntilClosed(peer));
      }
      source.flush(intake);
      return intake.gaps;
    }
  }

  private static void sendUntilClosed(WirePeer peer) {
    try {
      while (true) {
        peer.part(0, 4096);
      }
    } catch (IOException closed) {
      return;
    }
  }

  @Test
  void aRefusedMessageExcusesOneBriefConnection() {
    FailedHandshakes handshakes = new FailedHandshakes();
    assertEquals(2, handshakes.count(2));
    handshakes.peerGotThrough();
    assertEquals(0, handshakes.count(2));
    assertEquals(0, handshakes.count(3));
    assertEquals(1, handshakes.count(4));
  }
}
