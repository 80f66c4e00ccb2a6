package org.polarflip.zmq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A socket's TCP connections, and the heartbeats (ZeroMQ RFC 37) that we write to them ourselves.
 *
 * <p>JeroMQ's own heartbeats lose data in two ways. Their timeout cuts a sender whose answer waits
 * behind its data. And they go out at any time, but a sender that has finished and closed answers
 * any byte with a reset, which discards all that its kernel had yet to deliver.
 */
final class Connections {
  private static final byte[] PING = {4, 7, 4, 'P', 'I', 'N', 'G', 0, 0};
  private static final byte[] PONG = {4, 5, 4, 'P', 'O', 'N', 'G'};
  private static final long REASSURANCE_NANOS = 50_000_000;

  private final Set<SocketChannel> channels = ConcurrentHashMap.newKeySet();
  private final boolean encrypted;

  // Only the I/O thread writes these.
  private final AtomicInteger ungreeted = new AtomicInteger();
  private boolean peerPings;
  private long reassuredNanos = System.nanoTime();

  Connections(boolean encrypted) {
    this.encrypted = encrypted;
  }

  void opened(SocketChannel channel) {
    ungreeted.incrementAndGet();
    peerPings = false;
    channels.add(channel);
  }

  /** A peer has said that it speaks ZMTP 3, the first version with commands. */
  void greeted() {
    ungreeted.updateAndGet(count -> Math.max(0, count - 1));
  }

  void closed(SocketChannel channel) {
    channels.remove(channel);
    peerPings = false;
    ungreeted.updateAndGet(
        count -> Math.max(0, count - 1)); // Events do not say which one had greeted.
  }

  int count() {
    return channels.size();
  }

  /** Whether there are peers, and all of them would answer a heartbeat. */
  boolean understandHeartbeats() {
    return !channels.isEmpty() && ungreeted.get() == 0;
  }

  /** Asks every peer for a sign of life. Only for when nothing is on its way to us. */
  void ping() {
    if (understandHeartbeats()) {
      write(PING);
    }
  }

  void pinged() {
    peerPings = true;
  }

  /**
   * Answers a sender's heartbeats unread, while we hold it back: it would take us for dead. With
   * several peers we cannot tell whose they were.
   */
  void reassure() {
    long now = System.nanoTime();
    if (peerPings && count() == 1 && now - reassuredNanos >= REASSURANCE_NANOS) {
      reassuredNanos = now;
      write(PONG);
    }
  }

  /** JeroMQ writes only a few whole bytes to an input's peer, so these cannot split them. */
  private void write(byte[] command) {
    if (!encrypted) {
      channels.forEach(channel -> write(command, channel));
    }
  }

  private static void write(byte[] command, SocketChannel channel) {
    try {
      channel.write(ByteBuffer.wrap(command));
    } catch (IOException broken) {
      // The I/O thread finds that out when it reads, after the data that came before.
      return;
    }
  }
}
