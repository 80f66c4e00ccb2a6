package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class CompilerWatchTest {
  private long allocated;
  private final CompilerWatch watch = new CompilerWatch(100, () -> allocated);

  @Test
  void kernelsCountAsCompiledAfterAWholeStretchWithLittleGarbage() {
    decode(100, 4000);
    assertFalse(watch.kernelsAreCompiled());
    decode(99, 200);
    assertFalse(watch.kernelsAreCompiled());
    decode(1, 200);
    assertTrue(watch.kernelsAreCompiled());
    decode(1, 400_000);
    decode(99, 0);
    assertFalse(watch.kernelsAreCompiled());
  }

  @Test
  void aJvmThatDoesNotCountNeverSaysSo() {
    allocated = -1;
    decode(100, 0);
    decode(100, 0);
    assertFalse(watch.kernelsAreCompiled());
  }

  private void decode(int frames, int bytesEach) {
    allocated += (long) frames * bytesEach;
    watch.decoded(frames);
  }
}
