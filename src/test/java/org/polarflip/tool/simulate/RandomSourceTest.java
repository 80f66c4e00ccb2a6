package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.polarflip.util.SplitMix64;

class RandomSourceTest {
  @Test
  void bitsAreSplitMix64() {
    SplittableRandom jdks = new SplittableRandom(SplitMix64.mix(7));
    RandomSource random = new RandomSource(7);
    for (int i = 0; i < 100; i++) {
      assertEquals(jdks.nextLong(), random.nextLong());
    }
  }

  @Test
  void layersHaveEqualAreas() {
    assertEquals(1, RandomSource.topLayerAreaRatio(), 1e-6);
  }

  @Test
  void aFrameDoesNotDependOnThoseBeforeIt() {
    float[] alone = new float[64];
    float[] afterOthers = new float[64];
    RandomSource random = new RandomSource(3);
    random.jumpToFrame(9);
    random.gaussians(alone);
    random.gaussians(new float[5000]);
    random.jumpToFrame(9);
    random.gaussians(afterOthers);
    assertArrayEquals(alone, afterOthers);
  }
}
