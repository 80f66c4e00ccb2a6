package org.polarflip.receiver;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user of each kind of trouble once. Thread-safe. */
final class Notices {
  private static final int MAX_KINDS = 256;
  private static final int MAX_LENGTH = 600;

  private final Consumer<String> log;
  private final Set<String> told = new HashSet<>();

  Notices(Consumer<String> log) {
    this.log = log;
  }

  void once(String kind, String text) {
    boolean first;
    synchronized (told) {
      first = told.size() < MAX_KINDS && told.add(kind);
    }
    if (first) {
      log.accept(printable(text));
    }
  }

  /** A reason may quote a sender, whose text must not steer the terminal. */
  private static String printable(String text) {
    StringBuilder line = new StringBuilder();
    text.codePoints()
        .limit(MAX_LENGTH)
        .forEach(c -> line.appendCodePoint(steersTerminal(c) ? '?' : c));
    return line.toString();
  }

  private static boolean steersTerminal(int codePoint) {
    return Character.isISOControl(codePoint) || Character.getType(codePoint) == Character.FORMAT;
  }
}
