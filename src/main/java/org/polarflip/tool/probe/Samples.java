package org.polarflip.tool.probe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.signal.FrameStatistics;
import org.polarflip.signal.FrameValues;
import org.polarflip.signal.MomentRatio;

/** Finds where a capture holds a signal without decoding it, by the moment ratio of its values. */
final class Samples {
  /** The values over which one moment ratio is measured. */
  private static final int BLOCK = 256;

  /** A magnitude so far below the largest float that a frame's sum stays finite. */
  private static final float LARGEST = 1e30f;

  private Samples() {}

  /** Turns NaN into 0, and caps the magnitude. */
  static float finite(float value) {
    return Float.isNaN(value) ? 0 : Math.max(-LARGEST, Math.min(LARGEST, value));
  }

  static float[] negated(float[] values) {
    float[] negated = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      negated[i] = -values[i];
    }
    return negated;
  }

  static float[] minus(float[] values, float offset) {
    float[] minus = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      minus[i] = values[i] - offset;
    }
    return minus;
  }

  /** The statistics of all values, each made {@link #finite}. */
  static FrameStatistics statistics(float[] values) {
    return new FrameStatistics().measure(i -> finite(values[i]), 0, values.length);
  }

  /** The {@link MomentRatio} of a stretch, or 0 if its values have only one sign. */
  private static double momentRatio(float[] values, int from, int to) {
    // Capped infinities would look like clean symbols.
    FrameValues uncapped = i -> Math.abs(values[i]) < LARGEST ? values[i] : 0;
    FrameStatistics statistics = new FrameStatistics().measure(uncapped, from, to - from);
    return statistics.hasBothSigns() ? statistics.momentRatio() : 0;
  }

  /** Whether the values could be soft bits or noise at all, wherever they are not silent. */
  static boolean plausible(float[] values) {
    int[] starts = IntStream.iterate(0, i -> i < values.length, i -> i + BLOCK).toArray();
    double[] ratios =
        Arrays.stream(starts)
            .mapToObj(i -> Arrays.copyOfRange(values, i, Math.min(values.length, i + BLOCK)))
            .mapToDouble(Samples::momentRatioOnAnySide)
            .filter(ratio -> ratio > 0)
            .toArray();
    return 2 * Arrays.stream(ratios).filter(ratio -> ratio > MomentRatio.LEAST_PLAUSIBLE).count()
        > ratios.length;
  }

  /** Values of one sign are judged about their mean. */
  private static double momentRatioOnAnySide(float[] block) {
    double ratio = momentRatio(block, 0, block.length);
    return ratio > 0
        ? ratio
        : momentRatio(minus(block, (float) statistics(block).mean()), 0, block.length);
  }

  /** The frames that look most like a signal, in their own order among equals. */
  static List<float[]> strongest(List<float[]> frames, int count) {
    double[] ratios = frames.stream().mapToDouble(f -> momentRatio(f, 0, f.length)).toArray();
    return IntStream.range(0, frames.size())
        .filter(i -> ratios[i] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -ratios[i]))
        .limit(count)
        .map(frames::get)
        .toList();
  }

  /** The start of the stretch of this length that looks most like a signal. */
  static int strongestStretch(float[] values, int length) {
    int blocks = values.length / BLOCK;
    int span = length / BLOCK;
    double[] sums = new double[blocks + 1];
    int best = 0;
    for (int end = 1; end <= blocks; end++) {
      double ratio = momentRatio(values, (end - 1) * BLOCK, end * BLOCK);
      // Silence between bursts must count no less than noise does.
      sums[end] = sums[end - 1] + Math.max(0, ratio - MomentRatio.OF_NOISE);
      if (end > span && sums[end] - sums[end - span] > sums[best + span] - sums[best]) {
        best = end - span;
      }
    }
    return best * BLOCK;
  }
}
