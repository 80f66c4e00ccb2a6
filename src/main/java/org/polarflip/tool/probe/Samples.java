package org.polarflip.tool.probe;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Tells from magnitudes alone where a recording holds signal. */
final class Samples {
  /** Bytes read as the wrong kind of float fall far below this; deep fading gives 0.4. */
  private static final double LEAST_SHAPE = 0.3;

  private static final int BLOCK = 256;

  private Samples() {}

  /** Erases what is no number, and caps the rest so that a frame's sum stays finite. */
  static float finite(float value) {
    return Float.isNaN(value) ? 0 : Math.max(-1e30f, Math.min(1e30f, value));
  }

  static float[] negated(float[] values) {
    float[] negated = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      negated[i] = -values[i];
    }
    return negated;
  }

  static float[] less(float[] values, float offset) {
    float[] less = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      less[i] = values[i] - offset;
    }
    return less;
  }

  /**
   * The mean magnitude squared over the mean square: 1 for clean symbols, 0.64 for noise, and 0 for
   * values of one sign.
   */
  static double shape(float[] values, int from, int to) {
    double sum = 0;
    double magnitudes = 0;
    double squares = 0;
    for (int i = from; i < to; i++) {
      // Capped infinities would look like clean symbols.
      double value = Math.abs(values[i]) < 1e30f ? values[i] : 0;
      sum += value;
      magnitudes += Math.abs(value);
      squares += value * value;
    }
    return Math.abs(sum) < magnitudes ? magnitudes * magnitudes / (squares * (to - from)) : 0;
  }

  /** Whether the values could be soft bits or noise at all, wherever they are not silent. */
  static boolean plausible(float[] values) {
    int[] starts = IntStream.iterate(0, i -> i < values.length, i -> i + BLOCK).toArray();
    double[] shapes =
        Arrays.stream(starts)
            .mapToObj(i -> Arrays.copyOfRange(values, i, Math.min(values.length, i + BLOCK)))
            .mapToDouble(Samples::shapeOnAnySide)
            .filter(shape -> shape > 0)
            .toArray();
    return 2 * Arrays.stream(shapes).filter(shape -> shape > LEAST_SHAPE).count() > shapes.length;
  }

  /** Values of one sign are judged about their mean. */
  private static double shapeOnAnySide(float[] block) {
    double shape = shape(block, 0, block.length);
    double sum = 0;
    for (float value : block) {
      sum += finite(value);
    }
    return shape > 0 ? shape : shape(less(block, (float) (sum / block.length)), 0, block.length);
  }

  /** The frames that look most like a signal, in their own order among equals. */
  static List<float[]> strongest(List<float[]> frames, int count) {
    double[] shapes = frames.stream().mapToDouble(f -> shape(f, 0, f.length)).toArray();
    return IntStream.range(0, frames.size())
        .filter(i -> shapes[i] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -shapes[i]))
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
      double shape = shape(values, (end - 1) * BLOCK, end * BLOCK);
      // Silence between bursts must count no less than noise does.
      sums[end] = sums[end - 1] + Math.max(0, shape - 2 / Math.PI);
      if (end > span && sums[end] - sums[end - span] > sums[best + span] - sums[best]) {
        best = end - span;
      }
    }
    return best * BLOCK;
  }
}
