package org.polarflip.tool.monitor;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.polarflip.util.Terminal;

/**
 * A payload read as UTF-8, without the zeros that pad it.
 *
 * @param shown with escapes for what cannot be shown
 * @param plain whether it is all text, so that a reader would rather see this than hex
 */
record PayloadText(String shown, boolean plain) {
  static PayloadText of(byte[] payload) {
    int end = payload.length;
    while (end > 0 && payload[end - 1] == 0) {
      end--;
    }
    ByteBuffer bytes = ByteBuffer.wrap(payload, 0, end);
    CharBuffer characters = CharBuffer.allocate(4 * end);
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    boolean valid = true;
    while (decoder.decode(bytes, characters, true).isError()) {
      characters.put("\\x").put(HexFormat.of().toHexDigits(bytes.get()));
      valid = false;
    }
    String text = characters.flip().toString();
    boolean printable =
        text.chars().noneMatch(one -> Character.isISOControl(one) && "\t\r\n".indexOf(one) < 0);
    return new PayloadText(Terminal.safe(text), valid && printable && !text.isBlank());
  }
}
