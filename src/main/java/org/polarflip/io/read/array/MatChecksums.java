package org.polarflip.io.read.array;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.polarflip.io.read.RecordingErrors;

/**
 * Checks the compressed variables of a MAT-file. The library stops at an array's last value, and so
 * never reaches the zlib checksum behind it.
 */
final class MatChecksums {
  private static final int HEADER_BYTES = 128;

  /** An element begins with its type and its size, of four bytes each. */
  private static final int TAG_BYTES = 8;

  /** The format's miCOMPRESSED. */
  private static final int COMPRESSED = 15;

  private static final int BUFFER_BYTES = 1 << 16;

  private MatChecksums() {}

  /** Refuses a file in which a variable is cut short or damaged. */
  static void verify(String name, byte[] file) {
    ByteBuffer elements = ByteBuffer.wrap(file);
    boolean little = file.length >= HEADER_BYTES && file[HEADER_BYTES - 2] == 'I';
    elements.order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    for (int at = HEADER_BYTES; at + TAG_BYTES <= file.length; ) {
      int size = elements.getInt(at + Integer.BYTES);
      int start = at + TAG_BYTES;
      if (size < 0 || size > file.length - start) {
        throw RecordingErrors.damaged(name, "a variable reaches beyond the file's end");
      }
      if (elements.getInt(at) == COMPRESSED
          && !isIntact(elements.slice(start, size), elements.order())) {
        throw RecordingErrors.damaged(name, "a compressed variable fails its checksum");
      }
      at = start + size;
    }
  }

  private static boolean isIntact(ByteBuffer compressed, ByteOrder order) {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(compressed);
      byte[] buffer = new byte[BUFFER_BYTES];
      inflater.inflate(buffer);
      long declared =
          TAG_BYTES
              + Integer.toUnsignedLong(ByteBuffer.wrap(buffer).order(order).getInt(Integer.BYTES));
      for (int count = 1; count > 0 && inflater.getBytesWritten() <= declared; ) {
        count = inflater.inflate(buffer);
      }
      // A stream that its writer left without an end has no checksum, so only its length can be
      // checked.
      return inflater.finished() || inflater.getBytesWritten() == declared;
    } catch (DataFormatException wrongChecksumOrCode) {
      return false;
    } finally {
      inflater.end();
    }
  }
}
