package org.polarflip.zmq;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.OutputBytes;
import org.polarflip.SpareBytes;
import org.polarflip.decode.Status;
import org.polarflip.file.FormattedSink;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.Statistics;
import org.polarflip.zmq.SendQueue.Load;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Publishes results. A thread of its own owns the socket, so that no decoder waits for a send; what
 * has piled up meanwhile leaves as one message.
 */
public final class Publisher extends FormattedSink {
  public static final String FRAMES = "frames";
  public static final String STATS = "stats";

  /** Results are joined up to this size. {@link SendLimit} bounds a subscriber's bytes. */
  private static final int MESSAGE_BYTES = 8 << 10;

  private static final int SPARE_BYTES = 1 << 20;
  private static final int QUEUED_MESSAGES = 1000;
  private static final int WAIT_MILLIS = 50;
  private static final int LOSSLESS_LINGER_MILLIS = 60_000;
  private static final int ABANDONED_LINGER_MILLIS = 2000;
  private static final byte[] FRAMES_TOPIC = FRAMES.getBytes(StandardCharsets.US_ASCII);
  private static final byte[] STATS_TOPIC = STATS.getBytes(StandardCharsets.US_ASCII);

  /** What a subscriber that falls behind does to the receiver. */
  public enum Pace {
    /** Nothing: it misses messages. */
    LIVE,
    /** It holds the receiver back, and nothing is sent until there is one. */
    LOSSLESS
  }

  private final OpenSocket socket;
  private final Pace pace;
  private final boolean protobuf;
  private final byte[] batchTrailer;

  private final SendQueue queue = new SendQueue();
  private final SpareBytes spares = new SpareBytes(SPARE_BYTES);
  private final OutputBytes message = new OutputBytes();
  private final Thread owner = new Thread(this::sendAll, "polarflip-publisher");
  private boolean subscribed;
  private volatile boolean abandoned;

  private Publisher(OpenSocket socket, Pace pace, boolean protobuf, String instanceId) {
    super((results, out) -> format(results, protobuf, out));
    this.socket = socket;
    this.pace = pace;
    this.protobuf = protobuf;
    batchTrailer = FrameBatch.newBuilder().setInstanceId(instanceId).build().toByteArray();

    owner.setDaemon(true);
    owner.start();
  }

  /** Binds, and publishes FrameBatch and ReceiverStats. */
  public static Publisher ofProtobuf(
      Sockets sockets, Endpoint endpoint, Pace pace, String instanceId) {
    return new Publisher(bind(sockets, "results", endpoint, pace), pace, true, instanceId);
  }

  /** Binds, and publishes each OK frame as a GNU Radio PDU. */
  public static Publisher ofPdus(Sockets sockets, Endpoint endpoint, Pace pace) {
    return new Publisher(bind(sockets, "PDUs", endpoint, pace), pace, false, "");
  }

  private static OpenSocket bind(Sockets sockets, String what, Endpoint endpoint, Pace pace) {
    Consumer<ZMQ.Socket> tune =
        options -> {
          options.setSndHWM(QUEUED_MESSAGES);
          options.setSendTimeOut(WAIT_MILLIS);
          if (pace == Pace.LOSSLESS) {
            options.setXpubNoDrop(true);
            options.setLinger(LOSSLESS_LINGER_MILLIS);
          }
        };
    return sockets.bind(what, pace == Pace.LIVE ? SocketType.PUB : SocketType.XPUB, endpoint, tune);
  }

  /** Its address, with the real port. */
  public Endpoint endpoint() {
    return socket.endpoint();
  }

  /** Stops waiting for subscribers, now and later. Any thread may call it. */
  public void abandon() {
    abandoned = true;
  }

  /** Each result after its length, so that the owner can tell where a message may end. */
  private static void format(List<FrameResult> results, boolean protobuf, OutputBytes out)
      throws IOException {
    for (int i = 0; i < results.size(); i++) {
      FrameResult result = results.get(i);
      if (protobuf || result.status() == Status.OK) {
        int start = out.bigEndianInt(0).size();
        if (protobuf) {
          FrameWriter.batchOf(result, out);
        } else {
          ResultMessages.pdu(result, out);
        }
        out.setBigEndianInt(start - Integer.BYTES, out.size() - start);
      }
    }
  }

  @Override
  protected void deliver(List<FrameResult> results, OutputBytes formatted) throws IOException {
    int size = formatted.size();
    if (size == 0) {
      queue.throwIfFailed();
    } else {
      queue.put(new Load(false, formatted.handOver(spares), size));
    }
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    if (protobuf) {
      byte[] bytes = ResultMessages.statistics(statistics).toByteArray();
      queue.put(new Load(true, bytes, bytes.length));
    }
  }

  private void sendAll() {
    List<Load> waiting = new ArrayList<>();
    try (socket) {
      while (queue.takeAll(waiting)) {
        awaitFirstSubscriber();
        for (int i = 0; i < waiting.size(); i++) {
          send(waiting.get(i));
        }
        sendResults();
        waiting.clear();
      }
      if (abandoned) {
        socket.socket().setLinger(ABANDONED_LINGER_MILLIS);
      }
    } catch (RuntimeException | Error e) {
      queue.fail(e);
    }
  }

  private void send(Load load) {
    if (load.isStatistics()) {
      sendResults();
      message.write(load.array());
      sendMessage(STATS_TOPIC);
      return;
    }
    for (int at = 0; at < load.size(); ) {
      int size = OutputBytes.bigEndianIntAt(load.array(), at);
      message.write(load.array(), at + Integer.BYTES, size);
      at += Integer.BYTES + size;
      if (!protobuf || message.size() >= MESSAGE_BYTES) {
        sendResults();
      }
    }
    spares.put(load.array());
  }

  private void sendResults() {
    if (message.size() > 0) {
      message.write(batchTrailer);
      sendMessage(protobuf ? FRAMES_TOPIC : null);
    }
  }

  private void sendMessage(byte @Nullable [] topic) {
    int size = message.size();
    byte[] body = message.handOver(socket.spares());
    byte[][] parts = topic == null ? new byte[][] {body} : new byte[][] {topic, body};
    boolean sent = socket.sendSpare(size, parts);
    while (!sent && pace == Pace.LOSSLESS && !abandoned) {
      sent = socket.sendSpare(size, parts);
    }
  }

  /** A subscriber may ask for its topics one by one, so the first request gets a moment. */
  private void awaitFirstSubscriber() {
    if (pace == Pace.LIVE) {
      return;
    }
    boolean more = subscribed;
    while (more) {
      more = !socket.receive(0).isEmpty(); // Later requests would pile up unread.
    }
    while (!subscribed && !abandoned) {
      while (!socket.receive(2 * WAIT_MILLIS).isEmpty()) {
        subscribed = true;
      }
    }
  }

  /** Returns when all that was delivered has been sent. */
  @Override
  public void close() throws IOException {
    queue.close();
    try {
      owner.join();
    } catch (InterruptedException e) {
      abandon();
      Thread.currentThread().interrupt();
    }
    queue.throwIfFailed();
  }
}
