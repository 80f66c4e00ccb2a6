package org.polarflip.decode;

import java.util.Locale;

/** What gave a frame's payload after the first pass had failed. */
public enum RescuedBy {
  /** The first pass decoded the frame, or nothing did. */
  NOTHING,
  /** An attempt of D-SCFlip. */
  FLIP,
  /** A copy of the frame that is corrected for a pulse, impulses, an offset or a moving level. */
  LEVEL,
  /** A copy of the frame in which a carrier slip is undone. */
  SLIP,
  /** A path of a list. */
  LIST,
  /** Another hypothesis on the carrier than the first estimate. */
  CARRIER;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The name that users see, such as {@code slip}. Results leave {@link #NOTHING} out. */
  public String label() {
    return label;
  }
}
