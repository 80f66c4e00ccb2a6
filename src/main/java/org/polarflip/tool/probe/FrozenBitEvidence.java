package org.polarflip.tool.probe;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides from the frozen bits alone whether frames are of a code. A sender with no CRC offers no
 * other evidence.
 */
final class FrozenBitEvidence {
  /**
   * The bits of fit that are put down to chance in a frame from a sweep, which chose it among about
   * 2^15 offsets.
   */
  private static final double SWEEP_BITS = 16;

  /** The same for a frame that was found in any other way. */
  private static final double USUAL_BITS = 2;

  /** With fewer different code words, too many positions are 0 in all of them by chance. */
  private static final int LEAST_CODE_WORDS = 4;

  /**
   * The fewest ones in u, the encoder's input, for a code word to count. Padding and preambles such
   * as 0101 are code words too, but have next to no ones there.
   */
  static final int LEAST_ONES = 3;

  private final BitSet positions;
  private final Set<BitSet> different = new HashSet<>();
  private final BitSet used = new BitSet();
  private int fitting;
  private int satisfying;
  private double fitBits;

  FrozenBitEvidence(
      List<FittedCodeWord> codeWords, BitSet positions, CandidateFrames.Method method) {
    this.positions = positions;
    for (FittedCodeWord codeWord : codeWords) {
      fitting += codeWord.fitBits() > 0 ? 1 : 0;
      if (codeWord.satisfiesFrozenBits()) {
        satisfying++;
        BitSet u = codeWord.u();
        if (u.cardinality() >= LEAST_ONES && different.add(u)) {
          used.or(u);
          fitBits += codeWord.fitBits() - chanceBits(method);
        }
      }
    }
  }

  /** The bits of fit that a frame found by this method may have by chance. */
  static double chanceBits(CandidateFrames.Method method) {
    return method == CandidateFrames.Method.EVERY_OFFSET ? SWEEP_BITS : USUAL_BITS;
  }

  /**
   * Whether chance cannot explain the fit, after this many settings were tried. Three in four
   * fitting frames must also contradict no frozen bit, since a code that freezes one of the
   * sender's positions is contradicted by half of them.
   */
  boolean isBeyondChance(long settings) {
    return 4 * satisfying >= 3 * fitting
        && fitBits >= CrcEvidence.MARGIN_BITS + Math.log(settings + 1.0) / Math.log(2);
  }

  /** Whether it is the sender's code, and not a larger one, whose extra positions stay 0. */
  boolean usesEveryPosition() {
    double byChance = Math.scalb((double) positions.cardinality(), -different.size());
    return different.size() >= LEAST_CODE_WORDS
        && positions.cardinality() - used.cardinality() <= 1 + byChance + 4 * Math.sqrt(byChance);
  }
}
