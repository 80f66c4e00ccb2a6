package org.polarflip.decode.vector.sc;

import java.util.Arrays;
import org.polarflip.decode.vector.kernel.Layout;

/**
 * The flip list of one frame, for attempts that run several at a time.
 *
 * <p>A flip set is the set of decisions that one attempt inverts. Flip sets are ordered by metric,
 * then by last flip, then as their parents are. A set comes after its parent, so the sequential
 * algorithm runs them in just that order. Here some run early, and the search ends when none is
 * left that the sequential algorithm would have run: the outcome is the same however many run at a
 * time.
 *
 * <p>A candidate is one long: its metric, its last flip as an index among the information bits, and
 * the number of the attempt that it extends. Attempt 0 has no flips.
 */
final class FlipSearch {
  /** The widths of a candidate's fields, which hold the largest T and the largest K. */
  static final int PARENT_BITS = 17;

  private static final int INDEX_BITS = 16;
  static final int METRIC_SHIFT = PARENT_BITS + INDEX_BITS;
  private static final long PARENT_MASK = (1L << PARENT_BITS) - 1;

  /**
   * Once so many attempts beyond the budget have been started, the rest run one at a time. It is
   * two passes of the widest vectors.
   */
  private static final int MAX_WASTE = 2 * Layout.MAX_VECTOR_BYTES;

  /** The cutoff is checked only this often, so that the inner loop has no branch on the data. */
  private static final int CHILDREN_AT_ONCE = 32;

  private final MetricTable metric;
  private final int infoBits;
  private long[] waiting;
  private long[] started;

  /** Scratch, for finding the last candidate that the budget reaches. */
  private long[] all;

  private int waitingCount;
  private int startedCount;

  /** No candidate above this can matter: the budget or a success comes first. */
  private long cutoff;

  private int budget;
  private int maxOrder;
  private int winner;

  FlipSearch(MetricTable metric, int infoBits, int maxBudget) {
    this.metric = metric;
    this.infoBits = infoBits;
    waiting = new long[2 * maxBudget + 4 * CHILDREN_AT_ONCE];
    started = new long[maxBudget + 2 * MAX_WASTE];
    all = new long[waiting.length + started.length];
  }

  void begin(int budget, int maxOrder) {
    this.budget = budget;
    this.maxOrder = maxOrder;
    waiting[0] = 0;
    waitingCount = 1;
    startedCount = 0;
    cutoff = Long.MAX_VALUE;
    winner = -1;
  }

  /** How many attempts could start now; 0 when the search is over. Call between passes. */
  int ready() {
    if (startedCount + Layout.MAX_VECTOR_BYTES > budget) {
      trimToBudget();
    }
    return startedCount > budget + MAX_WASTE ? Math.min(1, waitingCount) : waitingCount;
  }

  /** Attempts started so far, the one with no flips included; also the number of the next. */
  int started() {
    return startedCount;
  }

  /** Starts the best {@code count} candidates. */
  void start(int count) {
    if (count < waitingCount) {
      QuickSelect.select(waiting, waitingCount, count - 1);
    }
    if (startedCount + count > started.length) {
      started = Arrays.copyOf(started, 2 * started.length);
    }
    System.arraycopy(waiting, 0, started, startedCount, count);
    startedCount += count;
    waitingCount -= count;
    int moved = Math.min(count, waitingCount);
    System.arraycopy(waiting, waitingCount + count - moved, waiting, 0, moved);
  }

  /** An attempt's last flip; walk {@link #parent} for the others. Attempt 0 has none. */
  int lastFlip(int attempt) {
    return (int) (started[attempt] >>> PARENT_BITS) & ((1 << INDEX_BITS) - 1);
  }

  int parent(int attempt) {
    return (int) (started[attempt] & PARENT_MASK);
  }

  int order(int attempt) {
    int order = 0;
    for (int at = attempt; at != 0; at = parent(at)) {
      order++;
    }
    return order;
  }

  /** Notes that an attempt passed the CRC, and returns whether it is the earliest that has. */
  boolean passed(int attempt) {
    if (winner >= 0 && precedes(winner, attempt)) {
      return false;
    }
    winner = attempt;
    lowerCutoff(started[attempt]);
    return true;
  }

  /** Algorithm 3: adds the children of a failed attempt, whose decision LLRs lie a stride apart. */
  void failed(int attempt, byte[] llrs, int at, int stride) {
    if (started[attempt] > cutoff || (maxOrder < infoBits && order(attempt) >= maxOrder)) {
      return;
    }
    int first = attempt == 0 ? 0 : lastFlip(attempt) + 1;
    long sum = (started[attempt] & (-1L << METRIC_SHIFT)) | (long) first << PARENT_BITS | attempt;
    // Proposition 3: once the sum alone is past the cutoff, so is every later child.
    for (int from = first; from < infoBits && sum <= cutoff; from += CHILDREN_AT_ONCE) {
      // Trimming early lowers the cutoff, so that most of the later children are never kept.
      if (waitingCount >= 2 * budget + CHILDREN_AT_ONCE) {
        trimToBudget();
      }
      if (waitingCount + CHILDREN_AT_ONCE > waiting.length) {
        waiting = Arrays.copyOf(waiting, 2 * waiting.length);
      }
      sum =
          addChildren(
              sum, Math.min(infoBits - from, CHILDREN_AT_ONCE), llrs, at + from * stride, stride);
    }
  }

  /** Keeps those of so many children that are within the cutoff, and returns the sum after them. */
  private long addChildren(long firstSum, int count, byte[] llrs, int at, int stride) {
    long[] list = waiting;
    long[] flipping = metric.flipping;
    long[] keeping = metric.keeping;
    long limit = cutoff;
    long sum = firstSum;
    int size = waitingCount;
    for (int i = 0, next = at; i < count; i++, next += stride) {
      int llr = llrs[next] & 0xFF;
      long key = sum + flipping[llr];
      sum += keeping[llr];
      list[size] = key;
      size += (int) (~(limit - key) >>> 63);
    }
    waitingCount = size;
    return sum;
  }

  /** When the search is over: the attempt that the sequential algorithm ends on, or -1. */
  int winner() {
    return winner >= 0 && rank(winner) <= budget ? winner : -1;
  }

  /** The attempts after the first that the sequential algorithm has made when it runs this one. */
  int rank(int attempt) {
    int rank = 0;
    for (int other = 0; other < startedCount; other++) {
      rank += precedes(other, attempt) ? 1 : 0;
    }
    return rank;
  }

  /** The attempts after the first that a search without a winner has made. */
  int spent() {
    return Math.max(0, Math.min(budget, startedCount - 1));
  }

  private boolean precedes(int first, int second) {
    int a = first;
    int b = second;
    while (a != 0 && b != 0 && started[a] >>> PARENT_BITS == started[b] >>> PARENT_BITS) {
      a = parent(a);
      b = parent(b);
    }
    return b != 0 && (a == 0 || started[a] < started[b]);
  }

  private void trimToBudget() {
    if (startedCount + waitingCount - 1 <= budget) {
      return;
    }
    if (all.length < waitingCount + startedCount) {
      all = new long[waiting.length + started.length];
    }
    System.arraycopy(waiting, 0, all, 0, waitingCount);
    int size = QuickSelect.keepUpTo(cutoff, started, 1, startedCount, all, waitingCount);
    if (size > budget) {
      QuickSelect.select(all, size, budget - 1);
      lowerCutoff(all[budget - 1]);
    }
  }

  /** Keeps the key's ties too, since their order depends on their parents'. */
  private void lowerCutoff(long key) {
    cutoff = Math.min(cutoff, key | PARENT_MASK);
    waitingCount = QuickSelect.keepUpTo(cutoff, waiting, 0, waitingCount, waiting, 0);
  }
}
