package org.polarflip.io.zmq;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.BadInputException;
import org.polarflip.frame.Framer;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.CurveKey;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.io.zmq.jeromq.ReceiveLimit;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.testing.Child;
import org.zeromq.SocketType;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SocketsIT {
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Sockets sockets = new Sockets(Security.NONE, log::add);

  @ParameterizedTest
  @CsvSource({
    "tcp://127.0.0.1:5555, tcp://127.0.0.1:5555, true",
    "5555, tcp://127.0.0.1:5555, true",
    "localhost:*, tcp://localhost:*, true",
    "tcp://[::1]:7, tcp://[::1]:7, true",
    "tcp://*:5555, tcp://*:5555, false",
    "tcp://0.0.0.0:0, tcp://0.0.0.0:*, false"
  })
  void addressesAreReadAndAPortAloneIsOnLoopback(String text, String full, boolean loopback) {
    assertEquals(full, Endpoint.parse(text).toString());
    assertEquals(loopback, Endpoint.parse(text).isLoopback());
  }

  @ParameterizedTest
  @CsvSource({
    "ipc:///tmp/llr, no Unix sockets",
    "udp://127.0.0.1:1, tcp://HOST:PORT",
    "tcp://127.0.0.1, tcp://HOST:PORT",
    "'', tcp://HOST:PORT",
    "tcp://127.0.0.1:70000, 1 to 65535",
    "tcp://*:5555, name the peer",
    "tcp://127.0.0.1:*, name the peer"
  })
  void anAddressThatCannotBeReachedIsRefusedWithTheWayOut(String text, String hint) {
    String message =
        assertThrows(
                BadInputException.class,
                () -> sockets.connect(SocketType.SUB, Endpoint.parse(text)))
            .getMessage();
    assertTrue(message.contains(hint), message);
  }

  @ParameterizedTest
  @CsvSource({"AUTO", "PUSH"})
  void aPortInUseIsRefusedAtOnce(Sender sender) {
    try (ReopeningSocket first =
        sockets.bind("results", SocketType.PUB, Endpoint.anyLoopbackPort())) {
      assertEquals(List.of("results on " + first.endpoint()), log);
      InputSettings same =
          new InputSettings(first.endpoint(), true, sender, Form.AUTO, null, null, 0, false);
      String message =
          assertThrows(
                  BadInputException.class,
                  () -> new SocketSource(sockets, same, Framer.backToBack(32)))
              .getMessage();
      assertTrue(message.contains(first.endpoint() + ": the port is in use"), message);
    }
  }

  @Test
  void listeningBeyondLoopbackWarnsUnlessItIsEncrypted() {
    Endpoint everywhere = Endpoint.parse("tcp://*:5556");
    CurveKey.Pair keys = CurveKey.Pair.generate();
    Sockets encrypted = new Sockets(new Security(keys, Set.of(keys.publicKey()), null), log::add);
    encrypted.announce("results", everywhere);
    assertEquals(List.of("results on tcp://*:5556"), log);

    // Keys for the sockets that connect do nothing for those that listen.
    new Sockets(new Security(keys, Set.of(), keys.publicKey()), log::add).announce("a", everywhere);
    sockets.announce("b", everywhere);
    assertEquals(2, log.stream().filter(line -> line.contains("without encryption")).count());
  }

  @Test
  void aBurstLargerThanTheReceiveLimitIsSlowedAndNotLost() {
    byte[] large = new byte[ReopeningSocket.MAX_MESSAGE_BYTES / 2];
    try (ReopeningSocket in = sockets.bind("in", SocketType.PULL, Endpoint.anyLoopbackPort());
        ReopeningSocket out = sockets.connect(SocketType.PUSH, in.endpoint())) {
      CompletableFuture<Boolean> allSent =
          CompletableFuture.supplyAsync(
              () -> IntStream.range(0, 12).allMatch(i -> out.send(large)));
      await().atMost(Child.PATIENCE).until(() -> in.chargedBytes() > ReceiveLimit.MAX_BYTES);
      for (int received = 0; received < 12; ) {
        received += in.receive(100).size();
      }
      assertTrue(allSent.join());
      assertEquals(1, log.size(), log::toString);
    }
  }

  @Test
  void anInterruptNeitherThrowsNorIsLost() {
    Endpoint used;
    try (ReopeningSocket socket = sockets.bind("in", SocketType.PULL, Endpoint.anyLoopbackPort())) {
      used = socket.endpoint();
      Thread.currentThread().interrupt();
      assertEquals(List.of(), socket.receive(60_000));
    }
    assertTrue(Thread.interrupted());
    try (ReopeningSocket again = sockets.bind("in", SocketType.PULL, used)) {
      assertFalse(again.peers() > 0);
    }
  }
}
