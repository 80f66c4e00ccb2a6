package org.polarflip.util;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.polarflip.BadInputException;

/**
 * The one place where a user's bytes become text: UTF-8, UTF-16 or UTF-32, with or without a
 * byte-order mark.
 */
public final class TextFiles {
  private static final int MAX_CHARS = 4 << 20;
  private static final int HEAD_BYTES = 256;
  private static final int QUOTED_CHARS = 60;
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final List<Charset> WIDE =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

  private TextFiles() {}

  /** The text of a stream, without its byte-order mark. */
  public static BufferedReader reader(InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    in.mark(HEAD_BYTES);
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.reset();
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset(head)));
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK) {
      reader.reset();
    }
    return reader;
  }

  /**
   * All of a small file, with every line end as one line feed.
   *
   * @param what the file's role, for messages
   */
  public static String read(Path file, String what) {
    try (InputStream bytes = open(file);
        BufferedReader reader = reader(bytes)) {
      StringBuilder text = new StringBuilder();
      char[] piece = new char[8192];
      for (int count = reader.read(piece); count >= 0; count = reader.read(piece)) {
        if (text.append(piece, 0, count).length() > MAX_CHARS) {
          throw new BadInputException(
              "%s is larger than any %s; check the name".formatted(file, what));
        }
      }
      if (text.indexOf("\0") >= 0) {
        throw new BadInputException(
            "%s is not text; save the %s as plain text".formatted(file, what));
      }
      return text.toString().replace("\r\n", "\n").replace('\r', '\n').replace("\u001A", "");
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, what, e);
    }
  }

  /** The encoding of a text that starts with these bytes. */
  public static Charset charset(byte[] head) {
    for (Charset charset : WIDE) {
      // The UTF-32 decoders swallow the mark, but what follows it is mostly ASCII.
      String text = new String(head, charset);
      long ascii = text.chars().filter(c -> c > 0 && c < 0x80).count();
      if (2 * ascii > text.length() || (startsWithMark(head, charset) && ascii > 0)) {
        return charset;
      }
    }
    return UTF_8;
  }

  private static boolean startsWithMark(byte[] head, Charset charset) {
    byte[] mark = String.valueOf(BYTE_ORDER_MARK).getBytes(charset);
    return head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length);
  }

  /** A piece of a user's file for a one-line message: short, and with nothing a terminal obeys. */
  public static String quoted(String text) {
    String piece = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
    return "'" + piece.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?") + "'";
  }

  /** Opens a file or a pipe, such as the shell's {@code <(...)}, in which a channel would seek. */
  public static InputStream open(Path file) throws IOException {
    boolean pipe = Files.isReadable(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    return pipe ? new FileInputStream(file.toFile()) : Files.newInputStream(file);
  }
}
