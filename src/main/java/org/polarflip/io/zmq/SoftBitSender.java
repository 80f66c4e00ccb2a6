package org.polarflip.io.zmq;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.LlrBatchWriter;
import org.polarflip.io.format.SampleTypes;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/**
 * Sends frames of soft bits to receivers. It waits for a slow receiver and drops nothing, but PUB
 * discards while nobody is subscribed. One thread at a time may use it; any may call {@link #stop}.
 */
public final class SoftBitSender implements AutoCloseable {
  /** How long a send blocks before it looks whether it was stopped. */
  private static final int WAIT_MILLIS = 50;

  private static final int LINGER_MILLIS = 30_000;

  /** ZeroMQ's high-water mark: the messages that may wait for each receiver. A round figure. */
  private static final int QUEUED_MESSAGES = 128;

  /** Frames are joined into messages of about so many values, which is 256 KiB of floats. */
  private static final int VALUES_PER_MESSAGE = 1 << 16;

  /**
   * How long a PUSH peer must have stayed before it is sent anything. JeroMQ queues for it before
   * the handshake, and loses that if the handshake fails. This time outlasts a stalled connect, and
   * a receiver that first has to find out our socket's type.
   */
  private static final long STEADY_NANOS = TimeUnit.MILLISECONDS.toNanos(700);

  /** Who gets a message. */
  public enum Pattern {
    /** Every subscriber. */
    PUB,
    /** One receiver, each in turn. */
    PUSH
  }

  /** What a message holds. */
  public enum Form {
    /** An LlrBatch, with each frame's id, time, link and metadata. */
    LLR,
    /** The values alone, as a GNU Radio stream source takes them. */
    STREAM,
    /** One frame as a PDU of floats, with id, time and link in its metadata. */
    PDU
  }

  private final ReopeningSocket socket;
  private final Pattern pattern;
  private final Form form;
  private final SampleType type;
  private final byte[] topic = LlrBatchWriter.topic();
  private int topicsWanted;
  private volatile boolean stopped;

  private SoftBitSender(ReopeningSocket socket, Pattern pattern, Form form, SampleType type) {
    this.socket = socket;
    this.pattern = pattern;
    this.form = form;
    this.type = type;
  }

  /**
   * Binds or connects. The sample type is that of {@link Form#STREAM}; for a PDU it only says
   * whether the values are complex.
   */
  public static SoftBitSender open(
      Sockets sockets,
      Endpoint endpoint,
      Pattern pattern,
      boolean bind,
      Form form,
      SampleType type) {
    SocketType socketType = pattern == Pattern.PUB ? SocketType.XPUB : SocketType.PUSH;
    Consumer<ZMQ.Socket> tune =
        options -> {
          options.setSndHWM(QUEUED_MESSAGES);
          options.setSendTimeOut(WAIT_MILLIS);
          options.setLinger(LINGER_MILLIS);
          if (pattern == Pattern.PUB) {
            options.setXpubNoDrop(true);
          }
        };
    ReopeningSocket socket =
        bind
            ? sockets.bind("soft bits", socketType, endpoint, tune)
            : sockets.connect(socketType, endpoint, tune);
    return new SoftBitSender(socket, pattern, form, type);
  }

  /** Its address, with the real port if it was bound to any free one. */
  public Endpoint endpoint() {
    return socket.endpoint();
  }

  /** Waits until a receiver would get the next message; false if none came in that time. */
  public boolean awaitReceiver(Duration patience) {
    long start = System.nanoTime();
    while (!hasReceiver()) {
      if (isStopped() || patience.compareTo(Duration.ofNanos(System.nanoTime() - start)) <= 0) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
    return true;
  }

  private boolean hasReceiver() {
    if (pattern == Pattern.PUSH) {
      socket.repair();
      return socket.hasSteadyPeer(STEADY_NANOS);
    }
    for (List<byte[]> news = socket.receive(0); !news.isEmpty(); news = socket.receive(0)) {
      byte[] subscription = news.get(0);
      if (subscription.length > 0) {
        topicsWanted = Math.max(0, topicsWanted + (subscription[0] == 1 ? 1 : -1));
      }
    }
    return topicsWanted > 0;
  }

  /**
   * Sends frames in as few messages as suit their form. The caller keeps their arrays.
   *
   * @return false if it was stopped first
   */
  public boolean send(List<SoftFrame> frames) {
    int from = 0;
    int values = 0;
    for (int to = 1; to <= frames.size(); to++) {
      values += frames.get(to - 1).length();
      if (form == Form.PDU || values >= VALUES_PER_MESSAGE || to == frames.size()) {
        byte[][] message = message(frames.subList(from, to));
        while (!socket.send(message)) {
          if (isStopped()) {
            return false;
          }
        }
        from = to;
        values = 0;
      }
    }
    return true;
  }

  private byte[][] message(List<SoftFrame> frames) {
    return switch (form) {
      case LLR -> new byte[][] {topic, LlrBatchWriter.write(frames)};
      case STREAM -> new byte[][] {SampleTypes.toBytes(frames, type)};
      case PDU -> new byte[][] {pdu(frames.get(0))};
    };
  }

  private byte[] pdu(SoftFrame frame) {
    Map<String, Object> metadata = new LinkedHashMap<>(frame.metadata());
    frame.id().ifPresent(id -> metadata.putIfAbsent(Metadata.ID, new Unsigned(id)));
    frame.timeNanos().ifPresent(time -> metadata.put(Metadata.RX_TIME, Metadata.rxTime(time)));
    if (!frame.link().isEmpty()) {
      metadata.put(Metadata.LINK, frame.link());
    }
    int from = frame.offset();
    float[] values = Arrays.copyOfRange(frame.values(), from, from + frame.length());
    return type.isComplex() ? Pmt.complexPdu(metadata, values) : Pmt.pdu(metadata, values);
  }

  /** Ends any waiting, now and later. */
  public void stop() {
    stopped = true;
  }

  private boolean isStopped() {
    return stopped || Thread.currentThread().isInterrupted();
  }

  /** Waits up to 30 s for the receivers to take what is queued, unless it was stopped. */
  @Override
  public void close() {
    if (isStopped() || socket.peers() == 0) {
      socket.abandonQueued();
    }
    socket.close();
  }
}
