package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.polarflip.signal.MomentRatio;

/**
 * The reading for a level that moves within the frame. It follows the level through cells of a few
 * values, and tells by the shape of the strong and the weak ones what has moved. Not thread-safe.
 */
final class GainTracker {
  /** What has moved, and so where the values deserve more trust. */
  enum Motion {
    /** Nothing, or the demodulator has weighted the values already. */
    NONE,
    /** The signal, over steady noise: trust the strong stretches. */
    SIGNAL,
    /** Both alike, as under a gain control: level them. */
    GAIN,
    /** The noise: trust the weak stretches. */
    NOISE
  }

  private static final int CELL = 8;
  private static final double SHORTEST_MEMORY_CELLS = 1.5;

  /** How much better than a constant the neighbours must predict a cell, in cells' variances. */
  private static final double CAUSE = 14;

  /** Two halves of a steady frame differ in shape by this over the root of its length. */
  private static final double SHAPE_DEVIATION = 0.55;

  /** A stretch is never taken to have less signal than this share of the noise. */
  private static final double LEAST_SIGNAL = 0.1;

  private final int length;
  private final int cells;

  /** For each cell: its values that are not erased, their magnitudes and their squares. */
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
  private Motion motion = Motion.NONE;

  /** The cells on one side of the mean level. */
  private static final class Half {
    double count;
    double energy;
    double levelledMagnitudes;
    double levelledSquares;
    double scatter;
    double freedom;

    void clear() {
      count = Double.MIN_NORMAL;
      freedom = Double.MIN_NORMAL;
      levelledSquares = 1e-9;
      energy = 0;
      levelledMagnitudes = 0;
      scatter = 0;
    }

    void add(double values, double magnitudes, double squares, double localPower) {
      count += values;
      energy += squares;
      levelledMagnitudes += magnitudes / Math.sqrt(localPower);
      levelledSquares += squares / localPower;
      scatter += squares - magnitudes * magnitudes / values;
      freedom += values - 1;
    }

    double shape() {
      return MomentRatio.of(levelledMagnitudes, levelledSquares, count);
    }

    /** Of the magnitudes within a cell: where the signal is strong, that of the noise. */
    double variance() {
      return Math.max(0, scatter / freedom);
    }
  }

  GainTracker(int length) {
    this.length = length;
    cells = (length + CELL - 1) / CELL;
    counts = new double[cells];
    magnitudes = new double[cells];
    squares = new double[cells];
    nearCounts = new double[cells];
    nearMagnitudes = new double[cells];
    nearSquares = new double[cells];
  }

  Motion find(float[] values) {
    sumCells(values);
    double steadyError = predictionError(Double.POSITIVE_INFINITY);
    double leastError = steadyError;
    double bestMemory = 0;
    for (double memory = SHORTEST_MEMORY_CELLS; memory <= cells / 5.0; memory *= 2) {
      double error = predictionError(memory);
      if (error < leastError) {
        leastError = error;
        bestMemory = memory;
      }
    }
    boolean moves = cells * (steadyError - leastError) > CAUSE * leastError + 1e-3;
    motion = moves ? classify(bestMemory) : Motion.NONE;
    return motion;
  }

  private void sumCells(float[] values) {
    double allCounts = Double.MIN_NORMAL;
    double allMagnitudes = 0;
    for (int cell = 0; cell < cells; cell++) {
      int count = 0;
      float magnitude = 0;
      float square = 0;
      for (int i = cell * CELL; i < Math.min(length, (cell + 1) * CELL); i++) {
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

  private void sumNeighbours(double[] own, double memory, double[] near) {
    double decay = StrictMath.exp(-1 / memory);
    Arrays.fill(near, 1e-9);
    double before = 0;
    double after = 0;
    for (int cell = 0, mirror = cells - 1; cell < cells; cell++, mirror--) {
      near[cell] += before;
      near[mirror] += after;
      before = decay * (before + own[cell]);
      after = decay * (after + own[mirror]);
    }
  }

  private Motion classify(double memory) {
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
    double lead = (strong.shape() - weak.shape()) * Math.sqrt(length) / SHAPE_DEVIATION;
    if (lead > 1) {
      // Steady noise cannot have more power than the weak stretches have in all.
      return strong.variance() < 1.2 * weak.energy / weak.count ? Motion.SIGNAL : Motion.NONE;
    }
    return lead > -2 ? Motion.GAIN : Motion.NOISE;
  }

  private double localPower(int cell) {
    return (nearSquares[cell] + squares[cell]) / (nearCounts[cell] + counts[cell]);
  }

  /** Writes the reading of the values in which {@link #find} has just found a motion. */
  void read(float[] values, float[] reading) {
    double noise = strong.variance();
    for (int cell = 0; cell < cells; cell++) {
      double power = localPower(cell);
      double weight =
          motion == Motion.SIGNAL
              ? Math.sqrt(Math.max(power - noise, LEAST_SIGNAL * Math.min(power, noise)))
              : 1 / (motion == Motion.GAIN ? Math.sqrt(power) : power);
      for (int i = cell * CELL; i < Math.min(length, (cell + 1) * CELL); i++) {
        reading[i] = (float) (values[i] * weight);
      }
    }
  }
}
