package org.polarflip.io.zmq;

import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.BadInputException;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.link.DecodingSettings;
import org.polarflip.proto.v1.ControlReply;
import org.polarflip.proto.v1.ControlRequest;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.Receiver;
import org.zeromq.SocketType;

/** Changes a running receiver's budget on request. A thread of its own owns the socket. */
public final class ControlSocket implements AutoCloseable {
  /**
   * The longest wait for a message, so that a close is noticed soon. A request is repeated after
   * ten.
   */
  private static final int WAIT_MILLIS = 100;

  private final ReopeningSocket socket;
  private final Receiver receiver;
  private final Consumer<Budget> changed;
  private final Thread owner = new Thread(this::serve, "polarflip-control");
  private volatile boolean running = true;

  /** Binds at once. */
  public ControlSocket(
      Sockets sockets, Endpoint endpoint, Receiver receiver, Consumer<Budget> changed) {
    // A ROUTER answers as a REP does, but is not stuck when a request has to be ignored.
    this.socket = sockets.bind("control", SocketType.ROUTER, endpoint);
    this.receiver = receiver;
    this.changed = changed;
    owner.setDaemon(true);
    owner.start();
  }

  /** Sends one request as a client, and waits for its reply. */
  public static ControlReply ask(
      Sockets sockets, Endpoint endpoint, ControlRequest request, Duration patience)
      throws IOException {
    long start = System.nanoTime();
    try (ReopeningSocket client =
        sockets.connect(SocketType.DEALER, endpoint, options -> options.setSendTimeOut(0))) {
      // A request can go down with a stalled connect, and repeating one does no harm.
      for (int waits = 0; System.nanoTime() - start < patience.toNanos(); waits++) {
        if (waits % 10 == 0) {
          client.send(new byte[0], request.toByteArray());
        }
        List<byte[]> parts = client.receive(WAIT_MILLIS);
        if (!parts.isEmpty()) {
          return ControlReply.parseFrom(parts.get(parts.size() - 1));
        }
      }
    }
    throw new IOException(
        "no answer from "
            + endpoint
            + "; is a receiver running with that --control address, and with the same CURVE keys?");
  }

  private void serve() {
    try (socket) {
      while (running) {
        List<byte[]> parts = socket.receive(WAIT_MILLIS);
        if (parts.size() >= 2) {
          byte[][] reply = parts.toArray(byte[][]::new);
          reply[reply.length - 1] = answer(reply[reply.length - 1]).toByteArray();
          socket.send(reply);
        }
      }
    }
  }

  private ControlReply answer(byte[] bytes) {
    String error = "";
    try {
      apply(ControlRequest.parseFrom(bytes));
    } catch (InvalidProtocolBufferException e) {
      error = "the request is not a ControlRequest";
    } catch (BadInputException e) {
      error = String.valueOf(e.getMessage());
    }
    Budget now = receiver.budget();
    return ControlReply.newBuilder()
        .setMaxAttempts(now.attempts())
        .setDeadlineNanos(now.deadline().toNanos())
        .setMaxOrder(ResultMessages.orderLimit(now))
        .setError(error)
        .build();
  }

  private void apply(ControlRequest request) {
    Budget old = receiver.budget();
    // Protobuf's numbers are unsigned, so the largest ones are negative here.
    int attempts =
        DecodingSettings.ATTEMPTS.parse(Integer.toUnsignedLong(request.getMaxAttempts()));
    int order = request.getMaxOrder() <= 0 ? DecoderSettings.ANY_ORDER : request.getMaxOrder();
    long nanos = request.getDeadlineNanos();
    Duration deadline = Duration.ofNanos(nanos >>> 1).multipliedBy(2).plusNanos(nanos & 1);
    Budget wanted =
        new Budget(
            request.hasMaxAttempts() ? attempts : old.attempts(),
            request.hasMaxOrder() ? order : old.maxOrder(),
            request.hasDeadlineNanos() ? deadline : old.deadline());
    if (!wanted.equals(old)) {
      receiver.setBudget(wanted);
      changed.accept(wanted);
    }
  }

  @Override
  public void close() {
    running = false;
    try {
      owner.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
