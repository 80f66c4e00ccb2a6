package org.polarflip.io.zmq.jeromq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/**
 * A socket's TCP connections, and the heartbeats (ZeroMQ RFC 37) that we write to them ourselves.
 *
 * <p>JeroMQ's own heartbeats lose data in two ways. Their timeout cuts a sender whose answer waits
 * behind its data. And they go out at any time, but a sender that has finished and closed answers
 * any byte with a reset, which discards all that its kernel had yet to deliver.
 */
public final class Heartbeats {
  /** On the wire: the command flag, the length, the name after its length, and no time to live. */
  private static final byte[] PING = {4, 7, 4, 'P', 'I', 'N', 'G', 0, 0};

  private static final byte[] PONG = {4, 5, 4, 'P', 'O', 'N', 'G'};

  /** The least time between two answers to a sender that is held back. A round figure. */
  private static final long PONG_INTERVAL_NANOS = 50_000_000;

  private final Set<SocketChannel> channels = ConcurrentHashMap.newKeySet();
  private final PendingGreetings pending;
  private final boolean encrypted;

  // Only the I/O thread uses these.
  private boolean peerPings;
  private long lastPongNanos = System.nanoTime();

  public Heartbeats(boolean encrypted, LongSupplier clock) {
    this.pending = new PendingGreetings(clock);
    this.encrypted = encrypted;
  }

  public void opened(SocketChannel channel) {
    pending.opened(channel);
    peerPings = false;
    channels.add(channel);
  }

  public void greeted(boolean inVersion3) {
    pending.greeted(inVersion3);
  }

  void closed(SocketChannel channel) {
    channels.remove(channel);
    pending.closed(channel);
    peerPings = false;
  }

  boolean has(SocketChannel channel) {
    return channels.contains(channel);
  }

  int count() {
    return channels.size();
  }

  /** Whether there are peers, and all of them would answer a heartbeat. */
  boolean understandHeartbeats() {
    return !channels.isEmpty() && pending.isEmpty();
  }

  /** Asks every peer for a sign of life. Only for when nothing is on its way to us. */
  public void ping() {
    if (understandHeartbeats()) {
      write(PING);
    }
  }

  void pinged() {
    peerPings = true;
  }

  /**
   * While we hold a sender back we do not read its heartbeats, and it would take us for dead. So
   * this answers them unread. With several peers it does not, since it is unknown which of them
   * sends heartbeats.
   */
  void answerWhileStalled() {
    long now = System.nanoTime();
    if (peerPings && count() == 1 && now - lastPongNanos >= PONG_INTERVAL_NANOS) {
      lastPongNanos = now;
      write(PONG);
    }
  }

  /**
   * JeroMQ writes only short, whole commands to an input's peer, so ours cannot land inside one.
   */
  private void write(byte[] command) {
    if (!encrypted) {
      channels.forEach(channel -> write(command, channel));
    }
  }

  /**
   * A nearly full send buffer may take only part of a command, and the peer would misread all that
   * follows. So a peer that is that far behind gets none: it has earlier ones yet to read.
   */
  private static void write(byte[] command, SocketChannel channel) {
    try (Selector writable = Selector.open()) {
      channel.register(writable, SelectionKey.OP_WRITE);
      ByteBuffer bytes = ByteBuffer.wrap(command);
      if (writable.selectNow() > 0 && channel.write(bytes) > 0 && bytes.hasRemaining()) {
        channel.shutdownOutput(); // The sender connects anew, which counts as a gap.
      }
    } catch (IOException | CancelledKeyException broken) {
      // The I/O thread finds that out when it reads, after the data that came before.
      return;
    }
  }
}
