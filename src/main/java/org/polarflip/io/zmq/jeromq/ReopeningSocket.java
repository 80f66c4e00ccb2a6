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
 * A ZeroMQ socket that stays usable. Where JeroMQ gives up on a peer or its I/O thread fails,
 * {@link #receive} and {@link #send} replace JeroMQ's socket by a new one. Only one thread at a
 * time may use it.
 *
 * <p>A <em>cut</em> is the end of a connection on which messages may still have been on their way.
 * A <em>greeting</em> is the first step of ZeroMQ's handshake on a new connection.
 */
public final class ReopeningSocket implements AutoCloseable {
  /** The largest message, all parts together. */
  public static final int MAX_MESSAGE_BYTES = 16 << 20;

  /** The most parts in a message. */
  public static final int MAX_PARTS = 8;

  private static final String TOO_LARGE =
      "a message is larger than " + (MAX_MESSAGE_BYTES >> 20) + " MiB; send smaller ones";

  /** JeroMQ has given up if it has not tried again by then. It retries after 100 ms as a rule. */
  private static final long GIVEN_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(150);

  /** Between two tries to replace the socket. A round figure. */
  private static final long REOPEN_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /**
   * The state before a wait for a message. If the wait then brings nothing, the bytes counted here
   * belong to no whole message, and the connections that had ended have no more to deliver.
   */
  private record Snapshot(boolean full, long bytes, int disconnects, int ends) {}

  private final SocketOptions options;
  private final IdleTimer idleTimer;
  private final Set<String> logged = new HashSet<>();
  private final ReceivedMessage lastMessage = new ReceivedMessage();
  private Endpoint endpoint;
  private SocketInstance instance;
  private boolean ended;
  private boolean closed;
  private BiConsumer<String, String> refusalListener = this::logOnce;
  private Consumer<String> cutListener = reason -> {};

  private int seenDisconnects;
  private int earlierGreetings;
  private int earlierBriefConnections;

  public ReopeningSocket(SocketOptions options, Endpoint endpoint) {
    this.options = options;
    this.endpoint = endpoint;
    this.idleTimer = new IdleTimer(options.clock());
    this.instance = SocketInstance.begin(options, endpoint);
    if (options.bound()) {
      String address = instance.socket().getLastEndpoint();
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
    return instance.socket();
  }

  /** Peers that are connected, including any whose handshake is yet to fail. */
  public int peers() {
    return ended ? 0 : instance.events().peers.get();
  }

  /**
   * Sets who gets the kind and reason of each message that is refused. By default they are logged.
   */
  public void onRefusal(BiConsumer<String, String> listener) {
    refusalListener = listener;
  }

  /** Sets who gets the reason for each cut. */
  public void onCut(Consumer<String> listener) {
    cutListener = listener;
    instance.events().disconnectTracker.onCut(listener);
  }

  /** The parts of the next message; none if there was no usable one in that time. */
  public List<byte[]> receive(int timeoutMillis) {
    return receiveMessage(timeoutMillis) ? lastMessage.give() : List.of();
  }

  /**
   * As {@link #receive}, but the last part's array is used again for a later message. The list and
   * that array are valid only until {@link #giveBack} or the next receive or send, and only {@link
   * #borrowedSize} bytes of the array count.
   *
   * <p>This is for the input of soft bits alone. With a new array for each message, a live receiver
   * that holds its sender back needed 18% more CPU time for a frame, not counting the compiler.
   * That was measured on 1.2 million frames from libzmq, in messages of 16.
   */
  public List<byte[]> borrow(int timeoutMillis) {
    instance.receiveLimit().beginReuse();
    return receiveMessage(timeoutMillis) ? lastMessage.lend() : List.of();
  }

  public int borrowedSize() {
    return lastMessage.lastSize();
  }

  public void giveBack() {
    lastMessage.giveBack(instance.receiveLimit());
  }

  private boolean receiveMessage(int timeoutMillis) {
    SocketEvents events = instance.events();
    lastMessage.release(events.receiveLimit);
    int disconnects = events.disconnects.get();
    Snapshot before =
        new Snapshot(
            events.receiveLimit.isFull(),
            events.receiveLimit.bytes(),
            disconnects,
            events.disconnectTracker.endCount());
    Msg first = ended ? null : firstPart(timeoutMillis);
    if (first != null) {
      idleTimer.heard();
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
      // A ROUTER socket puts the peer's name before each message, and that was never charged.
      boolean addedByJeroMq = count == 0 && options.type() == SocketType.ROUTER;
      lastMessage.add(part, addedByJeroMq ? 0 : instance.receiveLimit().chargeFor(part));
      bytes += part.size();
      count++;
    }
    if (count > MAX_PARTS) {
      refusalListener.accept(
          "parts", "a message has " + count + " parts; the limit is " + MAX_PARTS);
    } else if (bytes > MAX_MESSAGE_BYTES) {
      refusalListener.accept("oversized", TOO_LARGE);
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
    if (ended || !options.isInput()) {
      repair(); // An input is repaired only in receive, once it is empty.
    }
    if (ended) {
      return false;
    }
    long size = 0;
    for (byte[] part : parts) {
      size += part.length + ReceiveLimit.PART_OVERHEAD;
    }
    // Nothing tells JeroMQ when bytes have left, so the waiting for that is done here.
    for (int waitedMillis = 0; !instance.sendLimit().updateRoom(size); waitedMillis++) {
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
      instance.sendLimit().sent(size);
    }
    return taken;
  }

  /** An object that is the same for all messages of one connection: that of the last received. */
  public @Nullable Object connection() {
    return instance.events().disconnectTracker.connection();
  }

  /** Whether its peers answer no heartbeat, although their connections stand. */
  public boolean isSilent() {
    return idleTimer.hasLasted(SocketOptions.SILENT_SECONDS);
  }

  /** The bytes that have come in and are not yet done with. */
  public long chargedBytes() {
    return instance.receiveLimit().bytes();
  }

  /** How many connections have got as far as the greeting, over all replacements of the socket. */
  public int greetings() {
    return earlierGreetings + instance.events().greetings.get();
  }

  /** How many of them ended at once, as they do when a handshake is refused. */
  public int briefConnections() {
    return earlierBriefConnections + instance.events().briefConnections.get();
  }

  /** Whether, since the last call, a peer has greeted and left at once with nothing sent. */
  public boolean takeFailedHandshake() {
    return instance.events().disconnectTracker.takeFailedHandshake();
  }

  /** Whether there is a peer, and none has come or gone for so long. */
  public boolean hasSteadyPeer(long nanos) {
    return peers() > 0 && instance.events().steadyNanos() >= nanos;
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

  /** Runs when no message is waiting. Repairs are made only then, so that they lose none. */
  private void idle(Snapshot before, int timeoutMillis) {
    SocketEvents events = instance.events();
    events.disconnectTracker.idle(before.ends(), events.greetings.get());
    if (before.disconnects() != seenDisconnects) {
      seenDisconnects = before.disconnects();
      // What a connection left unfinished is gone with it.
      events.receiveLimit.refund(before.bytes());
    } else if (before.full() && events.disconnects.get() == seenDisconnects) {
      refusalListener.accept("oversized", TOO_LARGE);
      cut("a message that is too large was cut off");
      return;
    }
    events.receiveLimit.idle();
    checkHeartbeat(events, timeoutMillis);
  }

  private void checkHeartbeat(SocketEvents events, int timeoutMillis) {
    if (events.receiveLimit.takeHeard()
        || !options.hasHeartbeat()
        || !events.heartbeats.understandHeartbeats()) {
      idleTimer.heard();
    } else if (idleTimer.listened(timeoutMillis)) {
      events.heartbeats.ping();
    } else if (idleTimer.hasLasted(options.patienceSeconds())) {
      cut("the sender has not answered for " + options.patienceSeconds() + " s");
    }
  }

  private void cut(String reason) {
    cutListener.accept(reason);
    end();
  }

  /** Reports what the I/O thread refused, and replaces the socket if it is beyond use. */
  public void repair() {
    SocketEvents events = instance.events();
    while (events.oversized.get() > 0) {
      events.oversized.decrementAndGet();
      refusalListener.accept("oversized", TOO_LARGE);
    }
    Throwable failure = events.failure();
    if (!ended && failure != null) {
      refusalListener.accept(
          "protocol", "ZeroMQ could not read a peer, and starts anew: " + failure);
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
      SocketInstance next = SocketInstance.begin(options, endpoint);
      earlierGreetings = greetings();
      earlierBriefConnections = briefConnections();
      instance = next;
      ended = false;
      seenDisconnects = 0;
      lastMessage.forget();
      idleTimer.heard();
      instance.events().disconnectTracker.onCut(cutListener);
    } catch (BadInputException e) {
      // The name server may be down, or the old listener not yet gone: the next call tries again.
      logOnce("reopen", "still trying, but " + e.getMessage());
      LockSupport.parkNanos(REOPEN_PAUSE_NANOS);
    }
  }

  private void end() {
    if (!ended) {
      ended = true;
      instance.end(closed ? Math.max(0, socket().getLinger()) : 0);
    }
  }

  private void logOnce(String kind, String text) {
    if (logged.add(kind)) {
      options.log().accept(endpoint + ": " + text);
    }
  }

  /** Sends what is queued, for no longer than the socket's linger: 2 s unless it was tuned. */
  @Override
  public void close() {
    closed = true;
    end();
  }
}
