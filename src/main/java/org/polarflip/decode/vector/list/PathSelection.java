package org.polarflip.decode.vector.list;

import static org.polarflip.decode.vector.kernel.ScalarListRows.COMPETITORS;
import static org.polarflip.decode.vector.kernel.ScalarListRows.METRICS;
import static org.polarflip.decode.vector.kernel.ScalarListRows.UNMOVED;

import org.polarflip.decode.ListEngine;
import org.polarflip.decode.vector.kernel.ScalarListRows;

/**
 * Keeps the best of a list's paths and of their competitors, the paths that take the other value
 * for one bit. Nothing is sorted: a path that stays keeps its lane, and a competitor takes the lane
 * of one that leaves. Among equals, a path goes before a competitor.
 */
final class PathSelection {
  private final ScalarListRows rows;
  private final long[] entering = new long[2 * ListEngine.MAX_PATHS / Long.SIZE];
  private final long[] leaving = new long[entering.length];
  private final int[] sources = new int[ListEngine.MAX_PATHS];
  private final int[] targets = new int[ListEngine.MAX_PATHS];

  PathSelection(ScalarListRows rows) {
    this.rows = rows;
  }

  /**
   * Forks at a node that was just sliced, and writes the origins.
   *
   * @param threshold what {@link ScalarListRows#threshold} gave, which becomes the worst metric
   */
  void fork(int llrs, int bits, int size, int threshold, int origins) {
    rows.mark(threshold, entering, leaving);
    rows.copy(UNMOVED, origins, 1);
    int groups = (rows.paths + 63) >> 6;
    int mustEnter = 0;
    int mustLeave = 0;
    for (int group = 0; group < groups; group++) {
      mustEnter += Long.bitCount(entering[group]);
      mustLeave += Long.bitCount(leaving[group]);
    }
    // As many must enter as leave. The side with fewer is filled up from those at the threshold.
    int count = Math.max(mustEnter, mustLeave);
    listLanes(entering, groups, count, sources);
    listLanes(leaving, groups, count, targets);
    byte[] m = rows.memory;
    for (int i = 0; i < count; i++) {
      m[rows.at(origins) + targets[i]] = (byte) sources[i];
      m[rows.at(METRICS) + targets[i]] = m[rows.at(COMPETITORS) + sources[i]];
    }
    if (size == 1) {
      for (int i = 0; i < count; i++) {
        m[rows.at(bits) + targets[i]] = (byte) ~m[rows.at(bits) + sources[i]];
      }
    } else {
      invertWeakest(llrs, bits, size, count);
    }
  }

  private static void listLanes(long[] masks, int groups, int count, int[] lanes) {
    for (int i = 0, next = 0; i < count; next++) {
      int first = Long.SIZE * (next < groups ? next : next - groups);
      long mask = masks[next];
      for (int end = Math.min(count, i + Long.bitCount(mask)); i < end; i++, mask &= mask - 1) {
        lanes[i] = first + ScalarListRows.maskBit(Long.numberOfTrailingZeros(mask));
      }
    }
  }

  /** Gives each target its source's bits, with the one of the weakest LLR inverted. */
  private void invertWeakest(int llrs, int bits, int size, int count) {
    byte[] m = rows.memory;
    int row = rows.lanes;
    int endOfLlrs = rows.at(llrs + size);
    int endOfBits = rows.at(bits + ((size + 7) >> 3));
    int firstBits = ScalarListRows.packedBits(0, size);
    for (int i = 0; i < count; i++) {
      int weakest = Integer.MAX_VALUE;
      for (int at = rows.at(llrs) + sources[i], k = 0; at < endOfLlrs; at += row, k++) {
        weakest = Math.min(weakest, Math.abs(m[at]) << Short.SIZE | k);
      }
      for (int at = rows.at(bits); at < endOfBits; at += row) {
        m[at + targets[i]] = m[at + sources[i]];
      }
      int position = weakest & 0xFFFF;
      m[rows.at(bits + (position >> 3)) + targets[i]] ^= (byte) (firstBits << (position & 7));
    }
  }
}
