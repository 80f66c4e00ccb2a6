package org.polarflip.decode.vector;

/** Quickselect on distinct non-negative longs, with no branch that depends on them. */
final class Selection {
  private Selection() {}

  /**
   * Reorders the first {@code size} keys so that the one of this rank has the smaller before it.
   */
  static void select(long[] keys, int size, int rank) {
    int from = 0;
    int last = size - 1;
    while (from < last) {
      int at = partition(keys, from, last, medianOfThree(keys, from, (from + last) >>> 1, last));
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

  private static int medianOfThree(long[] keys, int a, int b, int c) {
    if ((keys[a] < keys[b]) == (keys[b] < keys[c])) {
      return b;
    }
    return (keys[b] < keys[a]) == (keys[a] < keys[c]) ? a : c;
  }
}
