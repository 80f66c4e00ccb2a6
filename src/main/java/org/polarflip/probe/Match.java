package org.polarflip.probe;

import java.util.List;

/**
 * How a guess did on some frames.
 *
 * @param signs for each frame: 1 if it passed with positive for 0, -1 if with positive for 1, or 0
 * @param misfit the share of the passing frames' magnitudes that disagrees with the decoded words
 */
public record Match(Guess guess, List<Integer> signs, Passes passes, double misfit) {
  /** Whether so many frames pass that no other guess needs trying. */
  public boolean nearlyAll() {
    return 10 * passes.count() >= 9 * signs.size();
  }

  /** The frames that passed with a sign. */
  public long withSign(int sign) {
    return signs.stream().filter(s -> s == sign).count();
  }
}
