package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Collects the payloads that passed one CRC, and decides whether chance could explain them. A CRC
 * is linear, so a payload that is zero, a repeat or the XOR of others proves nothing new. Only the
 * rank of the payloads over GF(2) counts.
 */
final class CrcEvidence {
  /** A whole search reports a wrong setting less than once in 2^this runs. */
  static final double MARGIN_BITS = 16;

  /** More independent payloads than this add nothing to certainty. */
  private static final int ENOUGH_RANK = 64;

  /** The fewest frames from which a repeated payload is worth reporting. */
  private static final int LEAST_REPEATS = 4;

  private final List<BitSet> basis = new ArrayList<>();
  private int count;

  void add(byte[] payload) {
    BitSet rest = BitSet.valueOf(payload);
    if (rest.isEmpty()) {
      return;
    }
    count++;
    for (BitSet known : basis) {
      if (rest.get(known.length() - 1)) {
        rest.xor(known);
      }
    }
    if (!rest.isEmpty() && basis.size() < ENOUGH_RANK) {
      basis.add(rest);
    }
  }

  /** The payloads that passed, without those of all zeros, which silence gives too. */
  int count() {
    return count;
  }

  /**
   * Whether chance cannot explain the payloads, by the union bound.
   *
   * @param checks the CRC checks made under this setting
   * @param settings how many settings the whole search has tried
   */
  boolean isBeyondChance(double crcBits, int checks, long settings) {
    int rank = Math.min(basis.size(), checks);
    double logChances =
        CombinatoricsUtils.binomialCoefficientLog(checks, rank) + Math.log((double) settings);
    return rank * crcBits - logChances / Math.log(2) >= MARGIN_BITS;
  }

  /** Whether a few payloads passed again and again, as a beacon's do. */
  boolean isRepetitive() {
    return count >= LEAST_REPEATS && count >= 2 * basis.size();
  }
}
