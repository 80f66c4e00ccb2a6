package org.polarflip.receiver;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.frame.SoftFrame;

class SoftValueSampleTest {
  private final SoftValueSample sample = new SoftValueSample();

  /** The bins in use, by their centre in mean magnitudes. */
  private Map<Double, Long> counts() {
    Map<Double, Long> counts = new TreeMap<>();
    List<Long> bins = sample.histogram();
    for (int i = 0; i < bins.size(); i++) {
      if (bins.get(i) > 0) {
        counts.put((i - 32) / 8.0, bins.get(i));
      }
    }
    return counts;
  }

  @ParameterizedTest
  @ValueSource(floats = {1e-30f, 1, 1e38f})
  void countsAFramesOwnValuesWhateverTheirScale(float scale) {
    float[] values = {7, -2 * scale, 0, scale, scale, 7};
    sample.offer(new SoftFrame(values, 1, 4), 0);
    assertEquals(Map.of(-2.0, 1L, 0.0, 1L, 1.0, 2L), counts());
  }

  @Test
  void nanAndSilenceCountAsZeroAndInfinitiesAtTheEnds() {
    float[] values = {Float.NaN, Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY, 0};
    sample.offer(new SoftFrame(values), 0);
    assertEquals(Map.of(-4.0, 1L, 0.0, 2L, 4.0, 1L), counts());
  }

  @Test
  void takesAHundredThousandValuesASecondAndTheFirstFrameOfEachPeriod() {
    SoftFrame frame = new SoftFrame(new float[1000]);
    for (long micros = -1_000_000; micros < 0; micros += 10) {
      sample.offer(frame, 1000 * micros);
    }
    assertEquals(Map.of(0.0, 100_000L), counts());
    sample.clear();
    assertEquals(List.of(), sample.histogram());
    sample.offer(frame, -1);
    assertEquals(Map.of(0.0, 1000L), counts());
  }
}
