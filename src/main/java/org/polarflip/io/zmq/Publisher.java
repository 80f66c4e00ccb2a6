package org.polarflip.io.zmq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.Statistics;
import org.polarflip.util.WriterQueue;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Publishes results. A thread of its own owns the socket, so that no decoder waits for a send; what
 * has piled up meanwhile leaves as one message.
 */
public final class Publisher implements FrameSink {
  public static final String FRAMES = "frames";
  public static final String STATS = "stats";

  /** Results are joined into messages of about this size, a round figure. */
  private static final int MESSAGE_BYTES = 8 << 10;

  /** When more than this waits for the socket's thread, the workers wait. A round figure. */
  private static final int QUEUE_BYTES = 4 << 20;

  /**
   * ZeroMQ's high-water mark for each subscriber, as it is by default. {@code SendLimit} bounds the
   * bytes.
   */
  private static final int QUEUED_MESSAGES = 1000;

  /** How long a send blocks before it looks whether it was abandoned. */
  private static final int WAIT_MILLIS = 50;

  /** How long a lossless publisher that closes waits for its subscribers. A round figure. */
  private static final int LOSSLESS_LINGER_MILLIS = 60_000;

  /** The same after {@link #abandon}. */
  private static final int ABANDONED_LINGER_MILLIS = 2000;

  private static final byte[] FRAMES_TOPIC = FRAMES.getBytes(StandardCharsets.US_ASCII);
  private static final byte[] STATS_TOPIC = STATS.getBytes(StandardCharsets.US_ASCII);

  /** What happens when a subscriber falls behind. */
  public enum Pace {
    /** The subscriber misses messages, and the receiver goes on. */
    LIVE,
    /** The receiver waits for the subscriber, and sends nothing until there is one. */
    LOSSLESS
  }

  /**
   * A ReceiverStats message, or else one byte array for each result: a PDU, or a FrameBatch of one
   * frame.
   */
  private record Formatted(boolean isStatistics, List<byte[]> pieces) {}

  private final ReopeningSocket socket;
  private final Pace pace;
  private final boolean protobuf;
  private final byte[] batchTrailer;

  private final WriterQueue<Formatted> queue = new WriterQueue<>();
  private final Thread owner = new Thread(this::sendAll, "polarflip-publisher");
  private volatile boolean abandoned;

  // Only the owner uses these.
  private final List<byte[]> joined = new ArrayList<>();
  private int joinedBytes;
  private boolean subscribed;

  private Publisher(ReopeningSocket socket, Pace pace, boolean protobuf, String instanceId) {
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

  private static ReopeningSocket bind(Sockets sockets, String what, Endpoint endpoint, Pace pace) {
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
    List<byte[]> pieces =
        protobuf
            ? results.stream().map(result -> ResultMessages.batch(List.of(result))).toList()
            : ResultMessages.pdus(results);
    return () -> put(new Formatted(false, pieces));
  }

  @Override
  public void statistics(Statistics statistics) throws IOException {
    if (protobuf) {
      put(new Formatted(true, List.of(ResultMessages.statistics(statistics).toByteArray())));
    }
  }

  /** Queues the bytes, and then waits while the queue is full, so that no more results are made. */
  private void put(Formatted formatted) throws IOException {
    throwIfFailed();
    if (!formatted.pieces().isEmpty()) {
      queue.add(formatted, formatted.pieces().stream().mapToLong(piece -> piece.length).sum());
      queue.awaitAtMost(QUEUE_BYTES, Long.MAX_VALUE);
    }
  }

  private void throwIfFailed() throws IOException {
    Throwable cause = queue.failure();
    if (cause != null) {
      throw new IOException("publishing failed: " + cause, cause);
    }
  }

  private void sendAll() {
    try (socket) {
      boolean more = true;
      while (more) {
        more = sendWaiting();
      }
      if (abandoned) {
        socket.socket().setLinger(ABANDONED_LINGER_MILLIS);
      }
    } catch (RuntimeException | Error e) {
      queue.fail(e);
    }
  }

  private boolean sendWaiting() {
    List<Formatted> waiting = queue.take(QUEUE_BYTES);
    if (waiting.isEmpty()) {
      return false;
    }
    awaitFirstSubscriber();
    for (Formatted formatted : waiting) {
      for (byte[] piece : formatted.pieces()) {
        if (formatted.isStatistics()) {
          sendJoined();
          send(STATS_TOPIC, piece);
        } else if (protobuf) {
          join(piece);
        } else {
          send(piece);
        }
      }
    }
    sendJoined();
    return true;
  }

  private void join(byte[] batch) {
    joined.add(batch);
    joinedBytes += batch.length;
    if (joinedBytes >= MESSAGE_BYTES) {
      sendJoined();
    }
  }

  private void sendJoined() {
    if (!joined.isEmpty()) {
      ByteBuffer body = ByteBuffer.allocate(joinedBytes + batchTrailer.length);
      joined.forEach(body::put);
      joined.clear();
      joinedBytes = 0;
      send(FRAMES_TOPIC, body.put(batchTrailer).array());
    }
  }

  private void send(byte[]... parts) {
    boolean sent = socket.send(parts);
    while (!sent && pace == Pace.LOSSLESS && !abandoned) {
      sent = socket.send(parts);
    }
  }

  /**
   * Waits for the first subscription. A subscriber may ask for its topics one by one, so this also
   * waits a moment for more.
   */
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
    throwIfFailed();
  }
}
