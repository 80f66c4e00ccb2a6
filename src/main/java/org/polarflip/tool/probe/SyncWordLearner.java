package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.polarflip.frame.ComplexParts;

/** Learns the sync word from the values just before the frames that decoded. */
final class SyncWordLearner {
  /** A sync word is reported only if it has this many hex digits. */
  private static final int LEAST_DIGITS = 4;

  private static final int MOST_DIGITS = 32;

  /** The fewest decoded frames from which a sync word is learned. */
  private static final int LEAST_FRAMES = 3;

  /**
   * The least |sum| / sum of magnitudes, over the frames, of a bit of the sync word. That ratio is
   * near 1 for a bit that all frames share, and near 0 for data.
   */
  private static final double LEAST_AGREEMENT = 0.72;

  private SyncWordLearner() {}

  /**
   * The hex digits that the frames all follow.
   *
   * @param starts where frames start, rising
   * @param signs for each frame the sign of a value that stands for bit 0; 0 to leave it out
   * @param parts how the frames' pairs of values were read
   * @param symbolBits the word is cut down to whole symbols of so many bits
   */
  static Optional<String> learn(
      float[] values,
      List<Integer> starts,
      List<Integer> signs,
      int length,
      ComplexParts parts,
      int symbolBits) {
    int filledLength = (length + symbolBits - 1) / symbolBits * symbolBits;
    List<Integer> gaps = new ArrayList<>();
    for (int i = 1; i < starts.size(); i++) {
      gaps.add(starts.get(i) - starts.get(i - 1) - filledLength);
    }
    if (signs.stream().filter(sign -> sign != 0).count() < LEAST_FRAMES) {
      return Optional.empty();
    }
    // A slip shortens a gap now and then, so the lower quartile bounds the word's length.
    gaps.sort(null);
    int room = Math.min(MOST_DIGITS, (gaps.get(gaps.size() / 4) + 1) / 4);
    List<float[]> beforeFrames =
        starts.stream().map(start -> valuesBefore(values, start, parts)).toList();
    StringBuilder word = new StringBuilder();
    while (word.length() < room) {
      int digit = digit(beforeFrames, signs, 4 * (word.length() + 1));
      if (digit < 0) {
        break;
      }
      word.insert(0, "%X".formatted(digit));
    }
    while (4 * word.length() % symbolBits != 0) {
      word.deleteCharAt(0);
    }
    return word.length() >= LEAST_DIGITS ? Optional.of(word.toString()) : Optional.empty();
  }

  /** The values before a frame, read as the frame was; zeros before the stream. */
  private static float[] valuesBefore(float[] values, int start, ComplexParts parts) {
    float[] preceding = new float[4 * MOST_DIGITS];
    int count = Math.min(start, preceding.length);
    System.arraycopy(values, start - count, preceding, preceding.length - count, count);
    return parts.softValues(preceding, 0, preceding.length);
  }

  /** The four bits that begin this far before the frames; -1 if the frames disagree on them. */
  private static int digit(List<float[]> beforeFrames, List<Integer> signs, int before) {
    int digit = 0;
    double agreement = 0;
    for (int bit = 0; bit < 4; bit++) {
      double sum = 0;
      double magnitudes = Double.MIN_NORMAL;
      for (int i = 0; i < beforeFrames.size(); i++) {
        double value =
            signs.get(i) * Samples.finite(beforeFrames.get(i)[4 * MOST_DIGITS - before + bit]);
        sum += value;
        magnitudes += Math.abs(value);
      }
      digit = digit << 1 | (sum < 0 ? 1 : 0);
      agreement += Math.abs(sum) / magnitudes / 4;
    }
    return agreement >= LEAST_AGREEMENT ? digit : -1;
  }
}
