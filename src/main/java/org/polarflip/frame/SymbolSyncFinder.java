package org.polarflip.frame;

import org.polarflip.frame.FrameTester.Verdict;
import org.polarflip.frame.SymbolSyncWord.Match;
import org.polarflip.signal.symbols.Modulation;

/**
 * Finds a frame of complex symbols at each {@link SymbolSyncWord}. The frame begins with its sync
 * word, which the carrier search takes as pilots. Indices count I and Q, so a symbol's is even.
 *
 * <p>Every position is searched, also inside frames, so that a burst that is cut short cannot hide
 * the next. A hit inside a frame is dropped if it is weaker than that frame's and could be chance,
 * or if that frame passes its CRC.
 */
final class SymbolSyncFinder implements FrameFinder {
  /** A frame may begin so many numbers before the last one ends, where the symbol clock slipped. */
  private static final int OVERLAP = 4;

  private final SymbolSyncWord syncWord;
  private final SymbolCorrelator correlator;
  private final SingleFrameTester test;
  private final boolean testIsTrusted;
  private final int length;

  /**
   * The symbols over which a word also matches its own shifted copies, as far as a frame has them.
   */
  private final int sidelobes;

  private final MissedFrames missed;
  private final int[] candidates = new int[SymbolCorrelator.BLOCK];
  private final Match match = new Match();
  private final Match otherMatch = new Match();
  private final FrameScratch scratch = new FrameScratch();

  /** The first position not yet searched. */
  private long next;

  /** Of the last frame: where it ends, its match's score, and whether it is known to be true. */
  private long lastEnd;

  private float lastScore;
  private boolean lastIsProven;

  /** Whether the last frame is still in {@link #scratch}, and there was no reason to test it. */
  private boolean lastIsUntested;

  private boolean mirrorReported;

  /** For a tester whose frames begin with the sync word. */
  SymbolSyncFinder(SymbolSyncWord syncWord, FrameTester tester) {
    this.syncWord = syncWord;
    correlator = new SymbolCorrelator(syncWord);
    test = new SingleFrameTester(tester);
    testIsTrusted = tester.checkBits() >= SyncFinder.TRUSTED_CHECK_BITS;
    length = tester.frameLength();
    sidelobes = Math.min(syncWord.length, length / 2 - syncWord.length);
    missed = new MissedFrames(length / 2);
  }

  @Override
  public void advance(StreamWindow window, FrameIntake intake) {
    while (next + length <= window.end()) {
      long whole = (window.end() - length - next) / 2 + 1;
      int count = (int) Math.min(SymbolCorrelator.BLOCK - sidelobes, whole);
      int found =
          correlator.candidates(window.values(), window.at(next), count + sidelobes, candidates);
      for (int i = 0; i < found && candidates[i] < count; i++) {
        long position = next + 2L * candidates[i];
        if (isHit(window, position) && !isSidelobe(window, i, found)) {
          cut(window, position, intake);
        }
      }
      next += 2L * count;
    }
  }

  /** Whether a frame may begin here; if so, {@link #match} says how. */
  private boolean isHit(StreamWindow window, long position) {
    double score = syncWord.match(window.values(), window.at(position), match).score;
    if (score < syncWord.threshold() || position + OVERLAP >= lastEnd) {
      return score >= syncWord.threshold();
    }
    boolean pastSidelobes = position - (lastEnd - length) > 2L * sidelobes;
    return pastSidelobes && (score > lastScore || syncWord.isSure(score)) && !isLastProven();
  }

  /** Whether a better match follows a candidate closely. */
  private boolean isSidelobe(StreamWindow window, int candidate, int found) {
    for (int i = candidate + 1;
        i < found && candidates[i] <= candidates[candidate] + sidelobes;
        i++) {
      int at = window.at(next) + 2 * candidates[i];
      if (syncWord.match(window.values(), at, otherMatch).score > match.score) {
        return true;
      }
    }
    return false;
  }

  private boolean isLastProven() {
    if (lastIsUntested) {
      lastIsUntested = false;
      lastIsProven = testIsTrusted && test.at(scratch.frame().values(), 0) == Verdict.PASS;
    }
    return lastIsProven;
  }

  private void cut(StreamWindow window, long position, FrameIntake intake) {
    SoftFrame frame = scratch.blank(length);
    System.arraycopy(window.values(), window.at(position), frame.values(), 0, length);
    double radians = lockedRotation();
    if (match.mirrored || radians != 0) {
      undo(frame.values(), radians);
    }
    lastEnd = position + length;
    lastScore = (float) match.score;
    lastIsUntested = true;
    if (match.mirrored && !mirrorReported && isLastProven()) {
      mirrorReported = true;
      intake.notice("mirrored", "frames come with a mirrored spectrum, which is undone");
    }
    missed.found(position / 2, intake);
    int degrees = Math.floorMod(Math.round(Math.toDegrees(radians)), 360);
    window.lend(frame.rotationDegrees(degrees), position, intake);
  }

  /**
   * A carrier loop locks to any rotation that gives the same points. A search needs none undone.
   */
  private double lockedRotation() {
    Modulation modulation = syncWord.modulation;
    double sector = 2 * Math.PI / modulation.constellation().symmetry();
    return modulation.searchesCarrier()
        ? 0
        : sector * Math.rint(StrictMath.atan2(match.im, match.re) / sector);
  }

  private void undo(float[] symbols, double radians) {
    double cos = StrictMath.cos(radians);
    double sin = StrictMath.sin(radians);
    for (int i = 0; i < length; i += 2) {
      double x = symbols[i];
      double y = match.mirrored ? -symbols[i + 1] : symbols[i + 1];
      symbols[i] = (float) (x * cos + y * sin);
      symbols[i + 1] = (float) (y * cos - x * sin);
    }
  }

  @Override
  public long keepFrom(StreamWindow window) {
    return next;
  }

  @Override
  public void resume(long index, long lostValues) {
    next = index;
    lastEnd = index;
    lastIsUntested = false;
    missed.reset();
  }

  @Override
  public int unfinished(StreamWindow window) {
    int lead = 2 * syncWord.modulation.leadSymbols();
    for (long position = next; position + lead < window.end(); position += 2) {
      if (isHit(window, position)) {
        return (int) (window.end() - position - lead);
      }
    }
    return 0;
  }

  @Override
  public String kind() {
    return "symbol-word";
  }

  @Override
  public void save(Checkpoint state) {
    // Testing the last frame early changes no later verdict, and spares saving its symbols.
    state.put("next", next).put("last_end", lastEnd).put("last_proven", isLastProven() ? 1 : 0);
    state.put("last_score", Float.floatToIntBits(lastScore));
  }

  @Override
  public void load(Checkpoint state, long from) {
    next = state.index("next", from);
    lastEnd = state.index("last_end", 0);
    lastIsProven = state.count("last_proven", 1) == 1;
    lastScore = Float.intBitsToFloat(state.count("last_score", Integer.MAX_VALUE));
  }
}
