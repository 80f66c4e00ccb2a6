package org.polarflip.util;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WriterQueueTest {
  private final WriterQueue<String> queue = new WriterQueue<>();

  @Test
  void itemsCountUntilTheWriterIsBackForMoreAndOutlastAClose() {
    List.of("a", "b", "c").forEach(item -> queue.add(item, 1000));
    long all = queue.bytes();
    queue.close();
    assertEquals(List.of("a", "b"), queue.take(1500));
    assertFalse(queue.awaitAtMost(all - 1, 0));
    assertEquals(List.of("c"), queue.take(0));
    assertEquals(all / 3, queue.bytes());
    assertEquals(List.of(), queue.take(0));
    assertTrue(queue.awaitAtMost(0, 0));
  }

  @Test
  void aFailureEndsTheWaitForRoomAndKeepsNothing() {
    IOException full = new IOException("no space left");
    queue.add("a", 1000);
    CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> queue.fail(full));
    assertTrue(queue.awaitAtMost(0, Long.MAX_VALUE));
    writer.join();
    queue.add("b", 1000);
    assertEquals(0, queue.bytes());
    assertSame(full, queue.failure());
  }
}
