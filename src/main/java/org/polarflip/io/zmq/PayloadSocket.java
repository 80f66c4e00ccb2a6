package org.polarflip.io.zmq;

import java.io.Closeable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.polarflip.BadInputException;
import org.polarflip.frame.SampleType;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pdu;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.zeromq.SocketType;

/** Payloads to send, from a PUB or PUSH socket: one a message, as a PDU of bytes or bare. */
public final class PayloadSocket implements Closeable {
  private static final int WAIT_MILLIS = 100;

  private final ReopeningSocket socket;

  private PayloadSocket(ReopeningSocket socket) {
    this.socket = socket;
  }

  /** Waits until the sender is there, since its type decides ours. */
  public static PayloadSocket connect(Sockets sockets, Endpoint endpoint) {
    endpoint.checkConnectable();
    endpoint.address(); // An unknown host is refused, and not waited for.
    Optional<String> type = SocketTypeQuery.ask(endpoint);
    while (type.isEmpty()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(WAIT_MILLIS));
      type = SocketTypeQuery.ask(endpoint);
    }
    return new PayloadSocket(
        switch (type.get()) {
          case "PUSH" -> sockets.connect(SocketType.PULL, endpoint);
          case "PUB", "XPUB" -> sockets.connect(SocketType.SUB, endpoint, sub -> sub.subscribe(""));
          default ->
              throw new BadInputException(
                  "the peer on %s is a %s socket; send payloads from a plain PUB or PUSH socket"
                      .formatted(endpoint, type.get()));
        });
  }

  /**
   * Waits for the next message, and returns its bytes. A topic before them is passed over.
   *
   * @throws BadInputException for a PDU of anything but bytes
   */
  public byte[] next() {
    List<byte[]> parts = List.of();
    while (parts.isEmpty()) {
      parts = socket.receive(WAIT_MILLIS);
    }
    byte[] message = parts.get(parts.size() - 1);
    Pdu pdu;
    try {
      pdu = Pdu.read(message, SampleType.I8);
    } catch (MalformedException e) {
      return message;
    }
    if (!pdu.form().matches("[us]8vector")) {
      throw new BadInputException("a PDU holds a " + pdu.form() + "; send a u8vector");
    }
    byte[] payload = new byte[pdu.frame().length()];
    SampleType.I8.write(pdu.frame().values(), pdu.frame().offset(), payload.length, payload, 0);
    return payload;
  }

  @Override
  public void close() {
    socket.close();
  }
}
