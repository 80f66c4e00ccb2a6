package org.polarflip.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Unpacks all members of a gzip stream. */
final class Gunzip extends GZIPInputStream {
  private static final int BUFFER_BYTES = 1 << 16;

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
}
