package org.polarflip.decode;

import java.util.Locale;

/** How a frame ended. Every frame ends in exactly one. */
public enum Status {
  /** The CRC passed and the guard agrees. */
  OK,
  /** The budget was spent. */
  CRC_FAILED,
  /** Time ran out before the budget did. */
  DEADLINE,
  /** Shed under overload, undecoded. */
  DROPPED,
  /** Silence or noise. */
  NO_SIGNAL,
  /** The CRC passed, but chance, an idle signal or another code word explains the frame as well. */
  REJECTED;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The name that users see, such as {@code crc_failed}. */
  public String label() {
    return label;
  }
}
