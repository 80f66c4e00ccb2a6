package org.polarflip.decode;

import java.util.Arrays;
import org.polarflip.Internal;

/** A {@link PassTimer} for each length of list, which finds the longest that ends in time. */
@Internal
public final class ListTimer {
  /** So many paths take one pass on common vectors, and fewer save no time. */
  public static final int PATHS_AT_ONCE = 32;

  private final PassTimer[] timers = new PassTimer[ListEngine.MAX_PATHS / PATHS_AT_ONCE];
  private int running;

  public ListTimer() {
    Arrays.setAll(timers, index -> new PassTimer());
  }

  /** Returns the paths of the list that may start now: those wanted, fewer, or 0. */
  public int tryStart(Supervisor supervisor, int wantedPaths) {
    for (int paths = wantedPaths; ; paths = Math.max(PATHS_AT_ONCE, paths / 2)) {
      running = (paths - 1) / PATHS_AT_ONCE;
      if (timers[running].tryStart(supervisor)) {
        return paths;
      }
      if (paths <= PATHS_AT_ONCE) {
        return 0;
      }
    }
  }

  /** Ends the measurement of the list that has given this job its result. */
  public void stop(Supervisor supervisor, Job pass) {
    if (pass.status() == Status.DEADLINE) {
      timers[running].stopUnfinished(supervisor);
    } else {
      timers[running].stop(supervisor);
    }
  }
}
