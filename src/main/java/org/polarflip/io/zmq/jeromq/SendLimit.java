package org.polarflip.io.zmq.jeromq;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.zeromq.ZMQ;
import zmq.SocketBase;
import zmq.pipe.Pipe;

/**
 * Bounds the bytes that a socket keeps for each peer that does not read.
 *
 * <p>ZeroMQ limits a peer's queue in messages only, and shows nothing of it. So this looks into
 * JeroMQ's pipes, and lowers the high-water mark of one that holds too much: the socket then drops
 * or waits, as its type does at any full queue. Only the socket's owner may use it.
 */
final class SendLimit {
  /**
   * The limit for one peer, a round figure. Beside these bytes it may hold one message of any size.
   */
  static final long PEER_BYTES = 8 << 20;

  /** Once all peers together hold this, each gets only {@link #CROWDED_PEER_BYTES}. */
  private static final long TOTAL_BYTES = 16 << 20;

  private static final long CROWDED_PEER_BYTES = 1 << 20;

  private static final VarHandle PIPES;
  private static final VarHandle OTHER_END;
  private static final VarHandle WRITTEN;
  private static final VarHandle READ;
  private static final VarHandle ACKNOWLEDGED;
  private static final MethodHandle ACKNOWLEDGE;

  static {
    try {
      MethodHandles.Lookup own = MethodHandles.lookup();
      MethodHandles.Lookup pipe = MethodHandles.privateLookupIn(Pipe.class, own);
      PIPES =
          MethodHandles.privateLookupIn(SocketBase.class, own)
              .findVarHandle(SocketBase.class, "pipes", Set.class);
      OTHER_END = pipe.findVarHandle(Pipe.class, "peer", Pipe.class);
      WRITTEN = pipe.findVarHandle(Pipe.class, "msgsWritten", long.class);
      READ = pipe.findVarHandle(Pipe.class, "msgsRead", long.class);
      ACKNOWLEDGED = pipe.findVarHandle(Pipe.class, "peersMsgsRead", long.class);
      ACKNOWLEDGE =
          pipe.findVirtual(
              Pipe.class, "processActivateWrite", MethodType.methodType(void.class, long.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this version of JeroMQ is not supported; use 0.6.0", e);
    }
  }

  private final Set<?> pipes;
  private final int receiveMark;
  private final int sendMark;
  private final Map<Pipe, PeerQueue> queues = new HashMap<>();
  private long peerBytes = PEER_BYTES;

  SendLimit(ZMQ.Socket socket) {
    pipes = (Set<?>) PIPES.get(socket.base());
    receiveMark = socket.getRcvHWM();
    sendMark = socket.getSndHWM();
  }

  /**
   * Closes each pipe that has no room for a message of this size, and opens the others. Returns
   * whether all are open.
   */
  boolean updateRoom(long size) {
    queues.keySet().retainAll(pipes);
    long total = 0;
    for (PeerQueue queue : queues.values()) {
      total += queue.forgetSent();
    }
    peerBytes = total < TOTAL_BYTES ? PEER_BYTES : CROWDED_PEER_BYTES;
    boolean allOpen = true;
    for (PeerQueue queue : queues.values()) {
      allOpen &= queue.updateRoom(size);
    }
    return allOpen;
  }

  /** Charges the message to the peers that took it. */
  void sent(long size) {
    for (Object pipe : pipes) {
      queues.computeIfAbsent((Pipe) pipe, PeerQueue::new).charge(size);
    }
  }

  /** The sizes of the messages that wait in one peer's pipe. */
  private final class PeerQueue {
    private final Pipe pipe;
    private final ArrayDeque<Long> charges = new ArrayDeque<>();
    private long bytes;
    private long written;

    /**
     * The number, counted from 1, of the last message that was taken although it did not fit. It is
     * not charged, and another such message must wait until it has left.
     */
    private long unchargedMessage;

    private boolean open = true;

    PeerQueue(Pipe pipe) {
      this.pipe = pipe;
    }

    /** Drops the charges of the messages that have left, and returns the bytes that still wait. */
    long forgetSent() {
      long unread = written - (long) READ.getVolatile((Pipe) OTHER_END.get(pipe));
      while (charges.size() > Math.max(0, unread)) {
        bytes -= charges.remove();
      }
      return bytes;
    }

    boolean updateRoom(long size) {
      boolean room = bytes + size <= peerBytes || unchargedMessage <= written - charges.size();
      if (room != open) {
        open = room;
        pipe.setHwms(receiveMark, open ? sendMark : 1);
        if (open) {
          wake();
        }
      }
      return open;
    }

    /** A pipe that was found full waits for its reader's next report, which may never come. */
    private void wake() {
      try {
        ACKNOWLEDGE.invokeExact(pipe, (long) ACKNOWLEDGED.get(pipe));
      } catch (RuntimeException | Error e) {
        throw e;
      } catch (Throwable undeclared) {
        throw new IllegalStateException(undeclared);
      }
    }

    void charge(long size) {
      long now = (long) WRITTEN.get(pipe);
      if (now > written) {
        boolean fits = bytes + size <= peerBytes;
        unchargedMessage = fits ? unchargedMessage : now;
        charges.add(fits ? size : 0);
        bytes += fits ? size : 0;
      }
      written = now;
    }
  }
}
