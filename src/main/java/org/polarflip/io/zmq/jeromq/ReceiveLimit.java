package org.polarflip.io.zmq.jeromq;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.polarflip.util.BufferPool;
import zmq.Msg;
import zmq.msg.MsgAllocator;

/**
 * Bounds the bytes that have come into a socket and wait for its owner. ZeroMQ's own limits count
 * whole messages and the size of one part, so a thousand large messages, or one of endless parts,
 * would fill the heap. When it is full the I/O thread stands still, and TCP holds the senders back.
 */
public final class ReceiveLimit implements MsgAllocator {
  /** For each peer, since all may be in the middle of a largest message. One part may pass it. */
  public static final long MAX_BYTES = ReopeningSocket.MAX_MESSAGE_BYTES + (1 << 20);

  public static final int PART_OVERHEAD = 256;

  private static final long MAX_BYTES_OF_ALL =
      Math.max(MAX_BYTES, Runtime.getRuntime().maxMemory() / 4);

  /** What CURVE adds to a part on the wire. */
  private static final int BOX_BYTES = 33;

  /** A longer command stays charged, or any number of them could be under way. */
  private static final int MAX_FREE_COMMAND_BYTES = 1024;

  /** Encrypted heartbeats look like data but are never received, so idle moments forgive a few. */
  private static final int FORGIVEN_BYTES = 4 * PART_OVERHEAD;

  /** The I/O thread is woken for this much room, and not for every message. */
  private static final int WORTHWHILE_BYTES = 1 << 20;

  /** A smaller part takes less room than the objects around it. */
  private static final int LEAST_REUSED_BYTES = 128;

  /** Larger parts are rare, and are not worth the room that a spare one would keep. */
  private static final int LARGEST_REUSED_BYTES = 1 << 20;

  private static final long PAUSE_NANOS = 10_000_000;

  private final Heartbeats connections;
  private final boolean encrypted;
  private final AtomicLong bytes = new AtomicLong();
  private final BufferPool<byte[]> spares =
      new BufferPool<>(array -> array.length, array -> array.length);
  private volatile boolean reusing;
  private volatile @Nullable Part latest;
  private volatile @Nullable Thread stalled;
  private volatile boolean heard;
  private volatile boolean released;
  private int seenProgress;

  ReceiveLimit(Heartbeats connections, boolean encrypted) {
    this.connections = connections;
    this.encrypted = encrypted;
  }

  /** Called on the I/O thread, as soon as a part's length has come. */
  @Override
  public Msg allocate(int size) {
    if (size < 0) {
      throw new IllegalArgumentException("a peer sent a negative length");
    }
    if (bytes.get() > limit()) {
      awaitRoom();
    }
    Part part;
    if (isReused(size)) {
      byte[] spare = spares.take(size);
      part = new Part(spare != null ? spare : new byte[BufferPool.capacityFor(size)], size);
    } else {
      part = new Part(new byte[size], size);
    }
    spares.trimTo(Math.min(MAX_BYTES, limit() + WORTHWHILE_BYTES - bytes.get()));
    bytes.addAndGet(chargeFor(part));
    latest = part;
    heard = true;
    return part;
  }

  private void awaitRoom() {
    stalled = Thread.currentThread();
    while (bytes.get() > limit()) {
      if (released) {
        throw new IllegalStateException("the socket is closed");
      }
      connections.reassure();
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    stalled = null;
  }

  private long limit() {
    return Math.min(MAX_BYTES_OF_ALL, MAX_BYTES * Math.max(1, connections.count()));
  }

  private static long charge(int sizeOnWire) {
    return (long) sizeOnWire + PART_OVERHEAD;
  }

  /** What a part that the owner has received was charged. */
  long chargeFor(Msg part) {
    return charge(
        part instanceof Part own ? own.array.length : part.size() + (encrypted ? BOX_BYTES : 0));
  }

  /** From now on the owner gives arrays back. JeroMQ decrypts into its own, which it cannot. */
  void beginReuse() {
    if (!reusing && !encrypted) {
      reusing = true;
    }
  }

  /** An array that starts with a received part's bytes. */
  static byte[] arrayOf(Msg part) {
    return part instanceof Part own ? own.array : part.data();
  }

  /** The owner is done with an array. JeroMQ was done with it when the part was whole. */
  void reuse(byte[] array) {
    if (isReused(array.length) && array.length == BufferPool.capacityFor(array.length)) {
      spares.put(array);
      spares.trimTo(MAX_BYTES);
    }
  }

  private boolean isReused(int size) {
    return reusing && size >= LEAST_REUSED_BYTES && size <= LARGEST_REUSED_BYTES;
  }

  long bytes() {
    return bytes.get();
  }

  void refund(long amount) {
    long before;
    long after;
    do {
      before = bytes.get();
      after = Math.max(0, before - amount);
    } while (!bytes.compareAndSet(before, after));
    if (stalled != null && after <= limit() - WORTHWHILE_BYTES) {
      LockSupport.unpark(stalled);
    }
  }

  /** Whether the limit is reached. If no whole message waits, then unfinished ones fill it. */
  boolean isFull() {
    return stalled != null && bytes.get() > limit();
  }

  /** No whole message waits. */
  void idle() {
    if (encrypted) {
      refund(FORGIVEN_BYTES);
    }
  }

  /** Whether anything has come since the last call, if only a heartbeat or more of a long part. */
  boolean takeHeard() {
    Part part = latest;
    int progress = part == null ? 0 : part.progress();
    boolean result = heard || progress != seenProgress;
    seenProgress = progress;
    if (heard) {
      heard = false;
    }
    return result;
  }

  /** Whether the last bytes left a message unfinished. For the I/O thread, when a peer has gone. */
  boolean takeUnfinished() {
    Part part = latest;
    latest = null;
    return part != null && !part.isCommand() && (part.hasMore() || part.progress() < part.size());
  }

  void release() {
    released = true;
  }

  /** A part that sees what JeroMQ does with it, which is the only way to learn these things. */
  private final class Part extends Msg {
    private final byte[] array;
    private volatile @Nullable ByteBuffer filling;

    Part(byte[] array, int size) {
      super(ByteBuffer.wrap(array, 0, size));
      this.array = array;
    }

    /** The decoder says at once whether this is a command, which the owner will never get. */
    @Override
    public void setFlags(int flags) {
      super.setFlags(flags);
      if ((flags & COMMAND) != 0 && size() <= MAX_FREE_COMMAND_BYTES) {
        refund(chargeFor(this));
      }
    }

    /** The first view of the content is the one that the decoder fills. */
    @Override
    public ByteBuffer buf() {
      ByteBuffer view = super.buf();
      if (filling == null) {
        filling = view;
      }
      return view;
    }

    int progress() {
      ByteBuffer view = filling;
      return view == null ? 0 : view.position();
    }

    /**
     * JeroMQ reads a PING's time to live with this, and would cut the connection when that has
     * passed, even if it was this process that stood still. 0 is no limit.
     */
    @Override
    public int getShort(int offset) {
      if (!isCommand()) {
        return super.getShort(offset);
      }
      connections.pinged();
      return 0;
    }
  }
}
