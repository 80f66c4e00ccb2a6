package org.polarflip.zmq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.decode.Status;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Statistics;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Publishes results. A thread of its own owns the socket, so that no decoder waits for a send; what
 * has piled up meanwhile leaves as one message.
 */
public final class Publisher implements FrameSink {
  public static final String FRAMES = "frames";
  public static final String STATS = "stats";

  /** Results are joined up to this size. {@link SendLimit} bounds a subscriber's bytes. */
  private static final int MESSAGE_BYTES = 8 << 10;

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
  private final Thread owner = new Thread(this::sendAll, "polarflip-publisher");
  private boolean subscribed;
  private volatile boolean abandoned;

  private Publisher(OpenSocket socket, Pace pace, boolean protobuf, String instanceId) {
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

  @Override
  public void accept(List<FrameResult> results) throws IOException {
    prepare(results).deliver();
  }

  @Override
  public Delivery prepare(List<FrameResult> results) {
    List<byte[][]> messages = protobuf ? frameBatches(results) : pdus(results);
    return () -> queue.put(messages);
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    if (protobuf) {
      byte[][] message = {STATS_TOPIC, ResultMessages.statistics(statistics).toByteArray()};
      queue.put(List.<byte[][]>of(message));
    }
  }

  private static List<byte[][]> frameBatches(List<FrameResult> results) {
    List<byte[][]> messages = new ArrayList<>(1);
    for (byte[] batch : ResultMessages.batches(results, MESSAGE_BYTES)) {
      messages.add(new byte[][] {FRAMES_TOPIC, batch});
    }
    return messages;
  }

  private static List<byte[][]> pdus(List<FrameResult> results) {
    return results.stream()
        .filter(result -> result.status() == Status.OK)
        .map(result -> new byte[][] {ResultMessages.pdu(result)})
        .toList();
  }

  private void sendAll() {
    List<byte[][]> waiting = new ArrayList<>();
    try (socket) {
      while (queue.takeAll(waiting)) {
        awaitFirstSubscriber();
        for (int next = 0; next < waiting.size(); ) {
          next = sendFrom(waiting, next);
        }
        waiting.clear();
      }
      if (abandoned) {
        socket.socket().setLinger(ABANDONED_LINGER_MILLIS);
      }
    } catch (RuntimeException | Error e) {
      queue.fail(e);
    }
  }

  /** Serialised FrameBatches, put end to end, are one FrameBatch. */
  private int sendFrom(List<byte[][]> waiting, int first) {
    if (!isFrameBatch(waiting.get(first))) {
      send(waiting.get(first));
      return first + 1;
    }
    int size = 0;
    int next = first;
    while (next < waiting.size() && isFrameBatch(waiting.get(next)) && size < MESSAGE_BYTES) {
      size += waiting.get(next++)[1].length;
    }
    ByteBuffer joined = ByteBuffer.allocate(size + batchTrailer.length);
    waiting.subList(first, next).forEach(message -> joined.put(message[1]));
    send(FRAMES_TOPIC, joined.put(batchTrailer).array());
    return next;
  }

  private static boolean isFrameBatch(byte[][] message) {
    return message[0] == FRAMES_TOPIC;
  }

  private void send(byte[]... parts) {
    boolean sent = socket.send(parts);
    while (!sent && pace == Pace.LOSSLESS && !abandoned) {
      sent = socket.send(parts);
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
