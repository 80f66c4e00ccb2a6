package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.polarflip.signal.MomentRatio;

/**
 * Detects a level that varies within a frame, and weights the values to suit it. It follows the
 * level through <em>cells</em> of a few values. Then it compares the {@link MomentRatio} of the
 * strong cells with that of the weak ones, which shows whether the signal or the noise has varied.
 * Not thread-safe.
 *
 * <p>The limits are empirical.
 */
final class GainTracker {
  /** What varies, and so where the values deserve more trust. */
  enum Variation {
    /** Nothing, or the demodulator has weighted the values already. */
    NONE,
    /** The signal, over steady noise, as in a fade: trust the strong stretches. */
    SIGNAL,
    /** Both alike, as under a gain control: even the level out. */
    GAIN,
    /** The noise: trust the weak stretches. */
    NOISE
  }

  private static final int CELL_VALUES = 8;

  /** The shortest time constant that is tried for the level, in cells. Each next one is double. */
  private static final double SHORTEST_MEMORY_CELLS = 1.5;

  /** The frame must hold the longest time constant this many times. */
  private static final double LEAST_MEMORIES_IN_FRAME = 5;

  /**
   * The level varies if neighbours predict the cells better than a constant does: the squared error
   * must fall by this many times that of one cell.
   */
  private static final double DETECTION_VARIANCES = 14;

  /** Keeps rounding from counting as an improvement in a frame that has no noise. */
  private static final double ROUNDING_ERROR = 1e-3;

  /**
   * The moment ratios of two halves of a steady frame differ with a standard deviation of about
   * this, over the root of the frame's length.
   */
  private static final double RATIO_DEVIATION = 0.55;

  /** The signal varies if the strong cells' ratio is higher by this many deviations. */
  private static final double SIGNAL_DEVIATIONS = 1;

  /** The noise varies if the strong cells' ratio is lower by this many deviations. */
  private static final double NOISE_DEVIATIONS = 2;

  /** Steady noise cannot have more power than the weak cells have in all, but for this factor. */
  private static final double STEADY_NOISE_TOLERANCE = 1.2;

  /** A stretch is never taken to have less signal than this share of the noise. */
  private static final double LEAST_SIGNAL = 0.1;

  /** Sums start at this, so that they can be divided by. */
  private static final double TINY = 1e-9;

  private final int length;
  private final int cells;

  /**
   * For each cell: the count of its values that are not erased, and the sums of their magnitudes
   * and squares.
   */
  private final double[] counts;

  private final double[] magnitudes;
  private final double[] squares;

  /** The same three over the other cells, which count the less the farther they are. */
  private final double[] nearCounts;

  private final double[] nearMagnitudes;
  private final double[] nearSquares;
  private final Half strong = new Half();
  private final Half weak = new Half();
  private double meanMagnitude;
  private Variation variation = Variation.NONE;

  /**
   * Sums over the cells on one side of the mean level. The normalised ones take each cell at a
   * power of 1.
   */
  private static final class Half {
    double count;
    double energy;
    double normalisedMagnitudes;
    double normalisedSquares;
    double scatter;
    double degreesOfFreedom;

    void clear() {
      count = Double.MIN_NORMAL;
      degreesOfFreedom = Double.MIN_NORMAL;
      normalisedSquares = TINY;
      energy = 0;
      normalisedMagnitudes = 0;
      scatter = 0;
    }

    void add(double values, double magnitudes, double squares, double localPower) {
      count += values;
      energy += squares;
      normalisedMagnitudes += magnitudes / Math.sqrt(localPower);
      normalisedSquares += squares / localPower;
      scatter += squares - magnitudes * magnitudes / values;
      degreesOfFreedom += values - 1;
    }

    double momentRatio() {
      return MomentRatio.of(normalisedMagnitudes, normalisedSquares, count);
    }

    /**
     * The variance of the magnitudes within a cell. Where the signal is strong, it is the noise's.
     */
    double variance() {
      return Math.max(0, scatter / degreesOfFreedom);
    }
  }

  GainTracker(int length) {
    this.length = length;
    cells = (length + CELL_VALUES - 1) / CELL_VALUES;
    counts = new double[cells];
    magnitudes = new double[cells];
    squares = new double[cells];
    nearCounts = new double[cells];
    nearMagnitudes = new double[cells];
    nearSquares = new double[cells];
  }

  /** Examines values whose typical magnitude is 1. */
  Variation detect(float[] values) {
    sumCells(values);
    double steadyError = predictionError(Double.POSITIVE_INFINITY);
    double leastError = steadyError;
    double bestMemory = 0;
    for (double memory = SHORTEST_MEMORY_CELLS;
        memory <= cells / LEAST_MEMORIES_IN_FRAME;
        memory *= 2) {
      double error = predictionError(memory);
      if (error < leastError) {
        leastError = error;
        bestMemory = memory;
      }
    }
    boolean varies =
        cells * (steadyError - leastError) > DETECTION_VARIANCES * leastError + ROUNDING_ERROR;
    variation = varies ? classify(bestMemory) : Variation.NONE;
    return variation;
  }

  private void sumCells(float[] values) {
    double allCounts = Double.MIN_NORMAL;
    double allMagnitudes = 0;
    for (int cell = 0; cell < cells; cell++) {
      int count = 0;
      float magnitude = 0;
      float square = 0;
      for (int i = cell * CELL_VALUES; i < Math.min(length, (cell + 1) * CELL_VALUES); i++) {
        count += values[i] == 0 ? 0 : 1;
        magnitude += Math.abs(values[i]);
        square += values[i] * values[i];
      }
      counts[cell] = count;
      magnitudes[cell] = magnitude;
      squares[cell] = square;
      allCounts += count;
      allMagnitudes += magnitude;
    }
    meanMagnitude = allMagnitudes / allCounts;
  }

  /** How badly the other cells predict each cell's magnitudes, with a memory of so many cells. */
  private double predictionError(double memory) {
    sumNeighbours(counts, memory, nearCounts);
    sumNeighbours(magnitudes, memory, nearMagnitudes);
    double error = 0;
    for (int cell = 0; cell < cells; cell++) {
      double miss = magnitudes[cell] - counts[cell] * nearMagnitudes[cell] / nearCounts[cell];
      error += miss * miss;
    }
    return error;
  }

  /** For each cell, sums the other cells with weights that fall exponentially with distance. */
  private void sumNeighbours(double[] own, double memory, double[] near) {
    double decay = StrictMath.exp(-1 / memory);
    Arrays.fill(near, TINY);
    double before = 0;
    double after = 0;
    for (int cell = 0, mirror = cells - 1; cell < cells; cell++, mirror--) {
      near[cell] += before;
      near[mirror] += after;
      before = decay * (before + own[cell]);
      after = decay * (after + own[mirror]);
    }
  }

  private Variation classify(double memory) {
    sumNeighbours(counts, memory, nearCounts);
    sumNeighbours(magnitudes, memory, nearMagnitudes);
    sumNeighbours(squares, memory, nearSquares);
    strong.clear();
    weak.clear();
    for (int cell = 0; cell < cells; cell++) {
      if (counts[cell] > 0) {
        Half half = nearMagnitudes[cell] > meanMagnitude * nearCounts[cell] ? strong : weak;
        half.add(counts[cell], magnitudes[cell], squares[cell], localPower(cell));
      }
    }
    double lead = (strong.momentRatio() - weak.momentRatio()) * Math.sqrt(length) / RATIO_DEVIATION;
    if (lead > SIGNAL_DEVIATIONS) {
      boolean steadyNoise = strong.variance() < STEADY_NOISE_TOLERANCE * weak.energy / weak.count;
      return steadyNoise ? Variation.SIGNAL : Variation.NONE;
    }
    return lead > -NOISE_DEVIATIONS ? Variation.GAIN : Variation.NOISE;
  }

  private double localPower(int cell) {
    return (nearSquares[cell] + squares[cell]) / (nearCounts[cell] + counts[cell]);
  }

  /** Weights the values in which {@link #detect} has just found a variation. */
  void weight(float[] values, float[] weighted) {
    double noise = strong.variance();
    for (int cell = 0; cell < cells; cell++) {
      double power = localPower(cell);
      double weight =
          variation == Variation.SIGNAL
              ? Math.sqrt(Math.max(power - noise, LEAST_SIGNAL * Math.min(power, noise)))
              : 1 / (variation == Variation.GAIN ? Math.sqrt(power) : power);
      for (int i = cell * CELL_VALUES; i < Math.min(length, (cell + 1) * CELL_VALUES); i++) {
        weighted[i] = (float) (values[i] * weight);
      }
    }
  }
}
