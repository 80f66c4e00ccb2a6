package org.polarflip.file;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/** Payloads to send: hex, one a line, or any file's bytes cut to size. */
@Internal
public final class PayloadFile implements Closeable {
  private static final int MAX_LINE_CHARS = 1 << 16;
  private static final Pattern DECORATION = Pattern.compile("(?i)\\b0x|[\\h\"',;:_\\uFEFF\\x1A]");
  private static final Pattern HEX = Pattern.compile("\\p{XDigit}*+");

  private final String name;
  private final int bits;
  private final InputStream bytes;
  private final @Nullable BufferedReader text;
  private final Consumer<String> warnings;
  private long line;
  private boolean pastTitle;

  PayloadFile(String name, InputStream in, boolean hex, int bits, Consumer<String> warnings)
      throws IOException {
    this.name = name;
    this.bits = bits;
    this.warnings = warnings;
    bytes = new BufferedInputStream(in);
    text = hex ? TextFiles.reader(bytes) : null;
  }

  /** Opens a file, or standard input for {@code -}. */
  public static PayloadFile open(Path file, boolean hex, int bits, Consumer<String> warnings) {
    if (!hex && bits % 8 != 0) {
      throw new BadInputException(
          "K = %d is no whole number of bytes, so a file's bytes cannot be cut to it; give the payloads as hex"
              .formatted(bits));
    }
    try {
      return file.toString().equals("-")
          ? new PayloadFile("standard input", System.in, hex, bits, warnings)
          : new PayloadFile(file.toString(), Files.newInputStream(file), hex, bits, warnings);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, "payload file", e);
    }
  }

  /**
   * One payload from its hex digits, first bit highest.
   *
   * @param place where the text stands, for messages
   */
  public static byte[] parse(String hex, int bits, String place) {
    String digits = DECORATION.matcher(hex).replaceAll("");
    int wanted = 2 * ((bits + 7) / 8);
    if (!HEX.matcher(digits).matches()) {
      throw new BadInputException(
          "%s: %s is not hex; give each payload as %d hex digits"
              .formatted(place, TextFiles.quoted(hex), wanted));
    }
    if (digits.length() != wanted && digits.length() != (bits + 3) / 4) {
      throw new BadInputException(
          "%s: %s has %d hex digits, but K = %d takes %d; correct K or the payload"
              .formatted(place, TextFiles.quoted(hex), digits.length(), bits, wanted));
    }
    byte[] payload = HexFormat.of().parseHex(digits + "0".repeat(wanted - digits.length()));
    if ((payload[payload.length - 1] & ((1 << (-bits & 7)) - 1)) != 0) {
      throw new BadInputException(
          "%s: %s has bits set past K = %d; the first bit is the highest, so pad with zeros at the end"
              .formatted(place, TextFiles.quoted(hex), bits));
    }
    return payload;
  }

  /** The next payload; null at the end. */
  public byte @Nullable [] next() throws IOException {
    return text == null ? nextBytes() : nextLine(text);
  }

  private byte @Nullable [] nextBytes() throws IOException {
    byte[] payload = bytes.readNBytes(bits / 8);
    if (payload.length > 0 && payload.length < bits / 8) {
      warnings.accept(
          "%s ends inside a payload; the last one is padded with %d zero bytes"
              .formatted(name, bits / 8 - payload.length));
    }
    return payload.length == 0 ? null : Arrays.copyOf(payload, bits / 8);
  }

  private byte @Nullable [] nextLine(BufferedReader reader) throws IOException {
    for (String row = readLine(reader); row != null; row = readLine(reader)) {
      String hex = row.split("#", 2)[0].strip();
      String digits = DECORATION.matcher(hex).replaceAll("");
      // A payload with one mistyped digit must not pass for a title.
      long strangers = digits.chars().filter(c -> !HexFormat.isHexDigit(c)).count();
      if (!digits.isEmpty() && (pastTitle || strangers < 2)) {
        pastTitle = true;
        return parse(hex, bits, name + ", line " + line);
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
      if (c == '\r') {
        reader.mark(1);
        if (reader.read() != '\n') {
          reader.reset();
        }
      }
      if (c == '\n' || c == '\r') {
        return row.toString();
      }
      if (c == 0 || row.append((char) c).length() > MAX_LINE_CHARS) {
        throw new BadInputException(
            name + " is not text with one hex payload a line; send its bytes with --data");
      }
    }
    return row.isEmpty() ? null : row.toString();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
