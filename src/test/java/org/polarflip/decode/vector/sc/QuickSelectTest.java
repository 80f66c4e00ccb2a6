package org.polarflip.decode.vector.sc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class QuickSelectTest {
  @Test
  void everyRankSplitsTheKeysAsSortingDoes() {
    Random random = new Random(1);
    for (int size = 1; size <= 40; size++) {
      long[] keys = random.longs(0, 1000).distinct().limit(size).toArray();
      long[] sorted = Arrays.stream(keys).sorted().toArray();
      for (int rank = 0; rank < size; rank++) {
        long[] selected = keys.clone();
        QuickSelect.select(selected, size, rank);
        assertEquals(sorted[rank], selected[rank]);
        Arrays.sort(selected, 0, rank);
        Arrays.sort(selected, rank + 1, size);
        assertArrayEquals(sorted, selected);
      }
    }
  }
}
