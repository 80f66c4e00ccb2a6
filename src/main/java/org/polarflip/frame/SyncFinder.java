package org.polarflip.frame;

import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.FrameTester.Verdict;
import org.polarflip.frame.SyncWord.Match;

/**
 * Finds a frame after each sync word. Every position is searched, also inside frames, and a
 * position is judged only once its frame is whole.
 *
 * <p>A hit is dropped only on evidence: it lies inside a frame that passes its CRC, or it is weak
 * enough for chance and noise follows it. So a false hit cannot swallow the true frame behind it.
 */
final class SyncFinder implements FrameFinder {
  /**
   * A sync word also correlates at so many positions on each side, above all on QPSK. A slip can
   * shift it as far.
   */
  private static final int NEIGHBOURS = 2;

  /**
   * A frame that passes is taken as true only with so many check bits. With fewer, a false hit
   * would pass too often to be trusted over a later one. A round figure.
   */
  static final int TRUSTED_CHECK_BITS = 8;

  private final SyncWord syncWord;
  private final FrameTester tester;
  private final SingleFrameTester test;
  private final Correlator correlator;
  private final MissedFrames missed;
  private final int length;

  /** The values from the start of a sync word to the start of its frame. */
  private final int frameStartsAfter;

  private final int[] candidates = new int[Correlator.BLOCK];
  private final Match match = new Match();
  private final Match otherMatch = new Match();
  private final FrameScratch scratch = new FrameScratch();

  /** The first position not yet searched. */
  private long next;

  /** The end of the last frame that is known to be true. */
  private long provenEnd;

  /** The last frame, for as long as there has been no reason to test it. */
  private float @Nullable [] untested;

  private long lastEnd = -1;
  private boolean mirrorReported;

  SyncFinder(SyncWord syncWord, int skip, FrameTester tester) {
    this.syncWord = syncWord;
    this.tester = tester;
    this.test = new SingleFrameTester(tester);
    this.correlator = new Correlator(syncWord);
    this.length = tester.frameLength();
    this.missed = new MissedFrames(length);
    this.frameStartsAfter = syncWord.bits() + skip;
    if (syncWord.qpsk() && (length % 2 != 0 || skip % 2 != 0)) {
      throw new BadInputException(
          "a frame of %d values, %d after its sync word, fills no whole QPSK symbols; both must be even"
              .formatted(length, skip));
    }
  }

  @Override
  public void advance(StreamWindow window, FrameIntake intake) {
    long limit = window.end() - frameStartsAfter - length + 1;
    while (next < limit) {
      int count = (int) Math.min(Correlator.BLOCK, limit - next);
      int found = correlator.candidates(window.values(), window.at(next), count, candidates);
      for (int i = 0; i < found; i++) {
        judge(window, next + candidates[i], intake);
      }
      next += count;
    }
  }

  private void judge(StreamWindow window, long position, FrameIntake intake) {
    if (position + NEIGHBOURS < provenEnd) {
      return;
    }
    syncWord.match(window.values(), window.at(position), match);
    if (match.score < syncWord.threshold()
        || hasBetterNeighbour(window, position, match.score)
        || liesInTrueFrame(position)) {
      return;
    }
    long start = position + frameStartsAfter;
    // The previous frame has been tested if that was needed, so its buffer can be reused.
    SoftFrame frame = scratch.blank(length);
    float[] values = frame.values();
    System.arraycopy(window.values(), window.at(start), values, 0, length);
    undoRotation(values, match.degrees);
    if (match.mirrored) {
      exchangeParts(values);
      reportMirror(values, intake);
    }
    // A weak match is trusted right behind a frame, where noise is unlikely to put one.
    if (syncWord.isSure(match.score) || position == lastEnd) {
      untested = values;
    } else if (test(values, start + length) == Verdict.NOISE) {
      return;
    }
    lastEnd = start + length;
    missed.found(start, intake);
    window.lend(frame.rotationDegrees(match.degrees), start, intake);
  }

  private void reportMirror(float[] frame, FrameIntake intake) {
    if (!mirrorReported && test.at(frame, 0) == Verdict.PASS) {
      mirrorReported = true;
      intake.notice("mirrored", "frames come with I and Q exchanged, which is undone");
    }
  }

  private boolean hasBetterNeighbour(StreamWindow window, long position, double score) {
    long from = Math.max(window.origin(), position - NEIGHBOURS);
    long to = position + Math.min(NEIGHBOURS, length);
    for (long other = from; other <= to; other++) {
      if (other != position
          && syncWord.match(window.values(), window.at(other), otherMatch).score > score) {
        return true;
      }
    }
    return false;
  }

  private boolean liesInTrueFrame(long position) {
    if (untested != null && position + NEIGHBOURS < lastEnd) {
      test(untested, lastEnd);
    }
    untested = null;
    return position + NEIGHBOURS < provenEnd;
  }

  private Verdict test(float[] frame, long end) {
    Verdict verdict = test.at(frame, 0);
    if (verdict == Verdict.PASS && tester.checkBits() >= TRUSTED_CHECK_BITS) {
      provenEnd = end;
    }
    return verdict;
  }

  private static void exchangeParts(float[] values) {
    for (int i = 0; i < values.length; i += 2) {
      float inPhase = values[i];
      values[i] = values[i + 1];
      values[i + 1] = inPhase;
    }
  }

  private static void undoRotation(float[] values, int degrees) {
    if (degrees == 180) {
      for (int i = 0; i < values.length; i++) {
        values[i] = -values[i];
      }
    } else if (degrees != 0) {
      float sign = degrees == 90 ? 1 : -1;
      for (int i = 0; i < values.length; i += 2) {
        float inPhase = values[i];
        values[i] = sign * values[i + 1];
        values[i + 1] = -sign * inPhase;
      }
    }
  }

  @Override
  public long keepFrom(StreamWindow window) {
    return next - NEIGHBOURS;
  }

  @Override
  public void resume(long index, long lostValues) {
    next = index;
    provenEnd = index;
    lastEnd = -1;
    untested = null;
    missed.reset();
  }

  @Override
  public int unfinished(StreamWindow window) {
    for (long position = next; position + frameStartsAfter < window.end(); position++) {
      double score = syncWord.match(window.values(), window.at(position), otherMatch).score;
      if (score >= syncWord.threshold() && !liesInTrueFrame(position)) {
        return (int) (window.end() - position - frameStartsAfter);
      }
    }
    return 0;
  }

  @Override
  public String kind() {
    return "word";
  }

  @Override
  public void save(Checkpoint state) {
    // Testing the last frame early changes no later verdict, and spares saving its values.
    if (untested != null) {
      test(untested, lastEnd);
      untested = null;
    }
    state.put("next", next).put("proven_end", provenEnd).put("last_end", lastEnd);
  }

  @Override
  public void load(Checkpoint state, long from) {
    next = state.index("next", from);
    provenEnd = state.index("proven_end", 0);
    lastEnd = state.index("last_end", -1);
  }
}
