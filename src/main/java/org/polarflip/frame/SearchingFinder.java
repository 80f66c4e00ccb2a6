package org.polarflip.frame;

import java.util.OptionalInt;
import org.polarflip.frame.FrameTester.Verdict;

/**
 * Back-to-back frames whose boundary is unknown, or slips.
 *
 * <p>Frames are cut at the present boundary as soon as they are whole, so nothing waits for the
 * search and a noisy but aligned stream loses nothing. Some of them are tested. While they fail,
 * other boundaries are tried on the values already in hand; when one is confirmed, the frames that
 * it would have given are cut from the history.
 *
 * <p>Trials are paid from a credit that grows with the frames seen, not with time. That bounds the
 * cost on a stream that never decodes, and a recording gives the same frames as the live run.
 */
final class SearchingFinder extends BackToBackFinder {
  private static final int CREDIT_SWEEPS = 8;
  private static final int CREDIT_PER_FRAME = 8;
  private static final int CREDIT_PER_NOISE_FRAME = 2;

  /** The most values tested on the way to one frame, so that long codes do not stall the input. */
  private static final int VALUES_PER_STEP = 1 << 24;

  private static final int HISTORY_FRAMES = 32;
  private static final int HISTORY_VALUES = 1 << 18;

  /** Every frame is tested at first; the stride grows by one for each so many good frames. */
  private static final int FRAMES_PER_STRIDE = 64;

  private static final int MIN_PATIENCE = 2;

  /** Failed frames just before the first pass that may still be good enough for flips. */
  private static final int DOUBTFUL_FRAMES = 2;

  private final SingleFrameTester test;
  private final BoundarySearch search;
  private final int historyFrames;
  private final int fullCredit;
  private int credit;
  private int cursor;
  private int failures;
  private int patience = MIN_PATIENCE;
  private int untested;
  private long goodFrames;
  private long goodEnd;

  SearchingFinder(FrameTester tester) {
    super(tester.frameLength());
    this.test = new SingleFrameTester(tester);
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
      patience = MIN_PATIENCE;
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
    state.put("failures", failures).put("patience", patience);
    state.put("good_frames", goodFrames).put("good_end", goodEnd);
  }

  @Override
  public void load(Checkpoint state, long from) {
    super.load(state, from);
    credit = state.count("credit", fullCredit);
    cursor = state.count("cursor", length);
    untested = state.count("untested", HISTORY_FRAMES);
    failures = state.count("failures", HISTORY_FRAMES);
    patience = state.count("patience", HISTORY_FRAMES);
    goodFrames = state.index("good_frames", 0);
    goodEnd = Math.min(next, state.index("good_end", 0));
  }

  private void check(StreamWindow window, FrameIntake intake) {
    Verdict verdict = test.at(window.values(), window.at(next));
    boolean noise = verdict == Verdict.NOISE;
    credit =
        Math.min(
            fullCredit, credit + untested * (noise ? CREDIT_PER_NOISE_FRAME : CREDIT_PER_FRAME));
    if (verdict == Verdict.PASS) {
      if (goodFrames > 0 && failures >= patience) {
        // The boundary was right all along: this channel has runs of failures.
        patience = Math.min(patience + 1, historyFrames / 4);
      }
      goodFrames += untested;
      settle();
      return;
    }
    failures = Math.min(failures + 1, HISTORY_FRAMES);
    if ((goodFrames == 0 || failures >= patience) && next - length >= window.origin()) {
      // Noise may not spend the half that is kept for the signal that follows it.
      sweep(window, noise ? credit - fullCredit / 2 : credit, intake);
    }
  }

  private void settle() {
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
      move(window, found.getAsInt(), intake);
    } else {
      credit -= trials;
      cursor = (cursor + trials) % others;
    }
  }

  /** How far back a trial starts: slips are small, so 1 lost, 1 gained, 2 lost and so on. */
  private int distance(int trial) {
    return trial % 2 == 0 ? trial / 2 + 1 : length - (trial + 1) / 2;
  }

  /** The verdicts on the frame at an offset and those before it, back to the last good one. */
  private Verdict[] history(StreamWindow window, int offset) {
    int oldest = window.at(Math.max(keepFrom(window), goodEnd - length / 2));
    int frames = offset < oldest ? 0 : (offset - oldest) / length + 1;
    return search.along(window.values(), offset, -length, frames);
  }

  private void move(StreamWindow window, int offset, FrameIntake intake) {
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
    patience = MIN_PATIENCE;
    credit = fullCredit;
    settle();
  }
}
