package org.polarflip.zmq;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.receiver.FrameSource;
import org.polarflip.zmq.InputSettings.Form;
import org.polarflip.zmq.InputSettings.Sender;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

/** Frames from a ZeroMQ sender: any of GNU Radio's sinks, or one that speaks protobuf. */
public final class SocketSource implements FrameSource {
  private static final int WAIT_MILLIS = 100;
  private static final int MESSAGES_PER_POLL = 32;
  private static final int BYTES_PER_POLL = 1 << 17;

  /** Enough for a burst of small messages; {@link Backlog} bounds their bytes. */
  private static final int QUEUED_MESSAGES = 10_000;

  /** A peer that stays this long has passed the handshake. */
  private static final long STEADY_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final long QUESTION_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /** Item limits for a REP sink, little-endian. Any but 1 would kill a message sink's thread. */
  private static final byte[] ONE_ITEM = {1, 0, 0, 0};

  private static final byte[] MANY_ITEMS = {0, 0, 1, 0};

  private final Sockets sockets;
  private final InputSettings settings;
  private final Framer framer;
  private final MessageReader reader;
  private final Endpoint endpoint;

  /** Holds a port to be bound until the first sender has said what type of socket it is. */
  private @Nullable ServerSocket lobby;

  private @Nullable OpenSocket socket;
  private Sender sender;
  private FrameIntake intake = frame -> {};
  private boolean connected;
  private boolean stateReported;
  private int seenGreetings;
  private int seenBriefConnections;
  private int refusals;
  private long askedNanos = System.nanoTime() - QUESTION_PAUSE_NANOS;

  /** Binds or connects at once, so that an address that cannot be used is refused here. */
  public SocketSource(Sockets sockets, InputSettings settings, Framer framer) {
    this.sockets = sockets;
    this.settings = settings;
    this.framer = framer;
    this.reader = new MessageReader(settings, framer);
    boolean unknown = settings.sender() == Sender.AUTO;
    this.sender = unknown ? Sender.PUB : settings.sender();
    if (unknown && settings.bind() && !sockets.encrypts(true)) {
      ServerSocket listener = listen(settings.endpoint());
      this.lobby = listener;
      this.endpoint = settings.endpoint().withPort(listener.getLocalPort());
    } else {
      this.endpoint = open(settings.endpoint()).endpoint();
    }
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
    if (lobby != null) {
      meetFirstSender(lobby);
      return true;
    }
    OpenSocket open = Objects.requireNonNull(socket);
    if (sender == Sender.REP && open.greetings() != seenGreetings) {
      seenGreetings = open.greetings();
      open.send(new byte[0], ONE_ITEM); // The last request went down with its connection.
    }
    if (drain(open, WAIT_MILLIS, MESSAGES_PER_POLL, BYTES_PER_POLL)) {
      refusals = 0;
      setConnected(true);
    } else {
      reader.idle(intake);
      setConnected(connected ? open.peers() > 0 : open.hasSteadyPeer(STEADY_NANOS));
      explainRefusals(open);
    }
    return true;
  }

  @Override
  public void flush(FrameIntake intake) {
    this.intake = intake;
    if (socket != null) {
      drain(socket, 0, QUEUED_MESSAGES, Backlog.MAX_BYTES);
    }
    reader.idle(intake);
    framer.end(intake);
  }

  @Override
  public void close() throws IOException {
    if (socket != null) {
      socket.close();
    }
    if (lobby != null) {
      lobby.close();
    }
  }

  private boolean drain(OpenSocket open, int waitMillis, int maxMessages, long maxBytes) {
    int messages = 0;
    for (long bytes = 0; messages < maxMessages && bytes < maxBytes; messages++) {
      List<byte[]> parts = open.receive(messages == 0 ? waitMillis : 0);
      if (parts.isEmpty()) {
        break;
      }
      bytes += parts.get(parts.size() - 1).length;
      if (sender == Sender.REP) {
        // A reply starts with an empty part.
        Form form = reader.read(parts.subList(1, parts.size()), open.connection(), intake);
        open.send(new byte[0], form.isStream() ? MANY_ITEMS : ONE_ITEM);
      } else {
        reader.read(parts, open.connection(), intake);
      }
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

  private OpenSocket open(Endpoint address) {
    // Unlike REQ, a DEALER can ask again when a request was lost.
    SocketType type =
        switch (sender) {
          case PUSH -> SocketType.PULL;
          case REP -> SocketType.DEALER;
          default -> SocketType.SUB;
        };
    OpenSocket open = sockets.open(type, address, settings.bind(), this::tune);
    open.onRefusal(
        (kind, reason) -> {
          refusals = -1; // This peer got through the handshake.
          intake.malformed(kind, reason);
        });
    socket = open;
    seenGreetings = 0;
    seenBriefConnections = 0;
    refusals = 0;
    return open;
  }

  private void tune(ZMQ.Socket options) {
    options.setRcvHWM(QUEUED_MESSAGES);
    options.setSendTimeOut(WAIT_MILLIS);
    if (sender == Sender.PUB) {
      options.subscribe(
          Objects.requireNonNullElse(settings.key(), "").getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Refuses an address that cannot be listened on, ahead of the time when it will be. */
  public static void checkFree(Endpoint address) throws IOException {
    listen(address).close();
  }

  private static ServerSocket listen(Endpoint address) {
    InetSocketAddress local = new InetSocketAddress(address.address(), address.port());
    try {
      ServerSocket listener = new ServerSocket(local.getPort(), 0, local.getAddress());
      listener.setSoTimeout(WAIT_MILLIS);
      return listener;
    } catch (IOException e) {
      throw address.cannotListen(e);
    }
  }

  private void meetFirstSender(ServerSocket listener) throws IOException {
    Optional<Sender> met;
    try (Socket peer = listener.accept()) {
      met = Greeting.ask(peer).flatMap(this::recognise);
    } catch (SocketTimeoutException e) {
      return;
    }
    if (met.isPresent()) {
      listener.close();
      lobby = null;
      switchTo(met.get());
    }
  }

  /** Finds out why connections end as soon as they begin, and adapts or says so. */
  private void explainRefusals(OpenSocket open) {
    refusals += open.briefConnections() - seenBriefConnections;
    seenBriefConnections = open.briefConnections();
    if (refusals <= 0 || connected || System.nanoTime() - askedNanos < QUESTION_PAUSE_NANOS) {
      return;
    }
    askedNanos = System.nanoTime();
    if (settings.bind() || sockets.encrypts(false)) {
      if (refusals >= 3) {
        intake.notice(
            "refused",
            "handshakes on %s fail; both ends must agree on CURVE and its keys, and the sender must be a %s socket (see --sender)"
                .formatted(endpoint, sender));
      }
      return;
    }
    refusals = 0;
    Sender met = Greeting.ask(endpoint).flatMap(this::recognise).orElse(sender);
    if (met != sender && settings.sender() == Sender.AUTO) {
      open.close();
      switchTo(met);
    } else if (met != sender) {
      intake.notice(
          "refused",
          "the sender at %s is a %s socket, not %s; give --sender %s"
              .formatted(endpoint, met, sender, met.name().toLowerCase(Locale.ROOT)));
    }
  }

  private Optional<Sender> recognise(String type) {
    switch (type) {
      case "PUB", "XPUB" -> {
        return Optional.of(Sender.PUB);
      }
      case "PUSH", "REP" -> {
        return Optional.of(Sender.valueOf(type));
      }
      case Greeting.CURVE ->
          intake.notice(
              "refused",
              "the peer on %s encrypts; give --curve-key and --curve-%s"
                  .formatted(endpoint, settings.bind() ? "allow" : "server"));
      default ->
          intake.notice(
              "refused",
              "the peer on %s is a %s socket, which sends no soft bits; use a PUB, PUSH or REP sink"
                  .formatted(endpoint, type));
    }
    return Optional.empty();
  }

  private void switchTo(Sender met) {
    sender = met;
    open(endpoint);
    intake.notice(
        "sender-" + met,
        "the sender is a "
            + met
            + " socket"
            + (met == Sender.PUSH ? "; add --shared if other receivers pull from it too" : ""));
  }
}
