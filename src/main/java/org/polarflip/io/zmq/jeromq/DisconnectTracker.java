package org.polarflip.io.zmq.jeromq;

import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import zmq.io.Metadata;

/**
 * Detects cuts: connections that ended while data may have been on its way. A cut is reported after
 * the connection's last message, which is when the socket is idle or another connection delivers.
 *
 * <p>A sender that closes between two messages may just have finished, so that counts as a cut only
 * once a sender is back. The I/O thread calls {@link #ended}, and the socket's owner all else.
 */
final class DisconnectTracker {
  /** The property under which JeroMQ is to give each message our end's address. */
  static final String OWN_ADDRESS = "Own-Address";

  /**
   * The most ended connections that wait for the owner; the oldest is forgotten. A round figure.
   */
  private static final int MAX_ENDS = 1024;

  /** How a connection ended. */
  enum Cause {
    CLOSED("the sender closed its connection and made a new one"),
    BROKEN("the connection to the sender broke"),
    UNFINISHED("the connection to the sender ended inside a message");

    final String words;

    Cause(String words) {
      this.words = words;
    }
  }

  private record End(String name, Cause cause, int greetings, boolean justGreeted) {}

  private final Queue<End> ends = new ArrayBlockingQueue<>(MAX_ENDS);

  /** The connections that have brought messages, unlike a probe or one whose handshake failed. */
  private final Set<String> senders = new HashSet<>();

  /** Those among the ends that were reported before the socket was idle. */
  private final Set<String> reported = new HashSet<>();

  private Consumer<String> listener = reason -> {};
  private @Nullable Metadata connection;
  private OptionalInt greetingsAtClose = OptionalInt.empty();
  private boolean failedHandshake;

  void onCut(Consumer<String> listener) {
    this.listener = listener;
  }

  /**
   * Notes that a connection has ended.
   *
   * @param greetings how many connections of the socket have greeted so far
   * @param justGreeted whether the last greeting came a moment ago, as before a refused handshake
   */
  void ended(Socket tcp, Cause cause, int greetings, boolean justGreeted) {
    String name = text(tcp.getLocalSocketAddress()) + " " + text(tcp.getRemoteSocketAddress());
    End end = new End(name, cause, greetings, justGreeted);
    while (!ends.offer(end)) {
      ends.poll();
    }
  }

  /** An address in the form in which JeroMQ attaches it to each message. */
  private static String text(SocketAddress address) {
    return address instanceof InetSocketAddress ip
        ? ip.getAddress().getHostAddress() + ":" + ip.getPort()
        : "";
  }

  int endCount() {
    return ends.size();
  }

  /**
   * An object that stands for the connection of the last message, and is the same for all its
   * messages.
   */
  @Nullable Object connection() {
    return connection;
  }

  @SuppressWarnings("ReferenceEquality") // Two connections to one peer are equal.
  void received(@Nullable Metadata from, int greetings) {
    if (from == connection || from == null) {
      return;
    }
    connection = from;
    for (End end : ends) {
      if (senders.contains(end.name()) && reported.add(end.name())) {
        report(end);
      }
    }
    reportReturn(greetings);
    senders.add(from.get(OWN_ADDRESS) + " " + from.get(Metadata.PEER_ADDRESS));
  }

  /** No message waits, so the first {@code count} connections that ended will bring no more. */
  void idle(int count, int greetings) {
    for (int i = 0; i < count; i++) {
      End end = ends.remove();
      boolean hadData = senders.remove(end.name()) || end.cause() == Cause.UNFINISHED;
      failedHandshake |= end.justGreeted() && !hadData;
      if (!reported.remove(end.name()) && hadData) {
        report(end);
      }
    }
    reportReturn(greetings);
  }

  /** Whether, since the last call, a peer has greeted and left at once with nothing sent. */
  boolean takeFailedHandshake() {
    boolean failed = failedHandshake;
    failedHandshake = false;
    return failed;
  }

  private void report(End end) {
    if (end.cause() == Cause.CLOSED) {
      reportReturn(end.greetings());
      greetingsAtClose = OptionalInt.of(end.greetings());
    } else {
      listener.accept(end.cause().words);
    }
  }

  /** Reports a connection that was closed cleanly, if a sender has greeted since. */
  private void reportReturn(int greetings) {
    if (greetingsAtClose.isPresent() && greetings > greetingsAtClose.getAsInt()) {
      greetingsAtClose = OptionalInt.empty();
      listener.accept(Cause.CLOSED.words);
    }
  }
}
