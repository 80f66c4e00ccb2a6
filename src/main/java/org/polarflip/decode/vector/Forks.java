package org.polarflip.decode.vector;

import static org.polarflip.decode.vector.ListRows.METRICS;
import static org.polarflip.decode.vector.ListRows.RIVALS;
import static org.polarflip.decode.vector.ListRows.UNMOVED;

import org.polarflip.decode.ListEngine;

/**
 * Keeps the best of a list's paths and of their rivals, which take the other value for one bit.
 * Nothing is sorted: a path that stays keeps its lane, and a rival takes the lane of one that
 * leaves. Among equals, a path goes before a rival.
 */
final class Forks {
  private final ListRows rows;
  private final long[] entering = new long[2 * ListEngine.MAX_PATHS / Long.SIZE];
  private final long[] leaving = new long[entering.length];

  Forks(ListRows rows) {
    this.rows = rows;
  }

  /** Forks at a leaf that was just sliced, writes the origins, and returns the new worst metric. */
  int fork(int bits, int origins) {
    int threshold = rows.threshold();
    rows.mark(threshold, entering, leaving);
    rows.copy(UNMOVED, origins, 1);
    int groups = (rows.paths + 63) >> 6;
    int mustEnter = 0;
    int mustLeave = 0;
    for (int group = 0; group < groups; group++) {
      mustEnter += Long.bitCount(entering[group]);
      mustLeave += Long.bitCount(leaving[group]);
    }
    // The side with fewer goes on into those that equal the threshold.
    replace(Math.max(mustEnter, mustLeave), groups, rows.at(bits), rows.at(origins));
    return threshold;
  }

  private void replace(int count, int groups, int bits, int origins) {
    byte[] m = rows.memory;
    int metrics = rows.at(METRICS);
    int rivals = rows.at(RIVALS);
    int fromMask = 0;
    int toMask = 0;
    int fromGroup = 0;
    int toGroup = 0;
    long sources = entering[0];
    long targets = leaving[0];
    for (int left = count; left != 0; left--) {
      while (sources == 0) {
        sources = entering[++fromMask];
        fromGroup = Long.SIZE * (fromMask < groups ? fromMask : fromMask - groups);
      }
      while (targets == 0) {
        targets = leaving[++toMask];
        toGroup = Long.SIZE * (toMask < groups ? toMask : toMask - groups);
      }
      int from = fromGroup + ListRows.maskBit(Long.numberOfTrailingZeros(sources));
      int to = toGroup + ListRows.maskBit(Long.numberOfTrailingZeros(targets));
      sources &= sources - 1;
      targets &= targets - 1;
      m[origins + to] = (byte) from;
      m[metrics + to] = m[rivals + from];
      m[bits + to] = (byte) ~m[bits + from];
    }
  }
}
