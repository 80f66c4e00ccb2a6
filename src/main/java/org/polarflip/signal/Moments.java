package org.polarflip.signal;

/**
 * How a frame's finite values are distributed about their mean. This takes a second pass, after
 * that of {@link FrameStatistics}. Each measurement replaces the last. Not thread-safe.
 */
public final class Moments {
  private double variance;
  private double momentRatio;
  private double squaredSkewness;
  private double kurtosis;
  private double crossingRate;

  /** Measures {@code length} values from index {@code from} on, which must not all be equal. */
  public void measure(FrameValues values, int from, int length, double mean) {
    int count = 0;
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    long crossings = 0;
    double previous = 0;
    for (int i = 0; i < length; i++) {
      float value = values.value(from + i);
      if (Float.isFinite(value)) {
        double deviation = value - mean;
        double square = deviation * deviation;
        count++;
        first += Math.abs(deviation);
        second += square;
        third += square * deviation;
        fourth += square * square;
        // Adds the product's sign bit, since a branch would be mispredicted half of the time.
        crossings += Double.doubleToRawLongBits(deviation * previous) >>> 63;
        previous = deviation;
      }
    }
    variance = second / count;
    momentRatio = MomentRatio.of(first, second, count);
    squaredSkewness = third / second * (third / second) / variance;
    kurtosis = fourth / second / variance;
    crossingRate = (double) crossings / count;
  }

  public double variance() {
    return variance;
  }

  /** The {@link MomentRatio} of the values less their mean. */
  public double momentRatio() {
    return momentRatio;
  }

  public double squaredSkewness() {
    return squaredSkewness;
  }

  /** The fourth central moment over the squared variance: 3 for Gaussian noise. */
  public double kurtosis() {
    return kurtosis;
  }

  /** The share of values that lie on the other side of the mean from the one before. */
  public double crossingRate() {
    return crossingRate;
  }
}
