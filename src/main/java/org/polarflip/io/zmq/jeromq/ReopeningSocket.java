package org.polarflip.io.zmq.jeromq;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.io.zmq.config.Endpoint;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import zmq.Msg;

/**
 * A socket that stays usable. Where JeroMQ gives up on a peer or its I/O thread fails, {@link
 * #receive} and {@link #send} replace it; each socket has a context of its own to make that safe.
 * One thread at a time may use it.
 */
public final class ReopeningSocket implements AutoCloseable {
  /** The largest message, all parts together. */
  public static final int MAX_MESSAGE_BYTES = 16 << 20;

  /** The most parts in a message. */
  public static final int MAX_PARTS = 8;

  private static final String SIZE_RULE =
      "a message is larger than " + (MAX_MESSAGE_BYTES >> 20) + " MiB; send smaller ones";
  private static final long GIVEN_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(150);
  private static final long REOPEN_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Taken before a wait for a message. If none comes, no whole one was behind any of this. */
  private record Outlook(boolean full, long bytes, int disconnects, int ends) {}

  private final SocketOptions plan;
  private final IdleTimer silence;
  private final Set<String> logged = new HashSet<>();
  private final ReceivedMessage inHand = new ReceivedMessage();
  private Endpoint endpoint;
  private SocketInstance life;
  private boolean ended;
  private boolean closed;
  private BiConsumer<String, String> refusals = this::logOnce;
  private Consumer<String> cuts = reason -> {};

  private int seenDisconnects;
  private int earlierGreetings;
  private int earlierBriefConnections;

  public ReopeningSocket(SocketOptions plan, Endpoint endpoint) {
    this.plan = plan;
    this.endpoint = endpoint;
    this.silence = new IdleTimer(plan.clock());
    this.life = SocketInstance.begin(plan, endpoint);
    if (plan.bound()) {
      String address = life.socket().getLastEndpoint();
      this.endpoint =
          endpoint.withPort(Integer.parseInt(address.substring(address.lastIndexOf(':') + 1)));
    }
  }

  /** Its address, with the real port if it was bound to any free one. */
  public Endpoint endpoint() {
    return endpoint;
  }

  /** JeroMQ's socket as it is now. Do not keep it: the next receive or send may replace it. */
  public ZMQ.Socket socket() {
    return life.socket();
  }

  /** Peers that are connected, including any whose handshake is yet to fail. */
  public int peers() {
    return ended ? 0 : life.events().peers.get();
  }

  /** Hears the kind and reason of each message that is past a limit. By default they are logged. */
  public void onRefusal(BiConsumer<String, String> listener) {
    refusals = listener;
  }

  /** Hears why, each time that a connection has ended with messages possibly on their way. */
  public void onCut(Consumer<String> listener) {
    cuts = listener;
    life.events().disconnectTracker.onCut(listener);
  }

  /** The parts of the next message; none if there was no usable one in that time. */
  public List<byte[]> receive(int timeoutMillis) {
    return takeInHand(timeoutMillis) ? inHand.give() : List.of();
  }

  /**
   * The same, but the list and its last array are valid only until {@link #giveBack} or the next
   * receive or send, and only {@link #borrowedSize} bytes of that array count.
   */
  public List<byte[]> borrow(int timeoutMillis) {
    life.receiveLimit().beginReuse();
    return takeInHand(timeoutMillis) ? inHand.lend() : List.of();
  }

  public int borrowedSize() {
    return inHand.lastSize();
  }

  public void giveBack() {
    inHand.giveBack(life.receiveLimit());
  }

  private boolean takeInHand(int timeoutMillis) {
    SocketEvents events = life.events();
    inHand.release(events.receiveLimit);
    int disconnects = events.disconnects.get();
    Outlook before =
        new Outlook(
            events.receiveLimit.isFull(),
            events.receiveLimit.bytes(),
            disconnects,
            events.disconnectTracker.endCount());
    Msg first = ended ? null : firstPart(timeoutMillis);
    if (first != null) {
      silence.heard();
      events.disconnectTracker.received(first.getMetadata(), events.greetings.get());
      return takeParts(first);
    }
    if (!ended && !Thread.currentThread().isInterrupted()) {
      idle(before, timeoutMillis);
    }
    repair();
    return false;
  }

  private boolean takeParts(Msg first) {
    int count = 0;
    long bytes = 0;
    for (Msg part = first; part != null; part = part.hasMore() ? socket().recvMsg() : null) {
      boolean madeHere = count == 0 && plan.type() == SocketType.ROUTER; // The peer's name.
      inHand.add(part, madeHere ? 0 : life.receiveLimit().chargeFor(part));
      bytes += part.size();
      count++;
    }
    if (count > MAX_PARTS) {
      refusals.accept("parts", "a message has " + count + " parts; the limit is " + MAX_PARTS);
    } else if (bytes > MAX_MESSAGE_BYTES) {
      refusals.accept("oversized", SIZE_RULE);
    } else {
      return true;
    }
    giveBack();
    return false;
  }

  /**
   * Sends one message, waiting as long as the socket's send timeout says. The arrays are not
   * copied, and must never change again.
   *
   * @return false if the socket did not take it
   */
  public boolean send(byte[]... parts) {
    if (ended || !plan.isInput()) {
      repair(); // An input is healed only once it is empty.
    }
    if (ended) {
      return false;
    }
    long size = 0;
    for (byte[] part : parts) {
      size += part.length + ReceiveLimit.PART_OVERHEAD;
    }
    // Nothing tells JeroMQ when bytes have left, so the waiting for that is done here.
    for (int waitedMillis = 0; !life.sendLimit().makeWay(size); waitedMillis++) {
      if (offer(parts, size, ZMQ.DONTWAIT)) {
        return true;
      } else if (waitedMillis == socket().getSendTimeOut()
          || Thread.currentThread().isInterrupted()) {
        return false;
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
    return offer(parts, size, 0);
  }

  private boolean offer(byte[][] parts, long size, int flags) {
    int last = parts.length - 1;
    for (int i = 0; i < last; i++) {
      if (!socket().send(parts[i], flags | ZMQ.SNDMORE)) {
        return false;
      }
    }
    boolean taken = YieldingMessage.send(socket(), parts[last], flags);
    if (taken) {
      life.sendLimit().sent(size);
    }
    return taken;
  }

  /** An object that is the same for all messages of one connection: that of the last received. */
  public @Nullable Object connection() {
    return life.events().disconnectTracker.connection();
  }

  /** Whether its peers answer no heartbeat, although their connections stand. */
  public boolean isSilent() {
    return silence.hasLasted(SocketOptions.SILENT_SECONDS);
  }

  /** The bytes that have come in and are not yet done with. */
  public long backlogBytes() {
    return life.receiveLimit().bytes();
  }

  /** How many connections there have been. */
  public int greetings() {
    return earlierGreetings + life.events().greetings.get();
  }

  /** How many of them ended at once, as they do when a handshake is refused. */
  public int briefConnections() {
    return earlierBriefConnections + life.events().briefConnections.get();
  }

  /** Whether, since the last call, a peer has greeted and left at once with nothing sent. */
  public boolean takeFailedHandshake() {
    return life.events().disconnectTracker.takeFailedHandshake();
  }

  /** Whether there is a peer, and none has come or gone for so long. */
  public boolean hasSteadyPeer(long nanos) {
    return peers() > 0 && life.events().steadyNanos() >= nanos;
  }

  /** Lets {@link #close} return at once. */
  public void abandonQueued() {
    if (!ended) {
      socket().setLinger(0);
    }
  }

  private @Nullable Msg firstPart(int timeoutMillis) {
    try {
      if (timeoutMillis == 0) {
        return socket().recvMsg(ZMQ.DONTWAIT);
      }
      if (socket().getReceiveTimeOut() != timeoutMillis) {
        socket().setReceiveTimeOut(timeoutMillis);
      }
      return socket().recvMsg();
    } catch (ZMQException e) {
      if (e.getErrorCode() != ZMQ.Error.EINTR.getCode()) {
        throw e;
      }
      Thread.currentThread().interrupt();
      return null;
    }
  }

  /** Repairs wait until no message is left, so that they lose none. */
  private void idle(Outlook before, int timeoutMillis) {
    SocketEvents events = life.events();
    events.disconnectTracker.idle(before.ends(), events.greetings.get());
    if (before.disconnects() != seenDisconnects) {
      seenDisconnects = before.disconnects();
      events.receiveLimit.refund(before.bytes()); // What a connection left unfinished went with it.
    } else if (before.full() && events.disconnects.get() == seenDisconnects) {
      refusals.accept("oversized", SIZE_RULE);
      cut("a message that is too large was cut off");
      return;
    }
    events.receiveLimit.idle();
    listenForLife(events, timeoutMillis);
  }

  private void listenForLife(SocketEvents events, int timeoutMillis) {
    if (events.receiveLimit.takeHeard()
        || !plan.hasHeartbeat()
        || !events.heartbeats.understandHeartbeats()) {
      silence.heard();
    } else if (silence.listened(timeoutMillis)) {
      events.heartbeats.ping();
    } else if (silence.hasLasted(plan.patienceSeconds())) {
      cut("the sender has not answered for " + plan.patienceSeconds() + " s");
    }
  }

  private void cut(String reason) {
    cuts.accept(reason);
    end();
  }

  /** Reports what the I/O thread refused, and replaces the socket if it is beyond use. */
  public void repair() {
    SocketEvents events = life.events();
    while (events.oversized.get() > 0) {
      events.oversized.decrementAndGet();
      refusals.accept("oversized", SIZE_RULE);
    }
    Throwable failure = events.failure();
    if (!ended && failure != null) {
      refusals.accept("protocol", "ZeroMQ could not read a peer, and starts anew: " + failure);
      cut("ZeroMQ had to start anew");
    } else if (!ended && !events.isRetrying() && events.steadyNanos() > GIVEN_UP_NANOS) {
      events.disconnectTracker.idle(events.disconnectTracker.endCount(), events.greetings.get());
      end();
    }
    if (ended && !closed) {
      reopen();
    }
  }

  private void reopen() {
    try {
      SocketInstance next = SocketInstance.begin(plan, endpoint);
      earlierGreetings = greetings();
      earlierBriefConnections = briefConnections();
      life = next;
      ended = false;
      seenDisconnects = 0;
      inHand.forget();
      silence.heard();
      life.events().disconnectTracker.onCut(cuts);
    } catch (BadInputException e) {
      // The name server may be down, or the old listener not yet gone: the next call tries again.
      logOnce("reopen", "still trying, but " + e.getMessage());
      LockSupport.parkNanos(REOPEN_PAUSE_NANOS);
    }
  }

  private void end() {
    if (!ended) {
      ended = true;
      life.end(closed ? Math.max(0, socket().getLinger()) : 0);
    }
  }

  private void logOnce(String kind, String text) {
    if (logged.add(kind)) {
      plan.log().accept(endpoint + ": " + text);
    }
  }

  /** Sends what is queued, for no longer than the socket's linger: 2 s unless it was tuned. */
  @Override
  public void close() {
    closed = true;
    end();
  }
}
