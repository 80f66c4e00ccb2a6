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
  private static final int WAIT_MILLIS = Doze.AWAKE_WAIT_MILLIS;
  private static final int MESSAGES_PER_POLL = 32;
  private static final int BYTES_PER_POLL = 1 << 17;

  /** At a stop, a sender that is still going after so many more polls is cut off. */
  private static final int LAST_POLLS = 8;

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
  private final Doze doze;

  /** Holds a port to be bound until the first sender has said what type of socket it is. */
  private @Nullable ServerSocket lobby;

  private @Nullable OpenSocket socket;
  private Sender sender;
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
    this.doze = new Doze(sockets.clock());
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
      setConnected(false);
      meetFirstSender(lobby);
      return true;
    }
    OpenSocket open = Objects.requireNonNull(socket);
    if (sender == Sender.REP && open.greetings() != seenGreetings) {
      seenGreetings = open.greetings();
      ask(open, ONE_ITEM); // The last request went down with its connection.
    }
    if (drain(open, doze.waitMillis(), MESSAGES_PER_POLL, BYTES_PER_POLL)) {
      doze.stir();
      handshakes.clear();
      setConnected(true);
    } else {
      reader.idle(intake);
      boolean hasPeer = connected ? open.peers() > 0 : open.hasSteadyPeer(STEADY_NANOS);
      setConnected(hasPeer && !open.isSilent());
      doze.quiet();
      explainRefusals(open);
    }
    return true;
  }

  @Override
  public void flush(FrameIntake intake) {
    this.intake = intake;
    if (socket != null) {
      drainLast(socket);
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

  /** Takes what has come. A sender that we hold back counts on us for all that it has sent. */
  private void drainLast(OpenSocket open) {
    stopping = true;
    drain(open, 0, Integer.MAX_VALUE, Backlog.MAX_BYTES);
    if (sender == Sender.PUB) {
      return;
    }
    for (int poll = 0; poll < LAST_POLLS; poll++) {
      if (!drain(open, WAIT_MILLIS, Integer.MAX_VALUE, Backlog.MAX_BYTES / LAST_POLLS)) {
        return;
      }
    }
    intake.cut("the sender was still sending at the stop");
  }

  private void ask(OpenSocket open, byte[] items) {
    if (!stopping) {
      open.send(new byte[0], items);
    }
  }

  private boolean drain(OpenSocket open, int waitMillis, int maxMessages, long maxBytes) {
    int messages = 0;
    for (long bytes = 0; messages < maxMessages && bytes < maxBytes; messages++) {
      List<byte[]> parts = open.borrow(messages == 0 ? waitMillis : 0);
      if (parts.isEmpty()) {
        break;
      }
      int size = open.borrowedSize();
      bytes += size + Backlog.PART_OVERHEAD;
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
      doze.stir();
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
          handshakes.peerGotThrough();
          intake.malformed(kind, reason);
          if (sender == Sender.REP) {
            seenGreetings = 0; // That was the reply, so the next poll has to ask again.
          }
        });
    open.onCut(reason -> intake.cut(reason));
    socket = open;
    seenGreetings = 0;
    handshakes = new FailedHandshakes();
    return open;
  }

  private void tune(ZMQ.Socket options) {
    options.setRcvHWM(0); // No limit in messages: Backlog has one in bytes.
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
      return new ServerSocket(local.getPort(), 0, local.getAddress());
    } catch (IOException e) {
      throw address.cannotListen(e);
    }
  }

  private void meetFirstSender(ServerSocket listener) throws IOException {
    Optional<Sender> met;
    listener.setSoTimeout(doze.waitMillis());
    try (Socket peer = listener.accept()) {
      met = Greeting.ask(peer).flatMap(this::recognise);
    } catch (SocketTimeoutException e) {
      doze.quiet();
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
    doze.stir();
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
