package org.polarflip.decode.guard;

import org.apache.commons.math3.special.Erf;
import org.polarflip.signal.FrameStatistics;
import org.polarflip.signal.FrameValues;
import org.polarflip.signal.MomentRatio;
import org.polarflip.signal.Moments;

/**
 * Examines a frame whose values lie on one side of zero. A true all-zero code word gives one level
 * with noise around it. Bits, unsigned numbers and probabilities give two levels, and magnitudes
 * without signs crowd up to zero. Each measurement replaces the last. Not thread-safe.
 *
 * <p>The limits are round figures between what those kinds of input give. {@code IdleStudy} counts
 * the payloads that get past them.
 */
final class OneSidedInput {
  /** Two levels must raise the moment ratio about the mean by this many standard deviations. */
  private static final double TWO_LEVEL_DEVIATIONS = 4;

  /**
   * Clipping raises the moment ratio of a single level too, but it also skews the values. So this
   * share of the squared skewness is taken off the ratio.
   */
  private static final double SKEWNESS_WEIGHT = 0.25;

  /** Kurtosis less squared skewness is 1 for two exact levels in any shares, and 3 for noise. */
  private static final double MOST_KURTOSIS_OF_CLEAN_LEVELS = 1.3;

  /** Fewer values than this are outliers, not a level. */
  private static final double LEAST_VALUES_IN_LEVEL = 3.5;

  /** Code bits cross their mean at every other value, and a fade hardly ever. */
  private static final double LEAST_CROSSING_RATE = 0.25;

  /** Of two levels, one counts as zero if the other is this many times as far from zero. */
  private static final double LEVEL_RATIO = 4;

  /** Values reach down to zero if their mean is this many times the one that is nearest to it. */
  private static final double MEAN_OVER_NEAREST = 16;

  /** If noise should have carried this many values across zero and none crossed, signs are lost. */
  private static final double MISSING_CROSSINGS = 10;

  private static final int CLUSTERING_ROUNDS = 3;

  private final int length;
  private final FrameStatistics statistics = new FrameStatistics();
  private final Moments moments = new Moments();

  /** The mean, in standard deviations, at which noise carries that many values across zero. */
  private final double meanWithCrossings;

  private FrameValues values = index -> 0;
  private int from;
  private double lowLevel;
  private double highLevel;

  /** For frames of {@code length} values. */
  OneSidedInput(int length) {
    this.length = length;
    meanWithCrossings = Math.sqrt(2) * Erf.erfcInv(Math.min(1, 2 * MISSING_CROSSINGS / length));
  }

  /** Measures the values from index {@code from} on. The other methods may read them again. */
  void measure(FrameValues values, int from) {
    this.values = values;
    this.from = from;
    statistics.measure(values, from, length);
    if (varies()) {
      moments.measure(values, from, length, mean());
    }
  }

  /** Whether the finite values are not all equal. */
  boolean varies() {
    return statistics.max() > statistics.min();
  }

  double mean() {
    return statistics.mean();
  }

  /** Whether the values have two levels that do not lie on opposite sides of zero. */
  boolean hasTwoLevelsOnOneSide() {
    if (!varies()) {
      return false;
    }
    boolean noisyLevels = hasTwoNoisyLevels();
    if (!noisyLevels && !hasTwoCleanLevels()) {
      return false;
    }
    findLevels();
    double nearer = Math.min(Math.abs(lowLevel), Math.abs(highLevel));
    double farther = Math.max(Math.abs(lowLevel), Math.abs(highLevel));
    return LEVEL_RATIO * nearer < farther || (noisyLevels && lowLevel * highLevel > 0);
  }

  /** Detects two levels in noise, if each has about half of the values. */
  private boolean hasTwoNoisyLevels() {
    double ratio = moments.momentRatio() - SKEWNESS_WEIGHT * moments.squaredSkewness();
    return jumpsLikeCodeBits()
        && MomentRatio.deviationsAboveNoise(ratio, statistics.finiteCount()) > TWO_LEVEL_DEVIATIONS;
  }

  /** Detects two levels with little noise, even if one of them has few values. */
  private boolean hasTwoCleanLevels() {
    // If one value in m is at the rarer level, the squared skewness is about m - 3.
    double valuesPerRareValue = moments.squaredSkewness() + 3;
    return moments.kurtosis() - moments.squaredSkewness() < MOST_KURTOSIS_OF_CLEAN_LEVELS
        && valuesPerRareValue < statistics.finiteCount() / LEAST_VALUES_IN_LEVEL;
  }

  /** Whether the values crowd up to zero and never cross it, as magnitudes without signs do. */
  boolean looksRectified() {
    double nearest = mean() > 0 ? statistics.min() : -statistics.max();
    return varies()
        && jumpsLikeCodeBits()
        && nearest >= 0
        && MEAN_OVER_NEAREST * nearest < Math.abs(mean())
        && Math.abs(mean()) < meanWithCrossings * Math.sqrt(moments.variance());
  }

  private boolean jumpsLikeCodeBits() {
    return moments.crossingRate() > LEAST_CROSSING_RATE;
  }

  /**
   * The point halfway between the two levels of values that vary. Unlike the mean, it does not
   * depend on the share of ones.
   */
  double midpoint() {
    findLevels();
    return (lowLevel + highLevel) / 2;
  }

  /** Finds the two levels by k-means clustering, which starts from the extremes. */
  private void findLevels() {
    int count = statistics.finiteCount();
    lowLevel = statistics.min();
    highLevel = statistics.max();
    for (int round = 0; round < CLUSTERING_ROUNDS; round++) {
      double middle = (lowLevel + highLevel) / 2;
      double distanceSum = 0;
      long below = 0;
      for (int i = 0; i < length; i++) {
        float value = values.value(from + i);
        if (Float.isFinite(value)) {
          distanceSum += Math.abs(value - middle);
          below += Double.doubleToRawLongBits(value - middle) >>> 63;
        }
      }
      // The sums of the distances and of the signed distances give each side's sum, with no branch.
      double signedSum = count * (mean() - middle);
      lowLevel = middle - (distanceSum - signedSum) / (2 * Math.max(1, below));
      highLevel = middle + (distanceSum + signedSum) / (2 * Math.max(1, count - below));
    }
  }
}
