package org.polarflip.receiver.stats;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.OperatingPoint;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;

/**
 * What the values of a failed frame say about the cause. Good frames never come here. One frame
 * tells little, so the limits lie where half of all frames cross them, and the {@link Diagnosis}
 * goes by the majority. One for each worker.
 */
public final class Symptoms {
  /** A signal is strong if SC would lose no more than this share of its frames. */
  private static final double STRONG_SC_ERROR_RATE = 0.3;

  /** More values than this would cost time, and tell nothing new. */
  private static final int MOST_VALUES = 4096;

  /** A shape is the mean magnitude squared over the mean square: 1 for clean symbols. */
  private static final double NOISE_SHAPE = 2 / Math.PI;

  /** Below this a few huge values own the frame, as when bytes are read as floats. */
  private static final double LEAST_SHAPE = 0.3;

  /** Deviations of noise's shape and imbalance, times the root of the count of values. */
  private static final double SHAPE_DEVIATION = 0.339;

  private static final double IMBALANCE_DEVIATION = 0.755;

  /** BPSK in I alone has an imbalance of 0.15 at an Es/N0 of -4 dB. */
  private static final double LEAST_IMBALANCE = 0.15;

  /** Between a value and its neighbour's magnitude: 0 for BPSK, and over 0.7 for QAM. */
  private static final double LEAST_QAM_CORRELATION = 0.4;

  private static final double LEAST_LEAN = 0.6;
  private static final int LONGEST_PERIOD = 31;
  private static final double LEAST_REPETITION = 0.3;

  /** A bit for each value that lies below the mean, and a word to spare. */
  private final long[] below = new long[MOST_VALUES / Long.SIZE + 1];

  private Job job = new Job();
  private int count;
  private double mean;
  private double lean;
  private double shape;

  /** How far the magnitudes at even and at odd places differ, from 0 to 1. */
  private double imbalance;

  private void measure(Job job, int count) {
    this.job = job;
    this.count = count;
    double sum = 0;
    double even = 0;
    double odd = 0;
    double squares = 0;
    for (int i = 0; i < count; i += 2) {
      double first = value(i);
      double second = value(i + 1);
      sum += first + second;
      even += Math.abs(first);
      odd += Math.abs(second);
      squares += first * first + second * second;
    }
    mean = sum / count;
    lean = Math.abs(sum) / (even + odd);
    shape = (even + odd) * (even + odd) / (count * squares);
    imbalance = Math.abs(even - odd) / (even + odd);
  }

  /** The counter for a frame that failed; null if it looks like noise or a weak signal. */
  public @Nullable Counter of(Job failed, Link link) {
    if (failed.result().finding() == GuardFinding.IDLE
        || failed.result().finding() == GuardFinding.ZERO_WORD) {
      return Counter.FRAMES_IDLE;
    }
    measure(failed, Math.min(MOST_VALUES, link.scheme().frameLength() & ~1));
    return counter(link);
  }

  /** The shape of a signal that this code should mostly decode. */
  public static double strongShape(PolarCode code) {
    double esN0Db = OperatingPoint.withScErrorRate(code, STRONG_SC_ERROR_RATE).esN0Db();
    double esN0 = Math.pow(10, esN0Db / 10);
    // The mean magnitude of a symbol in noise of variance 1/2.
    double magnitude =
        Math.sqrt(esN0) * Erf.erf(Math.sqrt(esN0)) + Math.exp(-esN0) / Math.sqrt(Math.PI);
    return magnitude * magnitude / (esN0 + 0.5);
  }

  private @Nullable Counter counter(Link link) {
    if (!(shape > LEAST_SHAPE)) {
      return null;
    }
    boolean leans = lean > LEAST_LEAN;
    boolean complex = imbalance > Math.max(LEAST_IMBALANCE, chance(3.5 * IMBALANCE_DEVIATION));
    boolean beyondNoise = shape > NOISE_SHAPE + chance(3 * SHAPE_DEVIATION);
    // Little is asked of a frame that the guard has not taken for noise.
    boolean aboveNoise =
        job.status() == Status.NO_SIGNAL
            ? beyondNoise
            : shape > NOISE_SHAPE + chance(SHAPE_DEVIATION);
    boolean strong = aboveNoise && shape > link.strongShape();
    if (!leans && !complex && !beyondNoise) {
      // At a low rate one value is nearly all noise, and only the sums of its copies show a signal.
      boolean inSums =
          job.result().looksLikeSignal()
              && link.strongShape() < NOISE_SHAPE + chance(SHAPE_DEVIATION);
      return strong || inSums ? Counter.FRAMES_STRONG_FAILED : null;
    }
    if (repeats()) {
      return Counter.FRAMES_IDLE;
    }
    if (complex && !followsMagnitudes()) {
      return Counter.FRAMES_COMPLEX;
    }
    if (isSliced()) {
      return Counter.FRAMES_SLICED;
    }
    if (leans) {
      return job.result().finding() == GuardFinding.ONE_SIDED
          ? Counter.FRAMES_ONE_SIDED
          : Counter.FRAMES_IDLE;
    }
    return strong ? Counter.FRAMES_STRONG_FAILED : null;
  }

  private double chance(double deviations) {
    return deviations / Math.sqrt(count);
  }

  /**
   * Whether every other value follows from the magnitude of its neighbour. A QAM demapper's soft
   * bits are strong and weak in turn too, but the weak bit tells how far out the strong one lies.
   */
  private boolean followsMagnitudes() {
    double least = Math.max(LEAST_QAM_CORRELATION, chance(3));
    for (int first = 0; first < 2; first++) {
      for (int neighbour = -1; neighbour <= 1; neighbour += 2) {
        if (Math.abs(magnitudeCorrelation(first, neighbour)) > least) {
          return true;
        }
      }
    }
    return false;
  }

  /** Of the magnitudes at even or at odd places with the values just before or after them. */
  private double magnitudeCorrelation(int first, int neighbour) {
    SimpleRegression pairs = new SimpleRegression();
    for (int i = first; i < count; i += 2) {
      pairs.addData(Math.abs(value(i)), value(Math.floorMod(i + neighbour, count)));
    }
    return pairs.getR();
  }

  /** Whether the values cross their mean in a short pattern, as those of a tone do too. */
  private boolean repeats() {
    Arrays.fill(below, 0);
    for (int i = 0; i < count; i++) {
      below[i >> 6] |= Double.doubleToRawLongBits(value(i) - mean) >>> 63 << i;
    }

    int longest = Math.min(LONGEST_PERIOD, count / 4);
    // Every shorter period has a multiple among these.
    for (int lag = longest / 2 + 1; lag <= longest; lag++) {

      double repetition = Math.abs(1 - 2.0 * changes(below, count, lag) / (count - lag));
      if (repetition > Math.max(LEAST_REPETITION, chance(5))) {
        return true;
      }
    }
    return false;
  }

  /** How many of the first bits differ from the one that comes 1 to 63 places later among them. */
  static int changes(long[] bits, int count, int lag) {
    int changes = 0;
    for (int word = 0, left = count - lag; left > 0; word++, left -= Long.SIZE) {
      long later = bits[word] >>> lag | bits[word + 1] << (Long.SIZE - lag);
      changes += Long.bitCount((bits[word] ^ later) << Math.max(0, Long.SIZE - left));
    }
    return changes;
  }

  /** Whether most values are the least or the greatest. */
  private boolean isSliced() {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      float value = value(i);
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    int extremes = 0;
    for (int i = 0; i < count; i++) {
      extremes += value(i) == least || value(i) == most ? 1 : 0;
    }
    return 2 * extremes > count;
  }

  private float value(int index) {
    float value = job.value(index);
    return Float.isFinite(value) ? value : 0;
  }
}
