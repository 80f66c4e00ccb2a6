package org.polarflip.tool.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Scheme;
import org.polarflip.link.LinkSpec;

/** Finds which of some links, all of one frame length, decodes a set of candidate frames. */
interface Searcher {
  /**
   * The result of one search.
   *
   * @param match the link under which most frames decode; null if none is credible
   * @param fitBits the mean {@link FittedCodeWord#fitBits} of the code that fitted best, even if no
   *     CRC passed
   * @param fittingCode that code
   */
  record Result(@Nullable LinkMatch match, double fitBits, @Nullable FittingCode fittingCode) {}

  int frameLength();

  /** Whether a rotated or mirrored QPSK frame is still a code word, so that only its CRC fails. */
  default boolean fitsWhenRotated() {
    return false;
  }

  /** One of its links, for a framer that needs one. */
  LinkSpec example();

  /** Tries the usual designs, or with {@code rareDesigns} the others. */
  Result search(CandidateFrames candidate, boolean rareDesigns);

  /**
   * The schemes with which {@link FrameLocator} can find this searcher's frames, the likeliest
   * first.
   */
  List<Scheme> sweepSchemes();
}
