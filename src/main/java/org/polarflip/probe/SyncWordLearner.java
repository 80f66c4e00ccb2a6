package org.polarflip.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the sync word off the values that stand before decoded frames. */
public final class SyncWordLearner {
  private static final int LEAST_DIGITS = 4;
  private static final int MOST_DIGITS = 32;
  private static final int LEAST_FRAMES = 3;

  /** The sum of a sync bit's values over that of their magnitudes is near 1; of data, near 0. */
  private static final double LEAST_AGREEMENT = 0.72;

  private SyncWordLearner() {}

  /**
   * The hex digits that the frames all follow.
   *
   * @param starts where frames start, rising
   * @param signs for each frame the sign of a value that stands for bit 0; 0 to leave it out
   */
  public static Optional<String> learn(
      float[] values, List<Integer> starts, List<Integer> signs, int length) {
    List<Integer> gaps = new ArrayList<>();
    for (int i = 1; i < starts.size(); i++) {
      gaps.add(starts.get(i) - starts.get(i - 1) - length);
    }
    if (signs.stream().filter(sign -> sign != 0).count() < LEAST_FRAMES) {
      return Optional.empty();
    }
    // A slip shortens a gap now and then, so the very shortest is no bound.
    gaps.sort(null);
    int room = Math.min(MOST_DIGITS, (gaps.get(gaps.size() / 4) + 1) / 4);
    StringBuilder word = new StringBuilder();
    while (word.length() < room) {
      int digit = digit(values, starts, signs, 4 * (word.length() + 1));
      if (digit < 0) {
        break;
      }
      word.insert(0, "%X".formatted(digit));
    }
    return word.length() >= LEAST_DIGITS ? Optional.of(word.toString()) : Optional.empty();
  }

  /** The four bits that begin this far before the frames; -1 if the frames disagree on them. */
  private static int digit(float[] values, List<Integer> starts, List<Integer> signs, int before) {
    int digit = 0;
    double agreement = 0;
    for (int bit = 0; bit < 4; bit++) {
      double sum = 0;
      double magnitudes = Double.MIN_NORMAL;
      for (int i = 0; i < starts.size(); i++) {
        int index = starts.get(i) - before + bit;
        double value = index < 0 ? 0 : signs.get(i) * Samples.finite(values[index]);
        sum += value;
        magnitudes += Math.abs(value);
      }
      digit = digit << 1 | (sum < 0 ? 1 : 0);
      agreement += Math.abs(sum) / magnitudes / 4;
    }
    return agreement >= LEAST_AGREEMENT ? digit : -1;
  }
}
