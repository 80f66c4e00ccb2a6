package org.polarflip.util;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class BufferPoolTest {
  private final BufferPool<byte[]> spares =
      new BufferPool<>(array -> array.length, array -> array.length);

  @Test
  void aBufferComesBackOnceAndOnlyForSizesThatItFitsClosely() {
    for (int size = 17; size < 5000; size++) {
      byte[] array = new byte[BufferPool.capacityFor(size)];
      assertTrue(array.length >= size && array.length <= size + size / 8, "size " + size);
      spares.put(array);
      assertNull(spares.take(array.length + 1));
      assertSame(array, spares.take(size));
      assertNull(spares.take(size));
    }
    assertEquals(1024, BufferPool.capacityFor(1024));
  }

  @Test
  void trimmingDropsTheLargestUntilTheRestFit() {
    byte[] small = new byte[64];
    spares.put(small);
    spares.put(new byte[1024]);
    spares.trimTo(1087);
    assertNull(spares.take(1024));
    assertSame(small, spares.take(64));
  }
}
