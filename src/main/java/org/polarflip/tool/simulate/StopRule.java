package org.polarflip.tool.simulate;

import org.polarflip.BadInputException;

/** A decoder's simulation of a point ends at this many frame errors or this many frames. */
public record StopRule(long errors, long frames) {
  /** The largest limit. As a limit on errors, it means no limit. */
  public static final long MAX = 1_000_000_000_000L;

  /** Checks the range. */
  public StopRule {
    if (errors < 1 || frames < 1 || errors > MAX || frames > MAX) {
      throw new BadInputException(
          "a limit of %d is out of range; give --errors and --frames from 1 to 1e12"
              .formatted(errors < 1 || errors > MAX ? errors : frames));
    }
  }
}
