package org.polarflip.release;

import java.util.List;
import org.polarflip.proto.v1.LlrBatch;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** A running {@code receive --jsonl}, and the socket that feeds it. */
final class Reception implements AutoCloseable {
  private static final int PATIENCE_MILLIS = (int) Invocation.PATIENCE.toMillis();

  /** After so long a stalled handshake is tried again. */
  private static final int HANDSHAKE_MILLIS = 2000;

  private final ZContext context = new ZContext();
  private final ZMQ.Socket sender = context.createSocket(SocketType.PUSH);
  private final Invocation receiver;
  private final String input;

  /**
   * The sender connects, since JeroMQ then keeps its messages through a handshake that stalls. One
   * that listened would lose them.
   */
  Reception(String flags, Object... more) throws Exception {
    receiver =
        new Invocation(
            Invocation.words(
                "receive --jsonl --stop-on-eof --overload wait --sender push --in-bind"
                    + " --in tcp://127.0.0.1:* --out tcp://127.0.0.1:* "
                    + flags,
                more));
    String ready = receiver.awaitInLog("ready\\D+127\\.0\\.0\\.1:\\d+", 1).get(0);
    input = ready.substring(ready.indexOf("tcp:"));
    sender.setSendTimeOut(PATIENCE_MILLIS);
    sender.setHandshakeIvl(HANDSHAKE_MILLIS);
    sender.connect(input);
  }

  /** A subscriber to all that the receiver publishes, on so many sockets. */
  ZMQ.Socket subscribe(int sockets) throws Exception {
    List<String> addresses = receiver.awaitInLog("tcp://127\\.0\\.0\\.1:\\d+", sockets + 1);
    ZMQ.Socket subscriber = context.createSocket(SocketType.SUB);
    subscriber.setReceiveTimeOut(PATIENCE_MILLIS);
    subscriber.subscribe("");
    addresses.stream().filter(address -> !address.equals(input)).forEach(subscriber::connect);
    return subscriber;
  }

  void send(byte[] message) {
    sender.send(message);
  }

  void send(LlrBatch batch) {
    sender.sendMore("polarflip.llr");
    sender.send(batch.toByteArray());
  }

  String controlAddress() throws Exception {
    String line = receiver.awaitInLog("control\\D+127\\.0\\.0\\.1:\\d+", 1).get(0);
    return line.substring(line.indexOf("tcp:"));
  }

  void awaitResults(int results) throws Exception {
    receiver.await(() -> receiver.out().lines().count() >= results);
  }

  /** Stops the receiver once it has printed so many results, and returns all that it printed. */
  String finishAfter(int results) throws Exception {
    awaitResults(results);
    return receiver.finishWell();
  }

  @Override
  public void close() {
    receiver.close();
    context.close();
  }
}
