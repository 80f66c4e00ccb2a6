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
record Cut(Way way, List<float[]> frames, List<Integer> starts, @Nullable LinkSpec framing) {
  /** How frame starts are found, the surest first, in the words that a failed search reports. */
  enum Way {
    WHOLE("whole messages"),
    GIVEN_WORD("after the sync word"),
    TAG("at each tag"),
    GRID("back to back"),
    REPEATED_WORD("after a word that recurs"),
    SWEEP("at every offset of the strongest stretch");

    private final String words;

    Way(String words) {
      this.words = words;
    }

    String words() {
      return words;
    }
  }

  /** The same frames, taken as QPSK symbols with their parts in another order or sign. */
  Cut readAs(ComplexParts parts) {
    return parts == ComplexParts.IQ
        ? this
        : new Cut(
            way,
            frames.stream().map(frame -> parts.softValues(frame, 0, frame.length)).toList(),
            starts,
            framing);
  }
}
