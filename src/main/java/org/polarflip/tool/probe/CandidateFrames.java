package org.polarflip.tool.probe;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.ComplexParts;
import org.polarflip.link.LinkSpec;

/**
 * Frames out of a signal, found in one way.
 *
 * @param starts where the frames stand in the stream, if the settings are still to be learned
 * @param framing the settings that find these frames, if they are known
 */
record CandidateFrames(
    Method method, List<float[]> frames, List<Integer> starts, @Nullable LinkSpec framing) {
  /** How frame starts are found, the surest first, in the words that a failed search reports. */
  enum Method {
    WHOLE_MESSAGES("whole messages"),
    GIVEN_SYNC_WORD("after the sync word"),
    TAG("at each tag"),
    BACK_TO_BACK("back to back"),
    RECURRING_SYNC_WORD("after a word that recurs"),
    EVERY_OFFSET("at every offset of the strongest stretch");

    private final String description;

    Method(String words) {
      this.description = words;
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
