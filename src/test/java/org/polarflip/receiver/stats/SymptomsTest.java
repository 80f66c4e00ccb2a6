package org.polarflip.receiver.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SymptomsTest {
  @Test
  void changesAreCountedAsABitSetCountsThem() {
    long[] words = new Random(1).longs(5).toArray();
    BitSet bits = BitSet.valueOf(words);
    for (int count = 4; count <= 256; count += 2) {
      for (int lag = 1; lag <= Math.min(31, count / 4); lag++) {
        BitSet changes = bits.get(lag, count);
        changes.xor(bits.get(0, count - lag));
        assertEquals(changes.cardinality(), Symptoms.changes(words, count, lag));
      }
    }
  }
}
