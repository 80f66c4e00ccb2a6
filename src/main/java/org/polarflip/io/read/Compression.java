package org.polarflip.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.polarflip.BadInputException;
import org.polarflip.util.FileNames;
import org.tukaani.xz.XZInputStream;

/** Recognises compressed files by their first bytes, and decompresses gzip, bzip2 and xz. */
public final class Compression {
  /** A file that is compressed this many times over is refused, since one can contain itself. */
  private static final int MAX_LAYERS = 4;

  /**
   * What to say of the kinds that are not read, by their first bytes. They would otherwise pass for
   * raw samples.
   */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "PK\3\4",
              "a zip archive, as .xlsx is; unzip it, or save the values as .csv. An .npz is read only from a plain file",
          "7z\u00BC\u00AF", "a 7z archive; unpack it with 7z x",
          "(\u00B5/\u00FD",
              "packed with zstd; unpack it with zstd -d, also into a pipe to read as -",
          "\4\"M\30", "packed with lz4; unpack it with lz4 -d, also into a pipe to read as -");

  private Compression() {}

  /** Opens a file, and decompresses it if need be. */
  public static BufferedInputStream open(Path file) throws IOException {
    InputStream bytes = Files.newInputStream(file);
    try {
      return decompressed(file.toString(), bytes);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /**
   * Reads a compressed file to its end, and refuses it if its checksum is wrong. This is for a
   * reader that may stop before the end.
   */
  public static void verify(Path file) throws IOException {
    if (FileNames.uncompressed(file.toString()).equals(file.toString())) {
      return;
    }
    try (InputStream content = open(file)) {
      content.transferTo(OutputStream.nullOutputStream());
    } catch (EOFException reportedByTheReader) {
      // A file that is cut short has no checksum.
    }
  }

  /** The stream itself, or its content if it is compressed. */
  static BufferedInputStream decompressed(String name, InputStream bytes) throws IOException {
    BufferedInputStream in =
        bytes instanceof PlainFile file ? file : new BufferedInputStream(bytes);
    for (int layer = 0; layer < MAX_LAYERS; layer++) {
      String start = new String(Formats.head(in), ISO_8859_1);
      InputStream content;
      if (start.matches("(?s)\\x1F\\x8B\\x08[\\x00-\\x1F].*")) {
        content = new DecompressedStream(name, "gzip", in, Gunzip::new);
      } else if (start.matches("(?s)BZh[1-9](1AY&SY|\\x17rE8P).*")) {
        content = new DecompressedStream(name, "bzip2", in, Bunzip::new);
      } else if (start.startsWith("\u00FD7zXZ")) {
        int mostKibibytes =
            (int) Math.min(1 << 21, Runtime.getRuntime().maxMemory() / 1024 * 6 / 10);
        content =
            new DecompressedStream(
                name, "xz", in, compressed -> new XZInputStream(compressed, mostKibibytes));
      } else {
        refuse(name, start, UNSUPPORTED);
        return in;
      }
      in = new BufferedInputStream(content);
    }
    throw new BadInputException(name + " is packed over and over; unpack it first");
  }

  /** Refuses a file that starts as one of these kinds does, with the words for that kind. */
  public static void refuse(String name, String start, Map<String, String> kinds) {
    kinds.forEach(
        (magic, problem) -> {
          if (start.startsWith(magic)) {
            throw new BadInputException(name + " is " + problem);
          }
        });
  }

  /**
   * Reads bzip2 byte by byte, since the library's bulk read drops the last bytes of a file that is
   * cut short.
   */
  private static final class Bunzip extends BZip2CompressorInputStream {
    private Optional<IOException> failure = Optional.empty();

    Bunzip(InputStream compressed) throws IOException {
      super(new BufferedInputStream(compressed), true);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = 0;
      try {
        for (int next; failure.isEmpty() && count < length && (next = read()) >= 0; ) {
          buffer[offset + count++] = (byte) next;
        }
      } catch (IOException e) {
        failure = Optional.of(e);
      }
      if (count == 0 && failure.isPresent()) {
        throw failure.get();
      }
      return count == 0 && length > 0 ? -1 : count;
    }
  }
}
