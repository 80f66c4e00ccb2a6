package org.polarflip.io.read;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Decompresses all members of a gzip stream, as {@code cat a.gz b.gz} makes them. */
final class Gunzip extends GZIPInputStream {
  private static final int BUFFER_BYTES = 1 << 16;

  /** A member ends with its checksum and its length. */
  private static final int TRAILER_BYTES = 8;

  Gunzip(InputStream compressed) throws IOException {
    // The JDK looks for a further member only if bytes are ready, which in a pipe is luck.
    super(
        new FilterInputStream(compressed) {
          @Override
          public int available() {
            return 1;
          }
        },
        BUFFER_BYTES);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    // At a member whose header is damaged, the JDK reports the end of the stream and no error.
    if (count < 0 && hasMoreThanPadding()) {
      throw new ZipException("what follows its last readable part is no gzip");
    }
    return count;
  }

  private boolean hasMoreThanPadding() throws IOException {
    int from = len - inf.getRemaining() + TRAILER_BYTES;
    for (; len >= 0; from = 0, len = in.read(buf)) {
      for (int i = from; i < len; i++) {
        if (buf[i] != 0) {
          return true;
        }
      }
    }
    return false;
  }
}
