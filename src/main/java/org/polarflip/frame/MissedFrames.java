package org.polarflip.frame;

/**
 * Counts the frames whose sync word was missed, from the starts of those that were found. Frames at
 * a steady spacing lie on a grid, and each empty place between two of them is a missed frame.
 *
 * <p>The silence between two bursts may fit the grid by chance. So empty places are reported only
 * if nearly all frames have been on this one grid, or if it has outlasted several holes. The
 * constants are round figures, which {@code MissedFramesTest} checks on random bursts.
 */
final class MissedFrames {
  /** So many equal distances in a row make a grid. */
  private static final int EQUAL_DISTANCES = 3;

  /** Distances count as equal if they differ by no more, as when the symbol clock slips. */
  private static final int MAX_JITTER = 2;

  /** The starts that are kept. If none of them is on the grid, it has ended. */
  private static final int KEPT_STARTS = 16;

  private static final int CONVINCING_HOLES = 3;
  private static final int CONVINCING_FRAMES_PER_STRAY = 4;

  private final int frameLength;

  /** The latest starts, the oldest first. */
  private final long[] starts = new long[KEPT_STARTS];

  private int kept;

  /** How many of the latest starts lie after the last one on the grid. */
  private int strays;

  private long framesFound;

  /** The grid's mean spacing; 0 while there is no grid. */
  private double spacing;

  /** The furthest that a frame was from its place, which is how far one may be after a hole. */
  private long jitter;

  private long firstStart;
  private long lastStart;
  private long places;
  private long framesOnGrid;
  private long holes;
  private long unreported;
  private long reportedUpTo = Long.MIN_VALUE;

  /** For frames of this length, in the unit of their starts: soft values or symbols. */
  MissedFrames(int frameLength) {
    this.frameLength = frameLength;
  }

  /** Takes the start of each frame in turn, and tells the intake of frames missed before it. */
  void found(long start, FrameIntake intake) {
    framesFound++;
    if (kept == KEPT_STARTS) {
      System.arraycopy(starts, 1, starts, 0, --kept);
    }
    starts[kept++] = start;
    if (spacing > 0 && placesIn(start - lastStart) > 0) {
      extendGrid(start, straysThatFitBefore(start));
      strays = 0;
    } else if (++strays == KEPT_STARTS) {
      strays--;
      spacing = 0;
      unreported = 0;
    }
    // If many frames are missed, the first grid may have held only every other place.
    double latest = latestEvenSpacing();
    if (latest > 0 && (strays > EQUAL_DISTANCES || latest < spacing - MAX_JITTER)) {
      beginGrid(latest);
    }
    boolean convincing =
        holes >= CONVINCING_HOLES
            || framesOnGrid >= CONVINCING_FRAMES_PER_STRAY * (framesFound - framesOnGrid);
    if (unreported > 0 && convincing) {
      intake.syncMissed(unreported);
      unreported = 0;
      reportedUpTo = lastStart;
    }
  }

  /** The stream broke. What was lost with it was never searched, and so was not missed. */
  void reset() {
    spacing = 0;
    kept = 0;
    strays = 0;
    reportedUpTo = Long.MIN_VALUE;
    framesFound = 0;
    unreported = 0;
  }

  /** How many spacings make this distance; 0 if no whole number does. */
  private long placesIn(long distance) {
    long count = Math.round(distance / spacing);
    return errorOf(distance, count) <= (count == 1 ? MAX_JITTER : jitter) ? count : 0;
  }

  private long errorOf(long distance, long count) {
    return (long) Math.ceil(Math.abs(distance - count * spacing));
  }

  /** Strays that overlap no other frame may be true frames, and then their places are not empty. */
  private int straysThatFitBefore(long start) {
    int count = 0;
    long free = lastStart + frameLength;
    for (int i = kept - 1 - strays; i < kept - 1; i++) {
      if (starts[i] >= free && starts[i] + frameLength <= start) {
        free = starts[i] + frameLength;
        count++;
      }
    }
    return count;
  }

  private void extendGrid(long start, int framesBetween) {
    long distance = start - lastStart;
    long count = Math.round(distance / spacing);
    jitter = Math.min(MAX_JITTER, Math.max(jitter, errorOf(distance, count)));
    holes += count > 1 && framesBetween == 0 ? 1 : 0;
    unreported += Math.max(0, count - 1 - framesBetween);
    places += count;
    framesOnGrid++;
    lastStart = start;
    spacing = (double) (lastStart - firstStart) / (double) places;
  }

  /** The distance between the latest starts if it is the same each time, or else 0. */
  private double latestEvenSpacing() {
    if (kept <= EQUAL_DISTANCES) {
      return 0;
    }
    long least = Long.MAX_VALUE;
    long most = 0;
    for (int i = kept - EQUAL_DISTANCES; i < kept; i++) {
      least = Math.min(least, starts[i] - starts[i - 1]);
      most = Math.max(most, starts[i] - starts[i - 1]);
    }
    // Hits that overlap each other are no frames, however regular they are.
    boolean even = most >= frameLength && least > MAX_JITTER && most - least <= MAX_JITTER;
    return even
        ? (double) (starts[kept - 1] - starts[kept - 1 - EQUAL_DISTANCES]) / EQUAL_DISTANCES
        : 0;
  }

  /** Lays a grid through the latest starts, and as far back as the earlier ones fit it. */
  private void beginGrid(double latestSpacing) {
    int first = kept - 1 - EQUAL_DISTANCES;
    spacing = latestSpacing;
    jitter = 0;
    while (first > 0
        && starts[first - 1] >= reportedUpTo
        && placesIn(starts[first] - starts[first - 1]) > 0) {
      first--;
    }
    firstStart = starts[first];
    lastStart = firstStart;
    places = 0;
    framesOnGrid = 1;
    holes = 0;
    unreported = 0;
    for (int i = first + 1; i < kept; i++) {
      extendGrid(starts[i], 0);
    }
    strays = 0;
  }
}
