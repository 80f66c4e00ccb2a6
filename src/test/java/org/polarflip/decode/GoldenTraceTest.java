package org.polarflip.decode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.code.PolarCode;
import org.polarflip.testing.TestData;

class GoldenTraceTest {
  @ParameterizedTest
  @CsvSource({"1024, 512, 400, 0.4", "256, 128, 50, 0.35", "64, 21, 10, 0.3"})
  void referenceMakesTheAttemptsOfAnIndependentDecoder(int n, int k, int attempts, double alpha) {
    String name = "n" + n + "-k" + k;
    PolarCode code =
        PolarCode.builder(n, k)
            .infoPositions(TestData.integers(TestData.golden(name + ".info")))
            .build();
    DecoderSettings settings =
        DecoderSettings.defaults()
            .withAttempts(attempts)
            .withAlpha(alpha)
            .withLlrScale(1)
            .withGuard(false);
    Decoder decoder = ReferenceEngine.minSum().plan(code, settings).get();
    float[] llrs = TestData.floats(TestData.golden(name + ".f32"));
    List<String[]> rows = TestData.rows(TestData.golden(name + ".tsv"));
    assertEquals(llrs.length / n, rows.size());

    for (String[] row : rows) {
      int frame = Integer.parseInt(row[0]);
      Job job = decoder.decode(Arrays.copyOfRange(llrs, frame * n, (frame + 1) * n));
      List<String> found =
          List.of(
              job.status() == Status.OK ? "1" : "0",
              HexFormat.of().formatHex(job.payload()).equals(row[1]) ? "1" : "0",
              Integer.toString(job.extraAttempts()),
              Arrays.stream(job.flips())
                  .mapToObj(Integer::toString)
                  .collect(Collectors.joining(",")));
      assertEquals(List.of(row).subList(3, 7), found, "frame " + frame);
    }
  }
}
