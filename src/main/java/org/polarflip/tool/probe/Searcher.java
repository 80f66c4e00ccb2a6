package org.polarflip.tool.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Scheme;
import org.polarflip.link.LinkSpec;

/** Looks for the link of frames that are already cut out, among links of one frame length. */
interface Searcher {
  /**
   * What a search gave.
   *
   * @param match the setting under which most frames pass, if any has a case
   * @param promise how many bits beyond chance the best code fitted, even if no CRC passed
   * @param obeyed that code, if its frozen bits are beyond doubt
   */
  record Result(@Nullable Match match, double promise, @Nullable LinkSpec obeyed) {}

  int frameLength();

  /** Whether a turned or mirrored frame is still a code word, so that only its CRC fails. */
  default boolean fitsWhenTurned() {
    return false;
  }

  /** One of its links, for a framer that needs one. */
  LinkSpec sample();

  /** Tries the usual links, or with {@code widely} the others. */
  Result search(Cut cut, boolean widely);

  /** Schemes under which some frame of its links should come out ok, the likeliest first. */
  List<Scheme> locators();
}
