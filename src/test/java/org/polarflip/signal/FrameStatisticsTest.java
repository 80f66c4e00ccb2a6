package org.polarflip.signal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class FrameStatisticsTest {
  private final FrameStatistics statistics = new FrameStatistics();
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void aSmallFrameGivesWhatArithmeticByHandDoes() {
    float[] values = {99, 3, -1, Float.NaN, 0, 4, Float.NEGATIVE_INFINITY, 99};
    statistics.measure(i -> values[i], 1, 6);
    assertEquals(1, statistics.nans());
    assertEquals(1, statistics.infinities());
    assertEquals(-1, statistics.min());
    assertEquals(4, statistics.max());
    assertEquals(6.0 / 4, statistics.mean());
    assertEquals(8.0 * 8 / (6 * 26), statistics.momentRatio());
    assertEquals((7.0 - 1) / 8, statistics.evenOddImbalance());
    assertTrue(statistics.isMostlyOneSided() && statistics.hasBothSigns());

    statistics.measure(i -> 0, 0, 6);
    assertEquals(0, statistics.nans());
    assertEquals(Double.NaN, statistics.momentRatio());
    assertFalse(statistics.isMostlyOneSided() || statistics.hasBothSigns());
  }

  @Test
  void theMomentRatioOfNoiseHasTheStatedMeanAndDeviation() {
    SummaryStatistics deviations = new SummaryStatistics();
    for (int frame = 0; frame < 2000; frame++) {
      statistics.measure(i -> (float) random.nextGaussian(), 0, 512);
      deviations.addValue(MomentRatio.deviationsAboveNoise(statistics.momentRatio(), 512));
    }
    assertEquals(0, deviations.getMean(), 0.1);
    assertEquals(1, deviations.getStandardDeviation(), 0.05);
  }

  @Test
  void zerosFromRoundingAreNoErasures() {
    statistics.measure(i -> i < 5000 ? 0 : (float) Math.rint(4 * random.nextGaussian()), 0, 20_000);
    assertEquals(15_000, statistics.unerasedCount(), 150);
    assertEquals(2 / Math.PI, statistics.unerasedMomentRatio(), 0.02);
  }

  /** A Bernoulli variable has variance pq, squared skewness 1/pq - 4 and kurtosis 1/pq - 3. */
  @Test
  void theMomentsOfTwoLevelsAreBernoullis() {
    Moments moments = new Moments();
    moments.measure(i -> i == 100 ? Float.NaN : i % 4 == 0 ? 1 : 0, 0, 101, 0.25);
    double pq = 0.25 * 0.75;
    assertEquals(pq, moments.variance(), 1e-12);
    assertEquals(1 / pq - 4, moments.squaredSkewness(), 1e-12);
    assertEquals(1 / pq - 3, moments.kurtosis(), 1e-12);
    assertEquals(4 * pq, moments.momentRatio(), 1e-12);
    assertEquals(0.49, moments.crossingRate(), 1e-12);
  }
}
