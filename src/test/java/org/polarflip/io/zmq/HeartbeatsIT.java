package org.polarflip.io.zmq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.polarflip.io.zmq.jeromq.Heartbeats;
import org.polarflip.io.zmq.jeromq.PendingGreetings;

/** A heartbeat goes out whole, and only to peers that are past their greeting. */
class HeartbeatsIT {
  private static final String PING = "\4\7\4PING\0\0";

  private final AtomicLong clock = new AtomicLong();
  private final PendingGreetings pending = new PendingGreetings(clock::get);

  @Test
  void aPeerThatDoesNotReadGetsNoPartOfAHeartbeat() throws IOException {
    int pings = 20_000;
    try (ServerSocket listener = new ServerSocket();
        SocketChannel ours = SocketChannel.open()) {
      // With these sizes, plain writes come up short on Linux.
      listener.setReceiveBufferSize(1 << 16);
      listener.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      ours.setOption(StandardSocketOptions.SO_SNDBUF, 1 << 13);
      ours.connect(listener.getLocalSocketAddress());
      ours.configureBlocking(false);
      try (Socket peer = listener.accept()) {
        Heartbeats connections = new Heartbeats(false, clock::get);
        connections.opened(ours);
        connections.greeted(true);
        for (int i = 0; i < pings; i++) {
          connections.ping();
        }
        ours.shutdownOutput();
        String read = new String(peer.getInputStream().readAllBytes(), ISO_8859_1);
        assertTrue(read.startsWith(PING) && read.length() < pings * PING.length());
        assertEquals("", read.replace(PING, ""));
      }
    }
  }

  @Test
  void aPeerThatLeavesDoesNotGreetForAnother() {
    pending.opened("sender");
    pending.greeted(true);
    assertTrue(pending.isEmpty());
    pending.opened("newcomer");
    pending.closed("sender");
    assertFalse(pending.isEmpty());
    pending.greeted(true);
    assertTrue(pending.isEmpty());
  }

  @Test
  void whereItIsUnclearWhoGreetedOnlyTimeTells() {
    pending.opened("sender");
    pending.opened("port scan");
    pending.greeted(true);
    pending.closed("port scan");
    assertFalse(pending.isEmpty());
    clock.set(TimeUnit.MINUTES.toNanos(1));
    assertTrue(pending.isEmpty());
  }

  @Test
  void aPeerOfAnOlderVersionNeverGetsOne() {
    pending.opened("old");
    pending.greeted(false);
    clock.set(TimeUnit.MINUTES.toNanos(1));
    assertFalse(pending.isEmpty());
    pending.closed("old");
    assertTrue(pending.isEmpty());
  }
}
