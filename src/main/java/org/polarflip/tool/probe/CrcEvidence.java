package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The payloads that passed one CRC, and how unlikely that is by chance. A CRC is linear, so a
 * payload that is a sum of others, a repeat or zero proves nothing: only the rank counts.
 */
final class CrcEvidence {
  /** A whole search reports a wrong setting less than once in 2^this runs. */
  static final double MARGIN_BITS = 16;

  /** More independent passes than this add nothing to certainty. */
  private static final int ENOUGH_RANK = 64;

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

  /** Passes, without all-zero payloads, which silence gives too. */
  int count() {
    return count;
  }

  /**
   * Whether chance cannot explain the passes.
   *
   * @param checks the CRC checks made under this setting
   * @param settings how many settings had their chance
   */
  boolean isBeyondChance(double crcBits, int checks, long settings) {
    int rank = Math.min(basis.size(), checks);
    double luck =
        CombinatoricsUtils.binomialCoefficientLog(checks, rank) + Math.log((double) settings);
    return rank * crcBits - luck / Math.log(2) >= MARGIN_BITS;
  }

  /** Whether few different payloads passed again and again, as from a beacon. */
  boolean isRepetitive() {
    return count >= LEAST_REPEATS && count >= 2 * basis.size();
  }
}
