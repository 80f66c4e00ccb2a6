package org.polarflip.io.read;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.PayloadSize;
import org.polarflip.util.FileErrors;
import org.polarflip.util.TextFiles;

/** Payloads to send: hex or text, one a line, or any file's bytes cut to size. */
public final class PayloadFile implements Closeable {
  /** How a file holds its payloads. */
  public enum Arrangement {
    HEX_LINES,
    TEXT_LINES,
    BYTES
  }

  /** Enough to detect a text's encoding by. */
  private static final int HEAD_BYTES = 256;

  private static final int MAX_LINE_CHARS = 1 << 16;
  private static final Pattern DECORATION = Pattern.compile("(?i)\\b0x|[\\h\"',;:_\\uFEFF\\x1A]");
  private static final Pattern HEX = Pattern.compile("\\p{XDigit}*+");

  private final String name;
  private final Arrangement arrangement;
  private final PayloadSize size;
  private final InputStream bytes;
  private final Consumer<String> warnings;
  private @Nullable BufferedReader text;
  private long line;
  private boolean afterReturn;
  private boolean pastTitle;

  PayloadFile(
      String name,
      InputStream in,
      Arrangement arrangement,
      PayloadSize size,
      Consumer<String> warnings) {
    this.name = name;
    this.arrangement = arrangement;
    this.size = size;
    this.warnings = warnings;
    bytes = new BufferedInputStream(in);
  }

  /** Opens a file, or standard input for {@code -}. */
  public static PayloadFile open(
      Path file, Arrangement arrangement, PayloadSize size, Consumer<String> warnings) {
    if (arrangement == Arrangement.BYTES && !size.marked() && size.bits() % 8 != 0) {
      throw new BadInputException(
          "K = %d is no whole number of bytes, so a file's bytes cannot be cut to it; give the payloads as hex"
              .formatted(size.bits()));
    }
    try {
      return file.toString().equals("-")
          ? new PayloadFile("standard input", System.in, arrangement, size, warnings)
          : new PayloadFile(file.toString(), TextFiles.open(file), arrangement, size, warnings);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, "payload file", e);
    }
  }

  /**
   * One payload from its hex digits, first bit highest.
   *
   * @param place where the text stands, for messages
   */
  public static byte[] parse(String hex, PayloadSize size, String place) {
    String digits = DECORATION.matcher(hex).replaceAll("");
    String what = place + ": " + TextFiles.quoted(hex);
    if (size.marked()) {
      if (!HEX.matcher(digits).matches() || digits.length() % 2 != 0) {
        throw new BadInputException(what + " is not bytes in hex; give two digits for each");
      }
      return size.payloadOf(HexFormat.of().parseHex(digits), what);
    }
    int bits = size.bits();
    int wanted = 2 * ((bits + 7) / 8);
    if (!HEX.matcher(digits).matches()) {
      throw new BadInputException(
          "%s is not hex; give each payload as %d hex digits".formatted(what, wanted));
    }
    if (digits.length() != wanted && digits.length() != (bits + 3) / 4) {
      throw new BadInputException(
          "%s has %d hex digits, but K = %d takes %d; correct K or the payload"
              .formatted(what, digits.length(), bits, wanted));
    }
    byte[] payload = HexFormat.of().parseHex(digits + "0".repeat(wanted - digits.length()));
    return size.payloadOf(payload, what);
  }

  /** The next payload; null at the end. */
  public byte @Nullable [] next() throws IOException {
    return switch (arrangement) {
      case HEX_LINES -> nextHex(text());
      case TEXT_LINES -> nextText(text());
      case BYTES -> nextBytes();
    };
  }

  /**
   * The file as text. The encoding is detected from one read, since a pipe must not wait for a
   * second line.
   */
  private BufferedReader text() throws IOException {
    if (text == null) {
      byte[] head = new byte[HEAD_BYTES];
      bytes.mark(HEAD_BYTES);
      int count = Math.max(0, bytes.read(head));
      bytes.reset();
      Charset charset = TextFiles.charset(Arrays.copyOf(head, count));
      // Text that does not decode is refused, so that no message goes out with replacement
      // characters. In a file of hex, such text can only be a comment.
      text =
          new BufferedReader(
              arrangement == Arrangement.TEXT_LINES
                  ? new InputStreamReader(bytes, charset.newDecoder())
                  : new InputStreamReader(bytes, charset));
    }
    return text;
  }

  private byte @Nullable [] nextText(BufferedReader reader) throws IOException {
    String row;
    try {
      row = readLine(reader);
    } catch (CharacterCodingException e) {
      throw new BadInputException(
          name + " is not UTF-8 text; save it as that, or send its bytes with --data", e);
    }
    return row == null
        ? null
        : size.payloadOf(row.getBytes(StandardCharsets.UTF_8), name + ", line " + line);
  }

  private byte @Nullable [] nextBytes() throws IOException {
    byte[] payload = bytes.readNBytes(size.maxBytes());
    if (payload.length > 0 && payload.length < size.maxBytes() && !size.marked()) {
      warnings.accept(
          "%s ends inside a payload; the last one is padded with %d zero bytes"
              .formatted(name, size.maxBytes() - payload.length));
    }
    return payload.length == 0 ? null : size.payloadOf(payload, name);
  }

  private byte @Nullable [] nextHex(BufferedReader reader) throws IOException {
    for (String row = readLine(reader); row != null; row = readLine(reader)) {
      String hex = row.split("#", 2)[0].strip();
      String digits = DECORATION.matcher(hex).replaceAll("");
      // A payload with one mistyped digit must not pass for a title.
      long otherCharacters = digits.chars().filter(c -> !HexFormat.isHexDigit(c)).count();
      if (!digits.isEmpty() && (pastTitle || otherCharacters < 2)) {
        pastTitle = true;
        return parse(hex, size, name + ", line " + line);
      }
    }
    if (!pastTitle) {
      throw new BadInputException(
          name + " holds no hex payloads; give one a line, or send its bytes with --data");
    }
    return null;
  }

  private @Nullable String readLine(BufferedReader reader) throws IOException {
    StringBuilder row = new StringBuilder();
    line++;
    for (int c = reader.read(); c >= 0; c = reader.read()) {
      boolean passedOver = afterReturn ? c == '\n' : c == '\uFEFF' && row.isEmpty();
      afterReturn = c == '\r';
      if (passedOver) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return row.toString();
      }
      if (c == 0 || row.append((char) c).length() > MAX_LINE_CHARS) {
        throw new BadInputException(
            name + " is not text with one payload a line; send its bytes with --data");
      }
    }
    return row.isEmpty() ? null : row.toString();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
