package org.polarflip.io.read;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Unpacks all members of a gzip stream. */
final class Gunzip extends GZIPInputStream {
  private static final int BUFFER_BYTES = 1 << 16;

  /** A member ends with its checksum and its length. */
  private static final int TRAILER_BYTES = 8;

  Gunzip(InputStream packed) throws IOException {
    // The JDK looks for a further member only if bytes are ready, which in a pipe is luck.
    super(
        new FilterInputStream(packed) {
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
    // The JDK ends without a word at a member whose header is damaged.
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
