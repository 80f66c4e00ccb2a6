package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.BadInputException;
import org.polarflip.code.PolarCode;
import org.polarflip.testing.TestData;

class GeneralizedScFlipTest {
  private final PolarCode code =
      PolarCode.builder(64, 21)
          .infoPositions(TestData.integers(TestData.golden("n64-k21.info")))
          .build();
  private final float[] frame =
      Arrays.copyOf(TestData.floats(TestData.golden("n64-k21.f32")), code.length());
  private final GeneralizedScFlip decoder = new GeneralizedScFlip(code, false);

  @Test
  void stopsAtTheFlipThatCorrectsAGoldenFrame() {
    Job job = decoder.decode(frame, List.of(new int[] {25}, new int[] {28, 25}, new int[] {63}));
    assertEquals("aa7790", HexFormat.of().formatHex(job.payload()));
    assertEquals(2, job.extraAttempts());
    assertArrayEquals(new int[] {25, 28}, job.flips());
  }

  @Test
  void failsWhenTheListLacksThatFlip() {
    Job job = decoder.decode(frame, List.of(new int[] {25}, new int[] {28}));
    assertEquals(Status.CRC_FAILED, job.status());
    assertEquals(2, job.extraAttempts());
  }

  @Test
  void refusesToFlipAFrozenPosition() {
    assertThrows(BadInputException.class, () -> decoder.decode(frame, List.of(new int[] {0})));
  }
}
