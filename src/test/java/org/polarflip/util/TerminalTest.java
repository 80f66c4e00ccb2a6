package org.polarflip.util;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class TerminalTest {
  @Test
  void ordinaryTextIsLeftAlone() {
    String text = "Zürich 東京 📡 C:\\data <b>";
    assertEquals(text, Terminal.safe(text));
  }

  @Test
  void whatATerminalWouldObeyIsSpelledOut() {
    assertEquals("\\x1b[2J\\x9b1m\\x07\\x7f", Terminal.safe("\033[2J\2331m\007\177"));
    assertEquals("a\\r\\nb\\tc", Terminal.safe("a\r\nb\tc"));
    String invisible = new String(new int[] {0x202e, 0x2028, 0xd800, 0xe0041}, 0, 4);
    assertEquals("\\u{202e}\\u{2028}\\u{d800}\\u{e0041}", Terminal.safe(invisible));
  }

  @Test
  void aCutNeverSplitsACharacterOrAnEscape() {
    assertEquals("abc", Terminal.safe("abc", 3));
    assertEquals("ab...", Terminal.safe("ab📡", 3));
    assertEquals("ab...", Terminal.safe("ab\033", 5));
  }
}
