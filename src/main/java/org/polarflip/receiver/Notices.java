package org.polarflip.receiver;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.polarflip.Terminal;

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
      log.accept(Terminal.safe(text, MAX_LENGTH));
    }
  }
}
