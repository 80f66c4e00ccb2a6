package org.polarflip.zmq;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class DozeTest {
  @Test
  void waitsGrowAfterTenQuietSecondsAndShrinkAtAMessage() {
    AtomicLong clock = new AtomicLong();
    Doze doze = new Doze(clock::get);
    for (long seconds : new long[] {0, 9, 9, 10}) {
      assertEquals(100, doze.waitMillis());
      clock.set(TimeUnit.SECONDS.toNanos(seconds));
      doze.quiet();
    }
    assertEquals(500, doze.waitMillis());
    doze.stir();
    assertEquals(100, doze.waitMillis());
  }
}
