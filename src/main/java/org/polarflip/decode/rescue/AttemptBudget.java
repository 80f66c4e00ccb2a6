package org.polarflip.decode.rescue;

import static org.polarflip.decode.ListTimer.PATHS_AT_ONCE;

import org.polarflip.decode.ListEngine;
import org.polarflip.decode.Rescue;

/**
 * How the T attempts of a frame are split among the stages. An attempt spent on a list's candidate
 * rescues more frames than one spent on a flip, but a few flips settle most frames in a fraction of
 * a list's time. Each stage leaves what it does not spend to the next.
 *
 * <p>The figures were chosen by counting lost frames on the paper's code. {@code SplitStudy}
 * repeats that count for the first flips.
 *
 * <p>At T = 50 and an Eb/N0 of 1.5 dB, 71 of 6000 frames were lost with no flips first, 73 with a
 * sixth of T for them, and 114 with half. The frames that needed a list fell from 2731 to 1275 and
 * 864.
 *
 * @param slipAttempts the most that the slip stage has use for; 0 if it is off
 */
record AttemptBudget(Rescue rescue, int slipAttempts) {
  /** The most flips before the other stages. They spare half of the frames their list. */
  private static final int FIRST_FLIPS = 15;

  /** The first flips get at most T over this, which costs next to no frames. */
  private static final int FIRST_FLIPS_DIVISOR = 6;

  /** The same where no list follows, and the flips have to do its work. */
  private static final int FIRST_FLIPS_DIVISOR_WITHOUT_LIST = 2;

  /** The most flips on a level hypothesis: with its SC pass, eight attempts. */
  private static final int FLIPS_OF_A_HYPOTHESIS = 7;

  /** The candidates of the list at the default T. */
  private static final int USUAL_CANDIDATES = 64;

  /** Paths times frame length. It keeps long codes from taking four times their list's memory. */
  private static final int MOST_CONFIRMING_BYTES = 1 << 20;

  /** So many candidates are checked even in a frame that looks like noise. */
  private static final int LEAST_CANDIDATES_FOR_NOISE = 48;

  /** A code word that survives a list is mostly in its likeliest quarter. */
  private static final int PATHS_FOR_A_CANDIDATE = 4;

  /** The flips before anything else is tried. */
  int firstFlips(int budget) {
    int divisor = rescue.list() ? FIRST_FLIPS_DIVISOR : FIRST_FLIPS_DIVISOR_WITHOUT_LIST;
    return Math.min(FIRST_FLIPS, budget / divisor);
  }

  /** The flips after SC on a level hypothesis. */
  int flipsOfAHypothesis(int budget) {
    return Math.min(FLIPS_OF_A_HYPOTHESIS, firstFlips(budget));
  }

  /**
   * The candidates of the first list. It grows beyond the usual only once the slips have theirs.
   */
  int listCandidates(int left) {
    int beyondSlips =
        Math.min(ListEngine.MAX_PATHS, (left - slipAttempts) / PATHS_AT_ONCE * PATHS_AT_ONCE);
    return rescue.list() ? Math.min(left, Math.max(USUAL_CANDIDATES, beyondSlips)) : 0;
  }

  /**
   * A list's time grows with the square of its paths, so a long one is worth a short one first.
   * Before a list of the usual size, it must not take attempts that the slips have use for.
   */
  int candidatesOfShortList(int left) {
    int few = PATHS_AT_ONCE / PATHS_FOR_A_CANDIDATE;
    int candidates = listCandidates(left);
    boolean spare = candidates >= USUAL_CANDIDATES && left - candidates - few >= slipAttempts;
    return spare || paths(candidates) >= 2 * USUAL_CANDIDATES ? few : 0;
  }

  /**
   * The candidates of a second list: about half of what is left, so that the slips get the rest.
   */
  int secondListCandidates(int left) {
    return rescue.list()
        ? Math.min(ListEngine.MAX_PATHS, Math.min(left, Math.max(PATHS_AT_ONCE, left / 2)))
        : 0;
  }

  /** The paths of a list that looks for a second code word where a pulse has hidden many bits. */
  int confirmingPaths(int frameLength) {
    int fitting = MOST_CONFIRMING_BYTES / frameLength / PATHS_AT_ONCE * PATHS_AT_ONCE;
    return rescue.list() ? Math.min(ListEngine.MAX_PATHS, fitting) : 0;
  }

  /** The paths for so many candidates. A short list keeps spare paths, which cost no time. */
  static int paths(int candidates) {
    int wholePasses = (candidates + PATHS_AT_ONCE - 1) / PATHS_AT_ONCE * PATHS_AT_ONCE;
    return Math.min(wholePasses, PATHS_FOR_A_CANDIDATE * candidates);
  }

  /**
   * A frame that looks like noise gets three quarters. Half would lose a sixth more weak frames.
   */
  static int candidatesForNoise(int candidates) {
    return Math.max(Math.min(candidates, LEAST_CANDIDATES_FOR_NOISE), candidates - candidates / 4);
  }

  /**
   * The flips at the end. They begin by repeating the first ones, and a list has covered the next
   * few hundred, so they run only if more attempts than that are left.
   */
  int lastFlips(int budget, int left) {
    return left > (rescue.list() ? ListEngine.MAX_PATHS : firstFlips(budget)) ? left : 0;
  }
}
