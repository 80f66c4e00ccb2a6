package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.polarflip.code.RateRecovery;

class RateRecoveryTest {
  @Test
  void equalsAddingEachValueToItsCodeBit() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 300; round++) {
      int blockBits = random.nextInt(18, 165);
      int sentBits = blockBits + random.nextInt(1 << random.nextInt(4, 13));
      Direction direction = round % 2 == 0 ? Direction.UPLINK : Direction.DOWNLINK;
      RateMatching matching = new RateMatching(blockBits, sentBits, direction);
      int offset = random.nextInt(9);
      float[] values = new float[offset + sentBits];
      float[] expected = new float[matching.length()];
      int[] order = matching.sendingOrder();
      for (int i = 0; i < sentBits; i++) {
        values[offset + i] = random.nextInt(-100, 101);
        expected[matching.selectedBit(order[i])] += values[offset + i];
      }
      float[] recovered = new float[matching.length()];
      assertTrue(new RateRecovery(matching.map(), bit -> bit).recover(values, offset, recovered));
      assertArrayEquals(expected, recovered, matching::toString);
    }
  }

  @Test
  void aBrokenCopyDoesNotSpoilTheOthers() {
    RateMatching matching = new RateMatching(56, 864, Direction.DOWNLINK);
    float[] values = new float[864];
    Arrays.fill(values, 3);
    values[0] = Float.NaN;
    values[1] = Float.POSITIVE_INFINITY;
    values[513] = Float.NEGATIVE_INFINITY;
    values[514] = Float.NEGATIVE_INFINITY;
    float[] recovered = new float[512];
    assertFalse(new RateRecovery(matching.map(), bit -> bit).recover(values, 0, recovered));
    assertEquals(3, recovered[0]);
    assertEquals(0, recovered[1]);
    assertEquals(Float.NEGATIVE_INFINITY, recovered[2]);
    assertEquals(6, recovered[3]);
  }
}
