package org.polarflip.signal;

import java.util.Arrays;

/**
 * The amplitude and noise of a frame's <em>ordinary</em> values, which are those that remain when
 * outliers are trimmed off. It works on a histogram of the magnitudes, so that trimming again needs
 * no new pass. Zeros are erasures, and do not count. Not thread-safe.
 */
public final class TrimmedMoments {
  /** The bins of the histogram. The last one takes all larger magnitudes too. */
  public static final int BINS = 64;

  /** In typical magnitudes. */
  private static final float BIN_WIDTH = 0.2f;

  /**
   * Magnitudes that lie more standard deviations than this above their mean are left out of the
   * next round. Gaussian noise loses about 2 values in 1000 to that.
   */
  private static final double TRIM_DEVIATIONS = 3.8;

  private static final int TRIM_ROUNDS = 4;

  /** The first round takes magnitudes up to this many typical ones; a round figure. */
  private static final double FIRST_CEILING = 4;

  /**
   * The least share of the power that is taken as signal. One frame cannot measure a smaller one.
   */
  private static final double LEAST_SIGNAL_SHARE = 0.2;

  private final int[] counts = new int[BINS];
  private double ceiling;
  private double mean;
  private double power;
  private double signalPower;

  public static int binOf(float value) {
    return Math.min(BINS - 1, (int) (Math.abs(value) * (1 / BIN_WIDTH)));
  }

  public static double centreOf(int bin) {
    return (bin + 0.5) * BIN_WIDTH;
  }

  /** Measures values that have been scaled to a typical magnitude of 1. */
  public void measure(float[] values) {
    Arrays.fill(counts, 0);
    for (float value : values) {
      counts[binOf(value)] += value == 0 ? 0 : 1;
    }
    ceiling = FIRST_CEILING;
    for (int round = 0; round < TRIM_ROUNDS; round++) {
      measureBelowCeiling();
      ceiling = mean + BIN_WIDTH + TRIM_DEVIATIONS * Math.sqrt(Math.max(0, power - mean * mean));
    }
  }

  private void measureBelowCeiling() {
    double count = Double.MIN_NORMAL;
    double first = 0;
    double second = 0;
    double fourth = 0;
    for (int bin = 0; bin < BINS && centreOf(bin) <= ceiling; bin++) {
      double square = centreOf(bin) * centreOf(bin);
      count += counts[bin];
      first += counts[bin] * centreOf(bin);
      second += counts[bin] * square;
      fourth += counts[bin] * square * square;
    }
    mean = first / count;
    power = second / count;
    // For two levels of power S in Gaussian noise, the fourth moment is 3 power² - 2 S².
    double squared = (3 * power * power - fourth / count) / 2;
    signalPower = Math.max(LEAST_SIGNAL_SHARE * power, Math.sqrt(Math.max(0, squared)));
  }

  /** The values in a bin, outliers too. */
  public int count(int bin) {
    return counts[bin];
  }

  /** The largest ordinary magnitude. */
  public double ceiling() {
    return ceiling;
  }

  public double meanMagnitude() {
    return mean;
  }

  public double power() {
    return power;
  }

  public double amplitude() {
    return Math.sqrt(signalPower);
  }

  public double noiseVariance() {
    return Math.max(power - signalPower, BIN_WIDTH * BIN_WIDTH);
  }

  /** The {@link MomentRatio} of the ordinary values. */
  public double momentRatio() {
    return MomentRatio.of(mean, power, 1);
  }
}
