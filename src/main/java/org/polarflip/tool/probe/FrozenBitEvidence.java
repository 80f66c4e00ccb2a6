package org.polarflip.tool.probe;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.polarflip.code.Bits;

/** Judges a code by its frozen bits alone, which is all that a sender with no CRC offers. */
final class FrozenBitEvidence {
  /** What a frame's surplus must pay for having been picked from a sweep, and otherwise. */
  private static final double SWEEP_BITS = 16;

  private static final double USUAL_BITS = 2;

  /** With fewer different words, too many positions are 0 in all of them by chance. */
  private static final int LEAST_CODE_WORDS = 4;

  /** Padding and preambles such as 0101 are code words too, with next to no ones in u. */
  static final int LEAST_ONES = 3;

  private final BitSet positions;
  private final Set<BitSet> different = new HashSet<>();
  private final BitSet used = new BitSet();
  private int fitting;
  private int satisfying;
  private double fitBits;

  FrozenBitEvidence(List<FittedCodeWord> words, BitSet positions, CandidateFrames.Method way) {
    this.positions = positions;
    for (FittedCodeWord word : words) {
      fitting += word.fitBits() > 0 ? 1 : 0;
      if (word.satisfiesFrozenBits()) {
        satisfying++;
        long[] bits = word.x().clone();
        Bits.transform(bits);
        BitSet u = BitSet.valueOf(bits);
        if (u.cardinality() >= LEAST_ONES && different.add(u)) {
          used.or(u);
          fitBits += word.fitBits() - chanceBits(way);
        }
      }
    }
  }

  /** The surplus that a frame which was found in this way may have by chance. */
  static double chanceBits(CandidateFrames.Method way) {
    return way == CandidateFrames.Method.EVERY_OFFSET ? SWEEP_BITS : USUAL_BITS;
  }

  /** A code that freezes one of the sender's positions is contradicted by half of the frames. */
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
