package org.polarflip.decode.guard;

import org.apache.commons.math3.special.Erf;
import org.polarflip.decode.Job;

/**
 * How a frame's finite values lie about their mean. The all-zero word gives one level and noise;
 * bits, unsigned numbers and probabilities give two levels. Not thread-safe.
 */
final class Moments {
  /** One level with Gaussian noise has this shape about its mean, and two clean levels have 1. */
  private static final double ONE_LEVEL_SHAPE = Guard.NOISE_SHAPE;

  private static final double SHAPE_DEVIATIONS = 4;

  /** Clipping raises one level's shape too, but also skews it, by which it is told. */
  private static final double SKEW_WEIGHT = 0.25;

  /** Kurtosis less squared skewness is 1 for two exact levels in any shares, and 3 for noise. */
  private static final double CLEAN_LEVELS_KURTOSIS = 1.3;

  /** Fewer values than this are outliers, not a level. */
  private static final double LEAST_VALUES_IN_LEVEL = 3.5;

  /** Noise that should have carried this many values across zero, and carried none, is no noise. */
  private static final double MISSING_CROSSINGS = 10;

  private static final int MIDPOINT_ROUNDS = 3;

  private final double[] values;
  private final double foldedBelowDeviations;
  private int count;
  private double least;
  private double most;
  private double mean;
  private double variance;
  private double shape;
  private double squaredSkewness;
  private double kurtosis;

  /** Whether the values jump about their mean as code bits do, rather than drift as a fade does. */
  private boolean jumps;

  private double lowLevel;
  private double highLevel;

  Moments(int length) {
    values = new double[length];
    foldedBelowDeviations = Math.sqrt(2) * Erf.erfcInv(Math.min(1, 2 * MISSING_CROSSINGS / length));
  }

  void measure(Job frame, int from) {
    int finite = 0;
    double sum = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      float value = frame.value(from + i);
      if (Float.isFinite(value)) {
        values[finite++] = value;
        sum += value;
        low = value < low ? value : low;
        high = value > high ? value : high;
      }
    }
    count = finite;
    least = low;
    most = high;
    mean = sum / Math.max(1, finite);
    if (varies()) {
      measureMoments();
    }
  }

  private void measureMoments() {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    long turns = 0;
    double previous = 0;
    for (int i = 0; i < count; i++) {
      double deviation = values[i] - mean;
      double square = deviation * deviation;
      first += Math.abs(deviation);
      second += square;
      third += square * deviation;
      fourth += square * square;
      turns += Double.doubleToRawLongBits(deviation * previous) >>> 63;
      previous = deviation;
    }
    variance = second / count;
    shape = first * first / (count * second);
    squaredSkewness = third / second * (third / second) / variance;
    kurtosis = fourth / second / variance;
    jumps = 4 * turns > count;
  }

  boolean varies() {
    return most > least;
  }

  double mean() {
    return mean;
  }

  /** Whether there are two levels, and not on opposite sides of zero. */
  boolean hasTwoLevelsOnOneSide() {
    if (!varies()) {
      return false;
    }
    double limit =
        ONE_LEVEL_SHAPE + SHAPE_DEVIATIONS * Guard.NOISE_SHAPE_DEVIATION / Math.sqrt(count);
    boolean even = jumps && shape - SKEW_WEIGHT * squaredSkewness > limit;
    boolean clean =
        kurtosis - squaredSkewness < CLEAN_LEVELS_KURTOSIS
            && squaredSkewness + 3 < count / LEAST_VALUES_IN_LEVEL;
    if (!even && !clean) {
      return false;
    }
    findLevels();
    double nearer = Math.min(Math.abs(lowLevel), Math.abs(highLevel));
    double farther = Math.max(Math.abs(lowLevel), Math.abs(highLevel));
    return 4 * nearer < farther || (even && lowLevel * highLevel > 0);
  }

  /** Whether the values crowd up to zero and never cross it, as magnitudes do. */
  boolean isFoldedAtZero() {
    double nearest = mean > 0 ? least : -most;
    return varies()
        && jumps
        && nearest >= 0
        && 16 * nearest < Math.abs(mean)
        && Math.abs(mean) < foldedBelowDeviations * Math.sqrt(variance);
  }

  /** Halfway between the two levels of values that vary; unlike the mean, for any share of ones. */
  double midpoint() {
    findLevels();
    return (lowLevel + highLevel) / 2;
  }

  /** Two-means clustering, from the extremes. */
  private void findLevels() {
    lowLevel = least;
    highLevel = most;
    for (int round = 0; round < MIDPOINT_ROUNDS; round++) {
      double middle = (lowLevel + highLevel) / 2;
      double distance = 0;
      long below = 0;
      for (int i = 0; i < count; i++) {
        double deviation = values[i] - middle;
        distance += Math.abs(deviation);
        below += Double.doubleToRawLongBits(deviation) >>> 63;
      }
      double surplus = count * (mean - middle);
      lowLevel = middle - (distance - surplus) / (2 * Math.max(1, below));
      highLevel = middle + (distance + surplus) / (2 * Math.max(1, count - below));
    }
  }
}
