package org.polarflip.decode.vector.sc;

/** Selection among distinct non-negative longs, with few branches that depend on them. */
final class QuickSelect {
  /** Below this rank, one scan with an insertion sort is used. A round figure. */
  private static final int FEW = 8;

  /**
   * Where few of many keys are wanted, a pivot aims at so many times their number. A round figure.
   */
  private static final int PIVOT_MARGIN = 4;

  private QuickSelect() {}

  /**
   * Reorders the first {@code size} keys so that the one of this rank has the smaller before it.
   */
  static void select(long[] keys, int size, int rank) {
    if (rank < FEW) {
      selectFew(keys, size, rank);
      return;
    }
    int from = 0;
    int last = size - 1;
    while (from < last) {
      int wanted = rank - from + 1;
      int pivot =
          last - from > 4 * PIVOT_MARGIN * wanted
              ? leastOfEvery(PIVOT_MARGIN * wanted, keys, from, last)
              : medianOfThree(keys, from, (from + last) >>> 1, last);
      int at = partition(keys, from, last, pivot);
      if (at == rank) {
        return;
      }
      if (at < rank) {
        from = at + 1;
      } else {
        last = at - 1;
      }
    }
  }

  /** Keeps the keys up to a limit, in their order, and returns how many they are. */
  static int keepUpTo(long limit, long[] keys, int from, int to, long[] kept, int at) {
    int size = at;
    for (int i = from; i < to; i++) {
      long key = keys[i];
      kept[size] = key;
      size += (int) (~(limit - key) >>> 63);
    }
    return size;
  }

  /** One scan that keeps the smallest keys sorted at the front, which few others get into. */
  private static void selectFew(long[] keys, int size, int rank) {
    for (int i = 1; i <= rank; i++) {
      insert(keys, i, keys[i]);
    }
    long largest = keys[rank];
    for (int i = rank + 1; i < size; i++) {
      long key = keys[i];
      if (key < largest) {
        keys[i] = largest;
        insert(keys, rank, key);
        largest = keys[rank];
      }
    }
  }

  /** Puts a key among the sorted ones before a free place. */
  private static void insert(long[] keys, int free, long key) {
    int at = free;
    for (; at > 0 && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
    }
    keys[at] = key;
  }

  private static int partition(long[] keys, int from, int last, int pivotIndex) {
    long pivot = keys[pivotIndex];
    keys[pivotIndex] = keys[last];
    int boundary = from;
    for (int i = from; i < last; i++) {
      long key = keys[i];
      keys[i] = keys[boundary];
      keys[boundary] = key;
      boundary += (int) ((key - pivot) >>> 63);
    }
    keys[last] = keys[boundary];
    keys[boundary] = pivot;
    return boundary;
  }

  /** The least of every n-th key has about n keys below it. */
  private static int leastOfEvery(int n, long[] keys, int from, int last) {
    int least = from;
    for (int i = from + n; i <= last; i += n) {
      least = keys[i] < keys[least] ? i : least;
    }
    return least;
  }

  private static int medianOfThree(long[] keys, int a, int b, int c) {
    if ((keys[a] < keys[b]) == (keys[b] < keys[c])) {
      return b;
    }
    return (keys[b] < keys[a]) == (keys[a] < keys[c]) ? a : c;
  }
}
