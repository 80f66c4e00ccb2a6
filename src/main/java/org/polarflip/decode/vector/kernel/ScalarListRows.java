package org.polarflip.decode.vector.kernel;

import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;

import java.util.Arrays;

/**
 * The memory of a list pass and its inner loops, in plain Java: the fallback, and the definition
 * that {@link SimdListRows} has to match. A <em>row</em> has one byte for each path, and arguments
 * are numbers of rows.
 *
 * <p>LLRs lie within +-127. A node's bits are packed, eight positions to a row with the first one
 * lowest; a node of fewer than eight repeats them to fill its row. A row of <em>origins</em> says
 * for each path from which earlier one it descends.
 *
 * <p>A path's metric is the sum of the LLR magnitudes that disagree with its decisions, minus the
 * best path's sum. Its <em>competitor</em> is the competing path that takes the other value for its
 * least reliable bit. Frozen bits add <em>penalties</em>, which are collected before they go into
 * the metrics. At a metric of {@link #DEAD} a path is too unlikely to matter, and its lane is free.
 * It never comes back, since its true metric is no longer known.
 */
public class ScalarListRows {
  /**
   * The metric of a path that is dropped. Metrics then have 5^3 values, so that {@link
   * SimdListRows} finds a threshold in three rounds of five.
   */
  public static final int DEAD = 124;

  /** The row of each path's metric. This and the next constants are the numbers of fixed rows. */
  public static final int METRICS = 0;

  /** Each path's metric if it inverted its weakest decision. It follows {@link #METRICS}. */
  public static final int COMPETITORS = 1;

  /** The same for its second weakest decision. */
  public static final int SECOND_COMPETITORS = 2;

  /** The origins of paths that have not moved. */
  public static final int UNMOVED = 3;

  /** -1 in the lanes of the list, and 0 in those that fill up its last vector. */
  static final int IN_USE = 4;

  public static final int ZEROS = 5;

  /** The LLR of a certain 0 in every lane. */
  public static final int CERTAIN = 6;

  /** Large nodes are looked up so many rows of each half at a time, which stay in the cache. */
  private static final int CHUNK = 32;

  public static final int SCRATCH = 7;
  public static final int FIRST_FREE_ROW = SCRATCH + 2 * CHUNK;

  /** The penalties of so many rows fit a short. Then {@link #applyPenalties} must be called. */
  public static final int MAX_PENALTY_ROWS = 128;

  /** As in {@link Layout}. */
  private static final int START = 48;

  private final int rows;
  private final int width;
  private final int[] histogram = new int[DEAD + 1];
  private int[] penalties = {};

  public byte[] memory = {};
  public int paths;

  /** Bytes in a row: the paths, filled up to whole vectors. */
  public int lanes;

  ScalarListRows(int rows, int width) {
    this.rows = rows;
    this.width = width;
  }

  /** Readies the rows for a list of this size, which starts with one live path. */
  public void begin(int listSize) {
    if (listSize != paths) {
      resize(listSize);
    }
    fill(METRICS, (byte) DEAD);
    memory[at(METRICS)] = 0;
  }

  private void resize(int listSize) {
    paths = listSize;
    lanes = (listSize + width - 1) & -width;
    if (memory.length < at(rows + 1)) {
      memory = new byte[at(rows + 1)];
      penalties = new int[lanes];
    }
    for (int lane = 0; lane < lanes; lane++) {
      memory[at(UNMOVED) + lane] = (byte) lane;
      memory[at(IN_USE) + lane] = (byte) (lane < paths ? -1 : 0);
      memory[at(ZEROS) + lane] = 0;
      memory[at(CERTAIN) + lane] = WIDE_LIMIT;
    }
  }

  /** Where a row starts in the memory. */
  public final int at(int row) {
    return Layout.bounded(START + row * lanes);
  }

  /**
   * A lane's bit in a mask of 64 lanes. The bits are transposed, 8 by 8, because vectors produce
   * them so. The mapping is its own inverse.
   */
  public static int maskBit(int lane) {
    return (lane & 7) << 3 | (lane >> 3 & 7);
  }

  /** The bits of a packed row that stand for one position of a node. */
  public static int packedBits(int position, int nodeSize) {
    return (255 / ((1 << Math.min(nodeSize, 8)) - 1)) << (position & 7);
  }

  /** 1 if eight counts of up to 127 add up to less than a limit, and else 0. */
  static int isSumBelow(long counts, int limit) {
    long pairs = (counts + (counts >>> 8)) & ScalarKernels.EVEN_BYTES;
    return ((int) ((pairs * 0x0001000100010001L) >>> 48) - limit) >>> 31;
  }

  public final void copy(int from, int to, int count) {
    System.arraycopy(memory, at(from), memory, at(to), count * lanes);
  }

  /** Gives every path the same value. */
  public final void fill(int row, byte value) {
    Arrays.fill(memory, at(row), at(row + 1), value);
  }

  public void halve(int llrs, int count) {
    ScalarSteps.halve(memory, at(llrs), count * lanes);
  }

  /** f: the left child's LLRs. */
  public void check(int llrs, int out, int half) {
    ScalarSteps.check(memory, at(llrs), at(out), half * lanes);
  }

  /** g: the right child's LLRs, from a node's two halves and the left child's bits. */
  public void addSigned(int upper, int lower, int bits, int out, int count) {
    byte[] m = memory;
    for (int i = 0; i < count; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        int bit = -(m[at(bits + i / 8) + lane] >> (i & 7) & 1);
        m[at(out + i) + lane] =
            (byte)
                ScalarSteps.signedSum(
                    m[at(upper + i) + lane], m[at(lower + i) + lane], bit, WIDE_LIMIT);
      }
    }
  }

  /** g for a node whose LLRs all paths share: they lie in an array of their own. */
  public void addShared(byte[] llrs, int from, int bits, int out, int half) {
    for (int i = 0; i < half; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        int bit = -(memory[at(bits + i / 8) + lane] >> (i & 7) & 1);
        memory[at(out + i) + lane] =
            (byte) ScalarSteps.signedSum(llrs[from + i], llrs[from + half + i], bit, WIDE_LIMIT);
      }
    }
  }

  /** g for paths that take the node's LLRs from their origins. */
  public void addInherited(int llrs, int bits, int out, int half, int origins) {
    if (half <= CHUNK) {
      inherit(llrs, ZEROS, SCRATCH, 2 * half, -1, origins);
      addSigned(SCRATCH, SCRATCH + half, bits, out, half);
      return;
    }
    for (int i = 0; i < half; i += CHUNK) {
      inherit(llrs + i, ZEROS, SCRATCH, CHUNK, -1, origins);
      inherit(llrs + half + i, ZEROS, SCRATCH + CHUNK, CHUNK, -1, origins);
      addSigned(SCRATCH, SCRATCH + CHUNK, bits + i / 8, out + i, CHUNK);
    }
  }

  /**
   * g past a frozen left child. Each path gets a penalty for that child's LLRs that speak against
   * 0.
   */
  public void addPastFrozen(int upper, int lower, int out, int count) {
    byte[] m = memory;
    for (int i = 0; i < count; i++) {
      for (int lane = 0; lane < lanes; lane++) {
        int a = m[at(upper + i) + lane];
        int b = m[at(lower + i) + lane];
        penalties[lane] += Math.max(0, -ScalarSteps.minSum(a, b));
        m[at(out + i) + lane] = (byte) ScalarSteps.signedSum(a, b, 0, WIDE_LIMIT);
      }
    }
  }

  /**
   * Adds the penalties, which have so many extra fraction bits, to the metrics. Returns the worst
   * metric.
   */
  public int applyPenalties(int fineBits) {
    int metrics = at(METRICS);
    int best = Integer.MAX_VALUE;
    for (int lane = 0; lane < lanes; lane++) {
      int metric = memory[metrics + lane];
      penalties[lane] = metric == DEAD ? Integer.MAX_VALUE : metric + (penalties[lane] >> fineBits);
      best = Math.min(best, penalties[lane]);
    }
    int worst = 0;
    for (int lane = 0; lane < paths; lane++) {
      memory[metrics + lane] = (byte) Math.min(DEAD, penalties[lane] - best);
      worst = Math.max(worst, memory[metrics + lane]);
    }
    Arrays.fill(penalties, 0);
    return worst;
  }

  /** Takes a node's bits from the signs of its LLRs, and writes both rows of competitors. */
  public void slice(int llrs, int bits, int size) {
    byte[] m = memory;
    Arrays.fill(m, at(bits), at(bits + (size + 7) / 8), (byte) 0);
    for (int lane = 0; lane < lanes; lane++) {
      int first = DEAD;
      int second = DEAD;
      for (int i = 0; i < size; i++) {
        int llr = m[at(llrs + i) + lane];
        int competitor = m[at(METRICS) + lane] + Math.abs(llr);
        second = Math.min(second, Math.max(first, competitor));
        first = Math.min(first, competitor);
        m[at(bits + i / 8) + lane] |= (byte) (llr < 0 ? packedBits(i, size) : 0);
      }
      m[at(COMPETITORS) + lane] = (byte) first;
      m[at(SECOND_COMPETITORS) + lane] = (byte) second;
    }
  }

  /** Whether a row of metrics holds one below the limit. */
  public boolean anyBelow(int row, int limit) {
    boolean found = false;
    for (int i = at(row); i < at(row + 1); i++) {
      found |= memory[i] < limit;
    }
    return found;
  }

  /**
   * The worst metric that survives when the list keeps the best of its paths and their competitors,
   * or DEAD.
   */
  public int threshold() {
    Arrays.fill(histogram, 0);
    for (int i = at(METRICS); i < at(COMPETITORS + 1); i++) {
      histogram[memory[i]]++;
    }
    int threshold = 0;
    for (int upTo = histogram[0]; upTo < paths; upTo += histogram[threshold]) {
      threshold++;
    }
    return threshold;
  }

  /**
   * Marks the competitors below the threshold as entering, and the paths above it as leaving, in
   * one mask for each 64 lanes. Behind those masks come as many for the ones that equal the
   * threshold.
   */
  public void mark(int threshold, long[] entering, long[] leaving) {
    int groups = (paths + 63) / 64;
    Arrays.fill(entering, 0);
    Arrays.fill(leaving, 0);
    for (int lane = 0; lane < paths; lane++) {
      int competitor = memory[at(COMPETITORS) + lane];
      int metric = memory[at(METRICS) + lane];
      if (competitor <= threshold) {
        entering[lane / 64 + (competitor == threshold ? groups : 0)] |= 1L << maskBit(lane);
      }
      if (metric >= threshold) {
        leaving[lane / 64 + (metric == threshold ? groups : 0)] |= 1L << maskBit(lane);
      }
    }
  }

  /** Writes left, masked by {@code kept}, xor right. */
  public void combine(int left, int right, int out, int count, int kept) {
    byte[] m = memory;
    for (int i = 0; i < count * lanes; i++) {
      m[at(out) + i] = (byte) ((m[at(left) + i] & kept) ^ m[at(right) + i]);
    }
  }

  /**
   * The same, but each path takes the left rows of its origin. If {@code right} is {@link #ZEROS},
   * that one row serves for all.
   */
  public void inherit(int left, int right, int out, int count, int kept, int origins) {
    byte[] m = memory;
    for (int i = 0; i < count; i++) {
      int other = at(right == ZEROS ? ZEROS : right + i);
      for (int lane = 0; lane < lanes; lane++) {
        int origin = m[at(origins) + lane] & 0xFF;
        m[at(out + i) + lane] = (byte) ((m[at(left + i) + origin] & kept) ^ m[other + lane]);
      }
    }
  }
}
