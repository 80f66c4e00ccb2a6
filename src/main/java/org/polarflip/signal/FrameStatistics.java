package org.polarflip.signal;

/**
 * The sums and extremes of a frame's soft values, found in one pass. NaNs and infinities are
 * counted, and add nothing to the rest. Each measurement replaces the last and allocates nothing.
 * Not thread-safe.
 */
public final class FrameStatistics {
  /**
   * From this share of the mean magnitude on, the mean counts as lying to one side of zero. A round
   * figure: signed values give about 0, and levels of 0 and 1 give 0.75 even in heavy noise.
   */
  private static final double ONE_SIDED_MEAN = 0.6;

  private int count;
  private int nans;
  private int infinities;
  private int zeros;
  private double sum;
  private double magnitudeSum;
  private double oddMagnitudeSum;
  private double squareSum;
  private float min;
  private float max;

  /** How many values have the smallest magnitude that is not zero. */
  private int smallestValues;

  /** Measures {@code length} values, the first of which is at index {@code from}. */
  public FrameStatistics measure(FrameValues values, int from, int length) {
    // The sums are local variables, so that they stay in registers.
    double total = 0;
    double magnitudes = 0;
    double oddMagnitudes = 0;
    double squares = 0;
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    float smallest = Float.MAX_VALUE;
    count = length;
    nans = 0;
    infinities = 0;
    zeros = 0;
    smallestValues = 0;
    for (int i = 0; i < length; i++) {
      float value = values.value(from + i);
      float magnitude = Math.abs(value);
      if (magnitude <= Float.MAX_VALUE) {
        total += value;
        magnitudes += magnitude;
        oddMagnitudes += (i & 1) == 0 ? 0 : magnitude;
        squares += (double) value * value;
        low = value < low ? value : low;
        high = value > high ? value : high;
        if (magnitude == 0) {
          zeros++;
        } else if (magnitude <= smallest) {
          smallestValues = magnitude < smallest ? 1 : smallestValues + 1;
          smallest = magnitude;
        }
      } else if (Float.isNaN(value)) {
        nans++;
      } else {
        infinities++;
      }
    }
    sum = total;
    magnitudeSum = magnitudes;
    oddMagnitudeSum = oddMagnitudes;
    squareSum = squares;
    min = low;
    max = high;
    return this;
  }

  public int nans() {
    return nans;
  }

  public int infinities() {
    return infinities;
  }

  public int finiteCount() {
    return count - nans - infinities;
  }

  /**
   * About how many values were really received. A zero is either an erasure or a small value that
   * was rounded, and rounding gives half as many zeros as values of +1 and -1 together.
   */
  public double unerasedCount() {
    return count - Math.max(0, zeros + nans + infinities - smallestValues / 2.0);
  }

  /** The least finite value. */
  public float min() {
    return min;
  }

  /** The greatest finite value. */
  public float max() {
    return max;
  }

  /** The mean of the finite values; 0 if there are none. */
  public double mean() {
    return sum / Math.max(1, finiteCount());
  }

  /** The {@link MomentRatio}, in which NaNs and infinities count as zeros. NaN for silence. */
  public double momentRatio() {
    return MomentRatio.of(magnitudeSum, squareSum, count);
  }

  /** The {@link MomentRatio} of the {@linkplain #unerasedCount values that are no erasures}. */
  public double unerasedMomentRatio() {
    return MomentRatio.of(magnitudeSum, squareSum, unerasedCount());
  }

  /** Whether the values lie mostly on one side of zero, as bits and unsigned numbers do. */
  public boolean isMostlyOneSided() {
    return isMostlyOneSided(sum, magnitudeSum);
  }

  /** The same for any values, from their sum and that of their magnitudes. */
  public static boolean isMostlyOneSided(double sum, double magnitudeSum) {
    return magnitudeSum > 0 && Math.abs(sum) >= ONE_SIDED_MEAN * magnitudeSum;
  }

  public boolean hasBothSigns() {
    return Math.abs(sum) < magnitudeSum;
  }

  /**
   * How much stronger the values at even places are than those at odd places, from -1 to 1. For
   * interleaved complex samples this is the imbalance of I and Q. NaN for silence.
   */
  public double evenOddImbalance() {
    return (magnitudeSum - 2 * oddMagnitudeSum) / magnitudeSum;
  }
}
