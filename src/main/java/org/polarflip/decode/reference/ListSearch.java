package org.polarflip.decode.reference;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.ListEngine;

/**
 * One pass of list decoding on integer LLRs. Not thread-safe.
 *
 * <p>No path's LLRs are ever copied: each node reports which of the paths that entered it each
 * survivor descends from. Frozen, repetition and all-information nodes are decided whole, which
 * under min-sum keeps the same paths as going bit by bit.
 */
final class ListSearch {
  private final int listSize;
  private final int top;

  /** The information positions, and the parity positions, before each position. */
  private final int[] informationBefore;

  private final int[] parityBefore;

  /** For each position, the parity bits that it enters; bit k is the k-th parity position. */
  private final long[] feeds;

  /** By level, where a node has 2^level values; within a level, path after path. */
  private final int[][] llrs;

  private final long[][] bits;
  private final long[][] leftBits;
  private final int[][] origins;
  private final int[][] leftOrigins;

  private final long[] metrics;
  private final long[] parities;
  private final long[] enteringMetrics;
  private final int[] flipCosts;

  /** The paths that were made at the current bit of an all-information node. */
  private final boolean[] justForked;

  private int paths;
  private int worst;

  ListSearch(PolarCode code, int listSize) {
    int length = code.length();
    this.listSize = listSize;
    top = Integer.numberOfTrailingZeros(length);
    informationBefore = countsBefore(code.infoPositions(), length);
    parityBefore =
        countsBefore(code.parityBits().stream().mapToInt(ParityBit::position).toArray(), length);
    if (parityBefore[length] > Long.SIZE) {
      throw new IllegalArgumentException("list decoding takes at most 64 parity bits");
    }
    feeds = new long[length];
    for (ParityBit parity : code.parityBits()) {
      parity.sources().forEach(source -> feeds[source] ^= 1L << parityBefore[parity.position()]);
    }
    llrs = new int[top + 1][];
    bits = new long[top + 1][];
    leftBits = new long[top + 1][];
    for (int level = 0; level <= top; level++) {
      llrs[level] = new int[(level == top ? 1 : listSize) << level];
      bits[level] = new long[listSize * longs(level)];
      leftBits[level] = new long[listSize * longs(level)];
    }
    origins = new int[top + 1][listSize];
    leftOrigins = new int[top + 1][listSize];
    metrics = new long[listSize];
    parities = new long[listSize];
    enteringMetrics = new long[listSize];
    flipCosts = new int[listSize];
    justForked = new boolean[listSize];
  }

  /** The magnitude up to which a whole frame's LLRs add up within an int. */
  static int largestLlr(int length) {
    return Integer.MAX_VALUE / length;
  }

  private static int[] countsBefore(int[] positions, int length) {
    int[] counts = new int[length + 1];
    for (int position : positions) {
      counts[position + 1] = 1;
    }
    for (int i = 0; i < length; i++) {
      counts[i + 1] += counts[i];
    }
    return counts;
  }

  private static int longs(int level) {
    return Bits.longsFor(1 << level);
  }

  /** Decodes LLRs in natural order, positive for 0, and returns the number of code words found. */
  int run(int[] channel) {
    System.arraycopy(channel, 0, llrs[top], 0, channel.length);
    paths = 1;
    metrics[0] = 0;
    parities[0] = 0;
    node(top, 0);
    return paths;
  }

  /** Removes the likeliest code word that is left from the list, and writes it. */
  void takeBest(long[] codeWord) {
    int best = 0;
    for (int path = 1; path < paths; path++) {
      best = metrics[path] < metrics[best] ? path : best;
    }
    metrics[best] = Long.MAX_VALUE;
    System.arraycopy(bits[top], best * codeWord.length, codeWord, 0, codeWord.length);
  }

  private void node(int level, int first) {
    int end = first + (1 << level);
    int information = informationBefore[end] - informationBefore[first];
    int free = information + parityBefore[end] - parityBefore[first];
    int lastFree =
        informationBefore[end]
            - informationBefore[end - 1]
            + parityBefore[end]
            - parityBefore[end - 1];
    if (free == lastFree && information == 0) {
      knownRepetition(level, free == 0 ? 0 : 1L << parityBefore[first]);
    } else if (free == lastFree) {
      repetition(level, feeds[end - 1]);
    } else if (information == end - first && parityBefore[feeds.length] == 0) {
      allInformation(level);
    } else {
      split(level, first);
    }
  }

  private void split(int level, int first) {
    int child = level - 1;
    int half = 1 << child;
    for (int path = 0; path < paths; path++) {
      checkNodes(llrs[level], path << level, llrs[child], path << child, half);
    }
    node(child, first);
    swapSides(child);
    for (int path = 0; path < paths; path++) {
      variableNodes(child, path, leftOrigins[child][path] << level);
    }
    node(child, first + half);
    combine(level);
  }

  private static void checkNodes(int[] in, int from, int[] out, int to, int half) {
    for (int i = 0; i < half; i++) {
      int a = in[from + i];
      int b = in[from + half + i];
      out[to + i] = (Math.abs(a + b) >> 1) - (Math.abs(a - b) >> 1);
    }
  }

  private void variableNodes(int child, int path, int from) {
    int[] in = llrs[child + 1];
    int[] out = llrs[child];
    long[] left = leftBits[child];
    int half = 1 << child;
    int to = path << child;
    int firstLong = path * longs(child);
    for (int i = 0; i < half; i++) {
      int one = -((int) (left[firstLong + (i >> 6)] >>> i) & 1);
      out[to + i] = in[from + half + i] + ((in[from + i] ^ one) - one);
    }
  }

  private void swapSides(int level) {
    long[] decided = bits[level];
    bits[level] = leftBits[level];
    leftBits[level] = decided;
    int[] descent = origins[level];
    origins[level] = leftOrigins[level];
    leftOrigins[level] = descent;
  }

  private void combine(int level) {
    int child = level - 1;
    int longs = longs(child);
    long[] left = leftBits[child];
    long[] right = bits[child];
    long[] out = bits[level];
    for (int path = 0; path < paths; path++) {
      int between = origins[child][path];
      origins[level][path] = leftOrigins[child][between];
      if (longs(level) == 1) {
        out[path] = (left[between] ^ right[path]) | right[path] << (1 << child);
      } else {
        for (int i = 0; i < longs; i++) {
          out[2 * path * longs + i] = left[between * longs + i] ^ right[path * longs + i];
          out[(2 * path + 1) * longs + i] = right[path * longs + i];
        }
      }
    }
  }

  /** A node that repeats 0, or the parity bit that the mask selects. */
  private void knownRepetition(int level, long parityMask) {
    for (int path = 0; path < paths; path++) {
      int sum = addCostOfZeros(level, path);
      boolean one = (parities[path] & parityMask) != 0;
      metrics[path] += one ? sum : 0;
      fill(level, path, one);
      origins[level][path] = path;
    }
  }

  private void repetition(int level, long fed) {
    int entering = paths;
    for (int path = 0; path < entering; path++) {
      int sum = addCostOfZeros(level, path);
      metrics[path] += Math.min(0, sum);
      parities[path] ^= fed & sum >> 31;
      flipCosts[path] = Math.abs(sum);
      fill(level, path, sum < 0);
      origins[level][path] = path;
    }
    findWorst();
    for (int path = 0; path < entering; path++) {
      if (origins[level][path] == path && admits(metrics[path] + flipCosts[path])) {
        int forked = fork(level, path, flipCosts[path]);
        fill(level, forked, (bits[level][forked * longs(level)] & 1) == 0);
        parities[forked] ^= fed;
      }
    }
  }

  /**
   * Adds to a path's metric the cost of deciding all zeros. Returns how much more all ones would
   * cost.
   */
  private int addCostOfZeros(int level, int path) {
    int[] in = llrs[level];
    int sum = 0;
    int cost = 0;
    for (int i = path << level; i < (path + 1) << level; i++) {
      sum += in[i];
      cost -= in[i] & in[i] >> 31;
    }
    metrics[path] += cost;
    return sum;
  }

  private void fill(int level, int path, boolean ones) {
    long value = ones ? -1L >>> Math.max(0, 64 - (1 << level)) : 0;
    int longs = longs(level);
    if (longs == 1) {
      bits[level][path] = value;
    } else {
      Arrays.fill(bits[level], path * longs, (path + 1) * longs, value);
    }
  }

  private void allInformation(int level) {
    int[] in = llrs[level];
    int size = 1 << level;
    int entering = paths;
    for (int path = 0; path < entering; path++) {
      for (int first = 0; first < size; first += 64) {
        long signs = 0;
        for (int i = Math.min(64, size) - 1; i >= 0; i--) {
          signs = signs << 1 | in[(path << level) + first + i] >>> 31;
        }
        bits[level][path * longs(level) + (first >> 6)] = signs;
      }
      enteringMetrics[path] = metrics[path];
      origins[level][path] = path;
    }
    findWorst();
    for (int origin = 0; origin < entering; origin++) {
      for (int i = 0; i < size; i++) {
        int cost = Math.abs(in[(origin << level) + i]);
        if (admits(enteringMetrics[origin] + cost)) {
          forkDescendants(level, origin, i, cost);
        }
      }
    }
  }

  private void forkDescendants(int level, int origin, int index, int cost) {
    Arrays.fill(justForked, false);
    for (int path = 0; path < paths; path++) {
      if (origins[level][path] == origin && !justForked[path] && admits(metrics[path] + cost)) {
        int forked = fork(level, path, cost);
        bits[level][forked * longs(level) + (index >> 6)] ^= 1L << index;
        justForked[forked] = true;
      }
    }
  }

  private boolean admits(long metric) {
    return paths < listSize || metric < metrics[worst];
  }

  /** Copies a path at an extra cost into a free place, or over the worst path; returns where. */
  private int fork(int level, int path, int cost) {
    int forked = paths < listSize ? paths++ : worst;
    int longs = longs(level);
    for (int i = 0; i < longs; i++) {
      bits[level][forked * longs + i] = bits[level][path * longs + i];
    }
    origins[level][forked] = origins[level][path];
    metrics[forked] = metrics[path] + cost;
    parities[forked] = parities[path];
    findWorst();
    return forked;
  }

  private void findWorst() {
    long most = 0;
    for (int path = 0; path < paths; path++) {
      most = Math.max(most, metrics[path] * ListEngine.MAX_PATHS + path);
    }
    worst = (int) most & (ListEngine.MAX_PATHS - 1);
  }
}
