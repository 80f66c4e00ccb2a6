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
   * @param fitBits how many bits beyond chance the best code fitted, even if no CRC passed
   * @param fittingCode that code, if its frozen bits are beyond doubt
   */
  record Result(@Nullable LinkMatch match, double fitBits, @Nullable LinkSpec fittingCode) {}

  int frameLength();

  /** Whether a turned or mirrored frame is still a code word, so that only its CRC fails. */
  default boolean fitsWhenRotated() {
    return false;
  }

  /** One of its links, for a framer that needs one. */
  LinkSpec example();

  /** Tries the usual links, or with {@code widely} the others. */
  Result search(CandidateFrames cut, boolean widely);

  /** Schemes under which some frame of its links should come out ok, the likeliest first. */
  List<Scheme> sweepSchemes();
}
