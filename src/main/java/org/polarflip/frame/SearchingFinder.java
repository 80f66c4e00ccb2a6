package org.polarflip.frame;

import java.util.OptionalInt;
import org.polarflip.frame.FrameTester.Verdict;

/**
 * Finds back-to-back frames whose boundary is unknown, or slips.
 *
 * <p>Frames are cut at the present boundary as soon as they are whole, so nothing waits for the
 * search and a noisy but aligned stream loses nothing. Some of them are tested. While they fail,
 * other boundaries are tried on the values already in hand; when one is confirmed, the frames that
 * it would have given are cut from the history.
 *
 * <p>Each offset that is tried, a <em>trial</em>, uses up one unit of a credit. The credit grows
 * with the frames seen, and not with time. That bounds the cost on a stream that never decodes, and
 * a recording gives the same frames as the live run. The constants are round figures. They decide
 * which frames are found, so changing one changes how old recordings replay.
 */
final class SearchingFinder extends BackToBackFinder {
  /** A full credit pays for trying every offset so many times. */
  private static final int CREDIT_SWEEPS = 8;

  /** The trials that each frame adds to the credit, if it may hold a signal. */
  private static final int CREDIT_PER_FRAME = 8;

  /** The trials that a frame of noise adds. */
  private static final int CREDIT_PER_NOISE_FRAME = 2;

  /** The most values tested on the way to one frame, so that long codes do not stall the input. */
  private static final int VALUES_PER_STEP = 1 << 24;

  /** The frames that are kept to be cut anew. Long codes keep fewer, to fit the next bound. */
  private static final int HISTORY_FRAMES = 32;

  private static final int HISTORY_VALUES = 1 << 18;

  /** Every frame is tested at first; the stride grows by one for each so many good frames. */
  private static final int FRAMES_PER_STRIDE = 64;

  /** So many failures in a row start a search. The number grows where such runs prove harmless. */
  private static final int MIN_TOLERATED_FAILURES = 2;

  /** Failed frames just before the first pass that may still be good enough for flips. */
  private static final int DOUBTFUL_FRAMES = 2;

  private final SingleFrameTester frameTest;
  private final BoundarySearch search;
  private final int historyFrames;
  private final int fullCredit;
  private int credit;

  /** The trial at which the next sweep goes on. */
  private int cursor;

  private int failures;
  private int toleratedFailures = MIN_TOLERATED_FAILURES;

  /** The frames since the last one that was tested. */
  private int untested;

  private long goodFrames;

  /** The stream index at which the last frame that passed ends. */
  private long goodEnd;

  SearchingFinder(FrameTester tester) {
    super(tester.frameLength());
    this.frameTest = new SingleFrameTester(tester);
    this.search = new BoundarySearch(tester);
    this.historyFrames = Math.max(8, Math.min(HISTORY_FRAMES, HISTORY_VALUES / length));
    this.fullCredit = CREDIT_SWEEPS * Math.max(length, FrameTester.BATCH);
    this.credit = fullCredit;
  }

  @Override
  public void advance(StreamWindow window, FrameIntake intake) {
    while (next + length <= window.end()) {
      long stride = Math.min(historyFrames / 2, 1 + goodFrames / FRAMES_PER_STRIDE);
      if (++untested >= stride || failures > 0) {
        check(window, intake);
        untested = 0;
      }
      cut(window, intake);
    }
  }

  @Override
  public long keepFrom(StreamWindow window) {
    return Math.max(window.origin(), next - (long) historyFrames * length);
  }

  @Override
  public void resume(long index, long lostValues) {
    super.resume(index, lostValues);
    if (lostValues <= 0) {
      goodFrames = 0;
      toleratedFailures = MIN_TOLERATED_FAILURES;
    }
    failures = 0;
    goodEnd = index;
  }

  @Override
  public String kind() {
    return "search";
  }

  @Override
  public void save(Checkpoint state) {
    super.save(state);
    state.put("credit", credit).put("cursor", cursor).put("untested", untested);
    state.put("failures", failures).put("patience", toleratedFailures);
    state.put("good_frames", goodFrames).put("good_end", goodEnd);
  }

  @Override
  public void load(Checkpoint state, long from) {
    super.load(state, from);
    credit = state.count("credit", fullCredit);
    cursor = state.count("cursor", length);
    untested = state.count("untested", HISTORY_FRAMES);
    failures = state.count("failures", HISTORY_FRAMES);
    toleratedFailures = state.count("patience", HISTORY_FRAMES);
    goodFrames = state.index("good_frames", 0);
    goodEnd = Math.min(next, state.index("good_end", 0));
  }

  private void check(StreamWindow window, FrameIntake intake) {
    Verdict verdict = frameTest.at(window.values(), window.at(next));
    boolean noise = verdict == Verdict.NOISE;
    credit =
        Math.min(
            fullCredit, credit + untested * (noise ? CREDIT_PER_NOISE_FRAME : CREDIT_PER_FRAME));
    if (verdict == Verdict.PASS) {
      if (goodFrames > 0 && failures >= toleratedFailures) {
        // The boundary was right all along: this channel has runs of failures.
        toleratedFailures = Math.min(toleratedFailures + 1, historyFrames / 4);
      }
      goodFrames += untested;
      acceptBoundary();
      return;
    }
    failures = Math.min(failures + 1, HISTORY_FRAMES);
    if ((goodFrames == 0 || failures >= toleratedFailures) && next - length >= window.origin()) {
      // Noise may use only half of the credit. The rest is kept for a signal that follows it.
      sweep(window, noise ? credit - fullCredit / 2 : credit, intake);
    }
  }

  private void acceptBoundary() {
    goodEnd = next + length;
    failures = 0;
    cursor = 0;
  }

  private void sweep(StreamWindow window, int allowance, FrameIntake intake) {
    int others = length - 1;
    int trials = Math.min(Math.min(allowance, others), VALUES_PER_STEP / length);
    if (trials < Math.min(others, FrameTester.BATCH)) {
      return;
    }
    int here = window.at(next);
    OptionalInt found =
        search.sweep(
            window.values(),
            trials,
            trial -> here - distance((cursor + trial) % others),
            offset -> BoundarySearch.passes(history(window, offset)) >= search.passesNeeded());
    if (found.isPresent()) {
      moveBoundary(window, found.getAsInt(), intake);
    } else {
      credit -= trials;
      cursor = (cursor + trials) % others;
    }
  }

  /**
   * How many values before the boundary a trial starts. Slips are mostly small, so the order is 1
   * value lost, 1 gained, 2 lost and so on.
   */
  private int distance(int trial) {
    return trial % 2 == 0 ? trial / 2 + 1 : length - (trial + 1) / 2;
  }

  /** The verdicts on the frame at an offset and those before it, back to the last good one. */
  private Verdict[] history(StreamWindow window, int offset) {
    int oldest = window.at(Math.max(keepFrom(window), goodEnd - length / 2));
    int frames = offset < oldest ? 0 : (offset - oldest) / length + 1;
    return search.testSpaced(window.values(), offset, -length, frames);
  }

  /** Moves the boundary, and cuts the frames of the history that lie on the new one. */
  private void moveBoundary(StreamWindow window, int offset, FrameIntake intake) {
    Verdict[] verdicts = history(window, offset);
    int back = verdicts.length - 1;
    while (verdicts[back] != Verdict.PASS) {
      back--;
    }
    int doubtful = goodFrames == 0 ? Math.min(verdicts.length - 1, back + DOUBTFUL_FRAMES) : back;
    while (back < doubtful && verdicts[back + 1] == Verdict.FAIL) {
      back++;
    }
    long start = next + offset - window.at(next);
    next = start - (long) back * length;
    if (goodFrames == 0) {
      intake.notice("boundary", "found the frame boundary at value " + next + " of the stream");
    } else {
      intake.notice("slip", "the stream slipped; found the frame boundary again at value " + next);
    }
    while (next < start) {
      cut(window, intake);
    }
    goodFrames = 1;
    toleratedFailures = MIN_TOLERATED_FAILURES;
    credit = fullCredit;
    acceptBoundary();
  }
}
