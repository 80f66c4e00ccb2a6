package org.polarflip.util;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class BufferPoolTest {
  private final BufferPool<byte[]> pool =
      new BufferPool<>(array -> array.length, array -> array.length);

  @Test
  void aBufferComesBackOnceAndOnlyForSizesThatItFitsClosely() {
    for (int size = 17; size < 5000; size++) {
      byte[] array = new byte[BufferPool.capacityFor(size)];
      assertTrue(array.length >= size && array.length <= size + size / 8, "size " + size);
      pool.put(array);
      assertNull(pool.take(array.length + 1));
      assertSame(array, pool.take(size));
      assertNull(pool.take(size));
    }
    assertEquals(1024, BufferPool.capacityFor(1024));
  }

  @Test
  void trimmingDropsTheLargestUntilTheRestFit() {
    byte[] small = new byte[64];
    pool.put(small);
    pool.put(new byte[1024]);
    pool.trimTo(1087);
    assertNull(pool.take(1024));
    assertSame(small, pool.take(64));
  }
}
