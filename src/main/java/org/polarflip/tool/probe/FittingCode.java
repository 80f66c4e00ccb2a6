package org.polarflip.tool.probe;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;

/**
 * A code whose frozen bits fit some frames, so that it may be the sender's or contain that.
 *
 * @param codeWords what SC made of the frames
 * @param certain whether {@link FrozenBitEvidence} rules out chance
 */
record FittingCode(LinkSpec link, List<FittedCodeWord> codeWords, boolean certain) {
  /** Its positions for payload and CRC. */
  int size() {
    return link.get(CodeSettings.PAYLOAD_BITS) + link.get(CodeSettings.CRC).width();
  }

  /**
   * The positions with a 1 in a quarter of the code words that fit, or in more. At a position that
   * the sender leaves frozen, errors of SC make fewer.
   */
  BitSet usedPositions() {
    List<BitSet> inputs =
        codeWords.stream()
            .filter(codeWord -> codeWord.fitBits() > 0)
            .map(FittedCodeWord::u)
            .distinct()
            .toList();
    BitSet used = new BitSet();
    IntStream.range(0, inputs.stream().mapToInt(BitSet::length).max().orElse(0))
        .filter(i -> 4 * inputs.stream().filter(u -> u.get(i)).count() >= inputs.size())
        .forEach(used::set);
    return used;
  }
}
