package org.polarflip.decode.rescue;

import static org.polarflip.decode.ListTimer.PATHS_AT_ONCE;

import org.polarflip.decode.Rescue;

/**
 * How T is split. A word of a list rescues more frames than a flip does, but a few flips settle
 * most frames at a fraction of a list's time. Each stage leaves what it does not spend to the next.
 *
 * @param slipReadings the most that the frame has use for; 0 if none are allowed
 */
record AttemptBudget(Rescue rescue, int slipReadings) {
  private static final int FIRST_FLIPS = 15;
  private static final int FLIPS_OF_A_READING = 7;
  private static final int USUAL_LIST = 64;
  private static final int LONGEST_LIST = 256;

  /** Paths times frame length. It keeps long codes from taking four times their list's memory. */
  private static final int MOST_CONFIRMING_BYTES = 1 << 20;

  /** A list that is no longer tries all its words, even in what looks like noise. */
  private static final int LIKELY_WORDS = 48;

  private static final int PATHS_FOR_A_WORD = 4;

  /** The flips before anything else is tried. */
  int firstFlips(int budget) {
    return Math.min(FIRST_FLIPS, budget / (rescue.list() ? 6 : 2));
  }

  /** The flips after SC on a level reading. */
  int flipsOfAReading(int budget) {
    return Math.min(FLIPS_OF_A_READING, firstFlips(budget));
  }

  /** The words of the first list: it grows beyond the usual only once the slips have theirs. */
  int listWords(int left) {
    int beyondSlips = Math.min(LONGEST_LIST, (left - slipReadings) / PATHS_AT_ONCE * PATHS_AT_ONCE);
    return rescue.list() ? Math.min(left, Math.max(USUAL_LIST, beyondSlips)) : 0;
  }

  /** The words of a short list before one of so many paths, whose time grows with their square. */
  static int wordsBefore(int paths) {
    return paths < 2 * USUAL_LIST ? 0 : PATHS_AT_ONCE / PATHS_FOR_A_WORD;
  }

  /** The words of a second list, on the frame as it came, in case its reading was a mistake. */
  int secondListWords(int left) {
    return rescue.list()
        ? Math.min(LONGEST_LIST, Math.min(left, Math.max(PATHS_AT_ONCE, left / 2)))
        : 0;
  }

  /** The paths of a list that looks for a second code word where a pulse has hidden many bits. */
  int confirmingPaths(int frameLength) {
    int fitting = MOST_CONFIRMING_BYTES / frameLength / PATHS_AT_ONCE * PATHS_AT_ONCE;
    return rescue.list() ? Math.min(LONGEST_LIST, fitting) : 0;
  }

  /** A word that survives is mostly among the likeliest, so a short list keeps spare paths. */
  static int paths(int words) {
    int wholePasses = (words + PATHS_AT_ONCE - 1) / PATHS_AT_ONCE * PATHS_AT_ONCE;
    return Math.min(wholePasses, PATHS_FOR_A_WORD * words);
  }

  /** The words that a frame which looks like noise may try. Half would lose a sixth more frames. */
  static int wordsForNoise(int words) {
    return Math.max(Math.min(words, LIKELY_WORDS), words - words / 4);
  }

  /** The flips at the end. They repeat the first ones, and after a list only many find more. */
  int lastFlips(int budget, int left) {
    return left > (rescue.list() ? LONGEST_LIST : firstFlips(budget)) ? left : 0;
  }
}
