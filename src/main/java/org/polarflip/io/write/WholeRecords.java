package org.polarflip.io.write;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.polarflip.BadInputException;

/**
 * Finds where the last whole record of a result file ends, since a crash may have left half of one.
 */
@FunctionalInterface
public interface WholeRecords {
  /**
   * How many of the file's bytes are whole records.
   *
   * @throws BadInputException if the file holds something else
   */
  long bytesIn(Path file) throws IOException;

  /** For records of one size. */
  static WholeRecords ofSize(int recordBytes) {
    return file -> Files.size(file) / recordBytes * recordBytes;
  }

  /** For records that each follow their length as a varint. */
  static WholeRecords delimited(Predicate<byte[]> isRecord) {
    return file -> new Delimited(file, isRecord).wholeBytes();
  }

  /** Walks the lengths, and parses only the records at both ends, as the file may be huge. */
  final class Delimited {
    private static final int MAX_RECORD_BYTES = 1 << 26;
    private static final int MAX_LENGTH_BYTES = 4;

    private record Span(long start, int length) {
      long end() {
        return start + length;
      }
    }

    private static final Span NONE = new Span(0, 0);

    private final Path file;
    private final Predicate<byte[]> isRecord;

    private Delimited(Path file, Predicate<byte[]> isRecord) {
      this.file = file;
      this.isRecord = isRecord;
    }

    private long wholeBytes() throws IOException {
      long size = Files.size(file);
      Span before = NONE;
      Span last = NONE;
      try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
        for (Span span = next(in, 0);
            span.length() > 0 && span.end() <= size;
            span = next(in, span.end())) {
          if (last.length() == 0 && !holdsRecord(span)) {
            throw foreign();
          }
          in.skipNBytes(span.length());
          before = last;
          last = span;
        }
      }
      // After a power cut, the last record may have its length but not its bytes.
      for (Span span : new Span[] {last, before}) {
        if (span.length() == 0 || holdsRecord(span)) {
          return span.end();
        }
      }
      throw foreign();
    }

    private static Span next(InputStream in, long at) throws IOException {
      int length = 0;
      for (int i = 0, part = in.read(); part >= 0 && i < MAX_LENGTH_BYTES; part = in.read()) {
        length |= (part & 0x7F) << (7 * i++);
        if (part < 0x80) {
          return length <= MAX_RECORD_BYTES ? new Span(at + i, length) : NONE;
        }
      }
      return NONE;
    }

    private boolean holdsRecord(Span span) throws IOException {
      try (FileChannel channel = FileChannel.open(file)) {
        ByteBuffer bytes = ByteBuffer.allocate(span.length());
        for (int read = 0; read >= 0 && bytes.hasRemaining(); ) {
          read = channel.read(bytes, span.start() + bytes.position());
        }
        return isRecord.test(bytes.array());
      }
    }

    private BadInputException foreign() {
      return new BadInputException(
          file
              + " holds something other than such results; leave out --append, or name another file");
    }
  }
}
