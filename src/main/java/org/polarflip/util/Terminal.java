package org.polarflip.util;

import java.util.Locale;

/** What is known of the user's terminal, and how to show other people's text on it. */
public final class Terminal {
  private Terminal() {}

  /**
   * Whether standard output is a terminal that can redraw. The launcher script sets the property.
   */
  public static boolean isOut() {
    return Boolean.getBoolean("polarflip.terminal.out") && canRedraw();
  }

  /**
   * Whether standard error is a terminal that can redraw. The launcher script sets the property.
   */
  public static boolean isErr() {
    return Boolean.getBoolean("polarflip.terminal.err") && canRedraw();
  }

  /**
   * The text as one line that a terminal shows and does not obey: control characters, line breaks
   * and invisible marks, such as those that turn text around, are spelled out as escapes.
   */
  public static String safe(String text) {
    return safe(text, Integer.MAX_VALUE);
  }

  /**
   * As {@link #safe(String)}, cut after {@code limit} characters with "..." in place of the rest.
   */
  public static String safe(String text, int limit) {
    StringBuilder shown = new StringBuilder();
    int index = 0;
    while (index < text.length()) {
      int character = text.codePointAt(index);
      String spelled = spell(character);
      if (spelled.length() > limit - shown.length()) {
        return shown.append("...").toString();
      }
      shown.append(spelled);
      index += Character.charCount(character);
    }
    return shown.toString();
  }

  private static String spell(int character) {
    return switch (Character.getType(character)) {
      case Character.CONTROL ->
          switch (character) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> String.format(Locale.ROOT, "\\x%02x", character);
          };
      case Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE ->
          String.format(Locale.ROOT, "\\u{%x}", character);
      default -> Character.toString(character);
    };
  }

  private static boolean canRedraw() {
    return !"dumb".equals(System.getenv("TERM"));
  }
}
