package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.polarflip.frame.Framer;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.testing.Child;
import org.polarflip.testing.Collector;
import org.polarflip.testing.Needs;

/** Senders of several types at one listening input. They are libzmq's, which try only once. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SenderTypesIT {
  /** Sends frames of one value until its standard input ends. */
  private static final String SENDER =
      """
      import select, struct, sys, zmq
      with zmq.Context() as context, context.socket(getattr(zmq, sys.argv[1])) as socket:
          socket.connect(sys.argv[2])
          socket.linger = 1000
          while not select.select([sys.stdin], [], [], 0.01)[0]:
              if sys.argv[1] != "REP" or (socket.poll(10) and socket.recv()):
                  socket.send(struct.pack("<f", float(sys.argv[3])) * 8)
      """;

  private final Collector intake = new Collector();

  @BeforeAll
  static void needs() {
    Needs.pythonModule("zmq");
  }

  @Test
  void sendersOfEveryTypeMayFollowEachOtherWithAGapEach() throws Exception {
    List<String> types = List.of("PUSH", "PUB", "PUB", "REP", "PUSH");
    try (SocketSource source = listening(Sender.AUTO)) {
      for (int turn = 0; turn < types.size(); turn++) {
        float value = turn + 1;
        try (Child sender = send(types.get(turn), source, value)) {
          pollUntil(source, () -> hasFrameOf(value));
          // The cut and the new stream after it, which the receiver counts as one gap.
          assertEquals(2 * turn, intake.gaps.size(), intake.notices::toString);
          sender.process().getOutputStream().close();
          pollUntil(source, () -> !sender.process().isAlive() && !isConnected());
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "PUSH"})
  void aSenderThatCannotBeTakenIsReported(Sender setting) throws Exception {
    try (SocketSource source = listening(setting);
        Child first = send("PUSH", source, 1)) {
      pollUntil(source, () -> hasFrameOf(1));
      try (Child second = send("PUB", source, 2)) {
        pollUntil(source, () -> intake.notices.containsKey("failed-handshake"));
        assertTrue(first.process().isAlive() && second.process().isAlive());
      }
      assertTrue(intake.notices.toString().contains("is no PUSH socket"));
      assertEquals(List.of(), intake.gaps);
    }
  }

  private static SocketSource listening(Sender sender) {
    return new SocketSource(
        new Sockets(Security.NONE, line -> {}),
        new InputSettings(
            Endpoint.anyLoopbackPort(), true, sender, Form.STREAM, null, null, 0, false),
        Framer.backToBack(8));
  }

  private static Child send(String type, SocketSource source, float value) {
    return Child.start(Needs.PYTHON, "-c", SENDER, type, source.endpoint().toString(), "" + value);
  }

  private boolean hasFrameOf(float value) {
    return intake.frames.stream().anyMatch(frame -> Collector.values(frame)[0] == value);
  }

  private boolean isConnected() {
    return intake.connections.get(intake.connections.size() - 1);
  }

  private void pollUntil(SocketSource source, BooleanSupplier condition) throws IOException {
    while (!condition.getAsBoolean()) {
      assertFalse(Thread.currentThread().isInterrupted());
      source.poll(intake);
    }
  }
}
