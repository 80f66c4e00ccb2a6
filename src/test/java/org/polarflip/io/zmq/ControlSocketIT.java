package org.polarflip.io.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Scheme;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.proto.v1.ControlReply;
import org.polarflip.proto.v1.ControlRequest;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Receiver;
import org.polarflip.testing.Child;

class ControlSocketIT {
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Sockets sockets = new Sockets(Security.NONE, log::add);

  @Test
  @SuppressWarnings("try")
  void theLargestUnsignedNumbersAreNotTakenForNegativeOnes() throws IOException {
    Scheme scheme = Scheme.of(PolarCode.builder(64, 21).build());
    DecoderSettings settings = DecoderSettings.defaults().withMaxOrder(2);
    Receiver receiver =
        Receiver.builder(new Link("", scheme, settings, ReferenceEngine.minSum())).build();
    try (ControlSocket control =
        new ControlSocket(sockets, Endpoint.anyLoopbackPort(), receiver, budget -> {})) {
      assertEquals(
          "T = 4294967295 is out of range; use 0 to 50000",
          ask(ControlRequest.newBuilder().setMaxAttempts(-1)).getError());
      assertEquals(
          "a deadline of 18446744073 s is out of range; use at most a day, or off",
          ask(ControlRequest.newBuilder().setDeadlineNanos(-1)).getError());
      ControlReply reply = ask(ControlRequest.newBuilder().setMaxOrder(-1).setDeadlineNanos(7));
      assertEquals(ControlReply.newBuilder().setMaxAttempts(50).setDeadlineNanos(7).build(), reply);
    }
  }

  private ControlReply ask(ControlRequest.Builder request) throws IOException {
    Endpoint address = Endpoint.parse(log.get(0).replace("control on ", ""));
    return ControlSocket.ask(sockets, address, request.build(), Child.PATIENCE);
  }
}
