package org.polarflip.io.zmq;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.jeromq.ReceiveLimit;
import org.polarflip.io.zmq.jeromq.ReopeningSocket;
import org.polarflip.io.zmq.jeromq.SenderDetector;
import org.polarflip.receiver.FrameSource;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/** Frames from a ZeroMQ sender: any of GNU Radio's sinks, or one that speaks protobuf. */
public final class SocketSource implements FrameSource {
  /** The longest that a poll waits, so that a stop is noticed soon. */
  private static final int WAIT_MILLIS = 100;

  /** A poll returns after so many messages or {@link #BYTES_PER_POLL}. Both are round figures. */
  private static final int MESSAGES_PER_POLL = 32;

  private static final int BYTES_PER_POLL = 1 << 17;

  /**
   * At a stop, a sender that is still sending after so many more polls is cut off. A round figure.
   */
  private static final int LAST_POLLS = 8;

  /** A peer that stays this long is taken to have passed the handshake. A guess. */
  private static final long HANDSHAKE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  /** The least time between two inquiries into why connections fail. A round figure. */
  private static final long QUESTION_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * A request to GNU Radio's REP sinks holds the most items wanted, as a little-endian int. Any
   * limit but 1 would end the thread of a message sink, so 65,536 is asked only of a stream.
   */
  private static final byte[] ONE_ITEM = {1, 0, 0, 0};

  private static final byte[] MANY_ITEMS = {0, 0, 1, 0};

  private final Sockets sockets;
  private final InputSettings settings;
  private final Framer framer;
  private final MessageReader reader;
  private final Endpoint endpoint;

  /** Null unless it listens for senders of any type. */
  private final @Nullable SenderDetector detector;

  private ReopeningSocket socket;
  private volatile Sender sender;
  private FrameIntake intake = frame -> {};
  private boolean connected;
  private boolean stateReported;
  private int seenGreetings;
  private FailedHandshakes handshakes = new FailedHandshakes();
  private boolean stopping;
  private long askedNanos = System.nanoTime() - QUESTION_PAUSE_NANOS;

  /** Binds or connects at once, so that an address that cannot be used is refused here. */
  public SocketSource(Sockets sockets, InputSettings settings, Framer framer) {
    this.sockets = sockets;
    this.settings = settings;
    this.framer = framer;
    this.reader = new MessageReader(settings, framer);
    boolean unknown = settings.sender() == Sender.AUTO;
    this.sender = unknown ? Sender.PUB : settings.sender();
    this.detector =
        unknown && settings.bind() && !sockets.encrypts(true)
            ? new SenderDetector(
                SocketTypeQuery::ask, type -> senderOf(type).equals(Optional.of(sender)))
            : null;
    this.socket = open(settings.endpoint());
    this.endpoint = socket.endpoint();
    if (settings.bind()) {
      sockets.announce("input", endpoint);
    }
  }

  /** Its address, with the real port if it was bound to any free one. */
  public Endpoint endpoint() {
    return endpoint;
  }

  @Override
  public boolean poll(FrameIntake intake) throws IOException {
    this.intake = intake;
    ReopeningSocket open = socket;
    // Read before the wait: if that brings nothing, the last sender's messages have all been taken.
    Optional<String> unsuitable = detector == null ? Optional.empty() : detector.unsuitableType();
    if (sender == Sender.REP && open.greetings() != seenGreetings) {
      seenGreetings = open.greetings();
      ask(open, ONE_ITEM); // The last request went down with its connection.
    }
    if (drain(open, WAIT_MILLIS, MESSAGES_PER_POLL, BYTES_PER_POLL)) {
      handshakes.clear();
      setConnected(true);
    } else {
      reader.idle(intake);
      boolean hasPeer = connected ? open.peers() > 0 : open.hasSteadyPeer(HANDSHAKE_NANOS);
      setConnected(hasPeer && !open.isSilent());
      explainRefusals(open);
      unsuitable.ifPresent(this::adaptTo);
    }
    if (open.takeFailedHandshake() && settings.bind() && !sockets.encrypts(true)) {
      explainFailedHandshake();
    }
    return true;
  }

  @Override
  public void flush(FrameIntake intake) {
    this.intake = intake;
    drainLast(socket);
    reader.idle(intake);
    framer.end(intake);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  /**
   * Takes what is left at a stop. A PUSH or REP sender counts all that it has sent as delivered, so
   * for those it also waits for what is still on its way.
   */
  private void drainLast(ReopeningSocket open) {
    stopping = true;
    drain(open, 0, Integer.MAX_VALUE, ReceiveLimit.MAX_BYTES);
    if (sender == Sender.PUB) {
      return;
    }
    for (int poll = 0; poll < LAST_POLLS; poll++) {
      if (!drain(open, WAIT_MILLIS, Integer.MAX_VALUE, ReceiveLimit.MAX_BYTES / LAST_POLLS)) {
        return;
      }
    }
    intake.connectionLost("the sender was still sending at the stop");
  }

  private void ask(ReopeningSocket open, byte[] items) {
    if (!stopping) {
      open.send(new byte[0], items);
    }
  }

  private boolean drain(ReopeningSocket open, int waitMillis, int maxMessages, long maxBytes) {
    int messages = 0;
    for (long bytes = 0; messages < maxMessages && bytes < maxBytes; messages++) {
      List<byte[]> parts = open.borrow(messages == 0 ? waitMillis : 0);
      if (parts.isEmpty()) {
        break;
      }
      int size = open.borrowedSize();
      bytes += size + ReceiveLimit.PART_OVERHEAD;
      if (sender == Sender.REP) {
        // A reply starts with an empty part.
        Form form = reader.read(parts.subList(1, parts.size()), size, open.connection(), intake);
        ask(open, form.isStream() ? MANY_ITEMS : ONE_ITEM);
      } else {
        reader.read(parts, size, open.connection(), intake);
      }
      open.giveBack();
    }
    return messages > 0;
  }

  private void setConnected(boolean now) {
    if (now != connected || !stateReported) {
      stateReported = true;
      connected = now;
      intake.connected(now);
    }
  }

  private ReopeningSocket open(Endpoint address) {
    // Unlike REQ, a DEALER can ask again when a request was lost.
    SocketType type =
        switch (sender) {
          case PUSH -> SocketType.PULL;
          case REP -> SocketType.DEALER;
          default -> SocketType.SUB;
        };
    ReopeningSocket open = sockets.open(type, address, settings.bind(), this::tune, detector);
    open.onRefusal(
        (kind, reason) -> {
          handshakes.peerGotThrough();
          intake.malformed(kind, reason);
          if (sender == Sender.REP) {
            seenGreetings = 0; // That was the reply, so the next poll has to ask again.
          }
        });
    open.onCut(reason -> intake.connectionLost(reason));
    seenGreetings = 0;
    handshakes = new FailedHandshakes();
    return open;
  }

  private void tune(ZMQ.Socket options) {
    options.setRcvHWM(0); // No limit in messages: ReceiveLimit has one in bytes.
    options.setSendTimeOut(WAIT_MILLIS);
    if (sender == Sender.PUB) {
      options.subscribe(
          Objects.requireNonNullElse(settings.key(), "").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Refuses an address that cannot be listened on, ahead of the time when it will be. */
  public static void checkFree(Endpoint address) throws IOException {
    InetSocketAddress local = new InetSocketAddress(address.address(), address.port());
    try {
      new ServerSocket(local.getPort(), 0, local.getAddress()).close();
    } catch (IOException e) {
      throw address.cannotListen(e);
    }
  }

  /** Deals with a sender whose type does not suit the socket that listens. */
  private void adaptTo(String type) {
    Optional<Sender> found = recognise(type);
    if (found.isEmpty()) {
      Objects.requireNonNull(detector).resume(false);
      return;
    }
    if (socket.connection() != null) {
      intake.connectionLost("a sender of another type took the place of the last");
    }
    switchTo(found.get());
  }

  /** One failure has to be enough, since libzmq does not try again after a mismatch of types. */
  private void explainFailedHandshake() {
    intake.notice(
        "failed-handshake",
        "a peer on %s left before it sent anything; if it is no %s socket, it was refused: %s, and restart it"
            .formatted(
                endpoint,
                sender,
                detector == null ? "give its type as --sender" : "end the senders of other types"));
  }

  /** Finds out why connections end as soon as they begin, and adapts or says so. */
  private void explainRefusals(ReopeningSocket open) {
    int failures = handshakes.count(open.briefConnections());
    if (failures == 0 || connected || System.nanoTime() - askedNanos < QUESTION_PAUSE_NANOS) {
      return;
    }
    askedNanos = System.nanoTime();
    if (settings.bind() || sockets.encrypts(false)) {
      if (failures >= 3) {
        intake.notice(
            "refused",
            "handshakes on %s fail; both ends must agree on CURVE and its keys, and the sender must be a %s socket (see --sender)"
                .formatted(endpoint, sender));
      }
      return;
    }
    handshakes.clear();
    Sender found = SocketTypeQuery.ask(endpoint).flatMap(this::recognise).orElse(sender);
    if (found != sender && settings.sender() == Sender.AUTO) {
      switchTo(found);
    } else if (found != sender) {
      intake.notice(
          "refused",
          "the sender at %s is a %s socket, not %s; give --sender %s"
              .formatted(endpoint, found, sender, found.name().toLowerCase(Locale.ROOT)));
    }
  }

  private static Optional<Sender> senderOf(String type) {
    return switch (type) {
      case "PUB", "XPUB" -> Optional.of(Sender.PUB);
      case "PUSH", "REP" -> Optional.of(Sender.valueOf(type));
      default -> Optional.empty();
    };
  }

  /** As {@link #senderOf}, and also tells the user of a peer that cannot be a sender. */
  private Optional<Sender> recognise(String type) {
    Optional<Sender> found = senderOf(type);
    if (type.equals(SocketTypeQuery.CURVE)) {
      intake.notice(
          "refused",
          "the peer on %s encrypts; give --curve-key and --curve-%s"
              .formatted(endpoint, settings.bind() ? "allow" : "server"));
    } else if (found.isEmpty()) {
      intake.notice(
          "refused",
          "the peer on %s is a %s socket, which sends no soft bits; use a PUB, PUSH or REP sink"
              .formatted(endpoint, type));
    }
    return found;
  }

  private void switchTo(Sender found) {
    socket.close();
    sender = found;
    if (detector != null) {
      detector.resume(true);
    }
    socket = open(endpoint);
    intake.notice(
        "sender-" + found,
        "the sender is a "
            + found
            + " socket"
            + (found == Sender.PUSH ? "; add --shared if other receivers pull from it too" : ""));
  }
}
