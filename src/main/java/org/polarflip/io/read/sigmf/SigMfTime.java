package org.polarflip.io.read.sigmf;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** Reads a {@code core:datetime}. It follows RFC 3339, which allows more than Java's parser. */
final class SigMfTime {
  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC);

  private SigMfTime() {}

  /**
   * Digits past the nanosecond are dropped. Unix time has no leap second, so second 60 repeats
   * second 59, as Linux's clock does: the times that follow it then come out right.
   */
  static Optional<Instant> parse(String text) {
    String plain =
        text.replace(' ', 'T')
            .replaceFirst("(\\d\\d:\\d\\d):60", "$1:59")
            .replaceFirst("(\\.\\d{9})\\d+", "$1");
    try {
      return Optional.of(FORMAT.parse(plain, Instant::from));
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }
}
