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
 * would fill the heap.
 *
 * <p>JeroMQ asks this class for the memory of each message part. The part is <em>charged</em> then,
 * and <em>refunded</em> when the owner is done with it. At the limit the I/O thread waits, and TCP
 * holds the senders back.
 */
public final class ReceiveLimit implements MsgAllocator {
  /** Room for a largest message, in the middle of which any peer may be. */
  private static final long LEAST_BYTES = ReopeningSocket.MAX_MESSAGE_BYTES + (1 << 20);

  /**
   * About a second of 16,000 frames of N = 1024. For so long after the first traffic, Java compiles
   * the socket code and takes a core from the reader, and a PUB sender drops what we do not take.
   */
  private static final long AMPLE_BYTES = 64 << 20;

  /**
   * The limit for each peer: a sixteenth of the heap, within those two. The last part that is
   * allocated may go beyond it.
   */
  public static final long MAX_BYTES =
      Math.max(LEAST_BYTES, Math.min(AMPLE_BYTES, Runtime.getRuntime().maxMemory() / 16));

  /** A generous guess at the bytes of the objects around a part, so that empty parts count too. */
  public static final int PART_OVERHEAD = 256;

  /** The limit for all peers together: a quarter of the heap. */
  private static final long MAX_BYTES_OF_ALL =
      Math.max(MAX_BYTES, Runtime.getRuntime().maxMemory() / 4);

  /** What CURVE adds to a part on the wire. */
  private static final int CURVE_OVERHEAD_BYTES = 33;

  /**
   * A command, such as a heartbeat, never reaches the owner, and is refunded at once up to this
   * size. A longer one stays charged, or any number of them could be under way.
   */
  private static final int MAX_FREE_COMMAND_BYTES = 1024;

  /**
   * Encrypted heartbeats are charged like data but never reach the owner, so each idle moment
   * refunds enough for a few.
   */
  private static final int IDLE_REFUND_BYTES = 4 * PART_OVERHEAD;

  /** The waiting I/O thread is woken once there is this much room, and not for every message. */
  private static final int WAKE_UP_BYTES = 1 << 20;

  /**
   * The smallest part whose array is reused. A smaller one takes less room than the objects around
   * it.
   */
  private static final int LEAST_REUSED_BYTES = 128;

  /** The largest. Larger parts are rare, and are not worth the memory that the pool would keep. */
  private static final int LARGEST_REUSED_BYTES = 1 << 20;

  /** How often the waiting I/O thread wakes by itself, to answer heartbeats. A round figure. */
  private static final long PAUSE_NANOS = 10_000_000;

  private final Heartbeats heartbeats;
  private final boolean encrypted;
  private final AtomicLong bytes = new AtomicLong();
  private final BufferPool<byte[]> pool =
      new BufferPool<>(array -> array.length, array -> array.length);
  private volatile boolean reusing;
  private volatile @Nullable Part latest;
  private volatile @Nullable Thread stalledThread;
  private volatile boolean heard;
  private volatile boolean released;
  private int seenProgress;

  ReceiveLimit(Heartbeats heartbeats, boolean encrypted) {
    this.heartbeats = heartbeats;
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
      byte[] pooled = pool.take(size);
      part = new Part(pooled != null ? pooled : new byte[BufferPool.capacityFor(size)], size);
    } else {
      part = new Part(new byte[size], size);
    }
    pool.trimTo(Math.min(LEAST_BYTES, limit() + WAKE_UP_BYTES - bytes.get()));
    bytes.addAndGet(chargeFor(part));
    latest = part;
    heard = true;
    return part;
  }

  private void awaitRoom() {
    stalledThread = Thread.currentThread();
    while (bytes.get() > limit()) {
      if (released) {
        throw new IllegalStateException("the socket is closed");
      }
      heartbeats.answerWhileStalled();
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    stalledThread = null;
  }

  private long limit() {
    return Math.min(MAX_BYTES_OF_ALL, MAX_BYTES * Math.max(1, heartbeats.count()));
  }

  private static long charge(int sizeOnWire) {
    return (long) sizeOnWire + PART_OVERHEAD;
  }

  /** What a part that the owner has received was charged. */
  long chargeFor(Msg part) {
    return charge(
        part instanceof Part own
            ? own.array.length
            : part.size() + (encrypted ? CURVE_OVERHEAD_BYTES : 0));
  }

  /**
   * From now on the owner gives arrays back; see {@link ReopeningSocket#borrow}. Under CURVE it
   * cannot, since JeroMQ decrypts into arrays of its own.
   */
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
      pool.put(array);
      pool.trimTo(LEAST_BYTES);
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
    if (stalledThread != null && after <= limit() - WAKE_UP_BYTES) {
      LockSupport.unpark(stalledThread);
    }
  }

  /** Whether the limit is reached. If no whole message waits, then unfinished ones fill it. */
  boolean isFull() {
    return stalledThread != null && bytes.get() > limit();
  }

  /** The owner calls this when no whole message is waiting. */
  void idle() {
    if (encrypted) {
      refund(IDLE_REFUND_BYTES);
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

  /** The socket is closing, so the I/O thread must stop waiting for room. */
  void release() {
    released = true;
  }

  /**
   * A message part that watches how JeroMQ fills and reads it. That is the only way to learn
   * whether it is a command, how much of it has come, and whether it is a heartbeat.
   */
  private final class Part extends Msg {
    private final byte[] array;
    private volatile @Nullable ByteBuffer filling;

    Part(byte[] array, int size) {
      super(ByteBuffer.wrap(array, 0, size));
      this.array = array;
    }

    /** JeroMQ's wire decoder sets the flags right after the allocation, and so marks a command. */
    @Override
    public void setFlags(int flags) {
      super.setFlags(flags);
      if ((flags & COMMAND) != 0 && size() <= MAX_FREE_COMMAND_BYTES) {
        refund(chargeFor(this));
      }
    }

    /** The first view of the content that JeroMQ asks for is the one that it fills. */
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
      heartbeats.pinged();
      return 0;
    }
  }
}
