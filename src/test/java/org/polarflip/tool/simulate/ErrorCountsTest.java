package org.polarflip.tool.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ErrorCountsTest {
  @Test
  void theIntervalIsClopperAndPearsons() {
    ErrorCounts counts = new ErrorCounts();
    counts.frames = 100;
    assertEquals(1 - Math.pow(0.025, 0.01), counts.errorRateHigh(), 1e-8);
    counts.frameErrors = 10;
    assertEquals(0.04900469, counts.errorRateLow(), 1e-7);
    assertEquals(0.17622260, counts.errorRateHigh(), 1e-7);
    counts.frames = 10_000_000_000L;
    assertEquals(4.795389e-10, counts.errorRateLow(), 1e-14);
    assertEquals(18.39036e-10, counts.errorRateHigh(), 1e-14);
  }
}
