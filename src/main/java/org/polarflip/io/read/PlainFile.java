package org.polarflip.io.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A regular file as a stream. Raw samples can also be read from it with {@link #next}, which saves
 * one copy: 1.2 µs for a frame of 1024 floats, in place of 1.5 µs.
 */
final class PlainFile extends BufferedInputStream {
  /** Enough to be worth a call to the system, and little enough to stay in the cache. */
  private static final int PIECE_BYTES = 1 << 16;

  /**
   * The system reads straight into memory outside the heap. Java is slow to free such memory, so
   * all files of a thread share one buffer.
   */
  private static final ThreadLocal<ByteBuffer> PIECES =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(PIECE_BYTES));

  private final FileChannel channel;
  private final AtomicLong bytesRead;

  /** The stream must read the channel, with no buffer between, and count its bytes likewise. */
  PlainFile(InputStream stream, FileChannel channel, AtomicLong bytesRead) {
    super(stream);
    this.channel = channel;
    this.bytesRead = bytesRead;
  }

  /**
   * The next bytes, up to so many; none at the end. They are valid until this thread's next call,
   * and no mark holds across them.
   */
  ByteBuffer next(long mostBytes) throws IOException {
    ByteBuffer piece = PIECES.get().clear().limit((int) Math.min(mostBytes, PIECE_BYTES));
    markpos = -1;
    if (pos < count) {
      int buffered = Math.min(count - pos, piece.remaining());
      piece.put(buf, pos, buffered);
      pos += buffered;
    } else {
      bytesRead.addAndGet(Math.max(0, channel.read(piece)));
    }
    return piece.flip();
  }
}
