package org.polarflip.tool.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.ComplexParts;
import org.polarflip.link.LinkSpec;

/**
 * Pieces of a signal that may be its frames, all found by one method.
 *
 * @param starts where the frames stand in the stream; empty if the framing is known
 * @param framing the settings that make a receiver find these frames; null if they must still be
 *     worked out from the starts
 */
record CandidateFrames(
    Method method, List<float[]> frames, List<Integer> starts, @Nullable LinkSpec framing) {
  /**
   * How frame starts are found, the most reliable first. A failed search prints the descriptions.
   */
  enum Method {
    WHOLE_MESSAGES("whole messages"),
    GIVEN_SYNC_WORD("after the sync word"),
    TAG("at each tag"),
    BACK_TO_BACK("back to back"),
    RECURRING_SYNC_WORD("after a word that recurs"),
    EVERY_OFFSET("at every offset of the strongest stretch");

    private final String description;

    Method(String description) {
      this.description = description;
    }

    String description() {
      return description;
    }
  }

  /** The same frames, taken as QPSK symbols with their parts in another order or sign. */
  CandidateFrames readAs(ComplexParts parts) {
    return parts == ComplexParts.IQ
        ? this
        : new CandidateFrames(
            method,
            frames.stream().map(frame -> parts.softValues(frame, 0, frame.length)).toList(),
            starts,
            framing);
  }
}
