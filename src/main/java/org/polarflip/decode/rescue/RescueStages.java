package org.polarflip.decode.rescue;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListTimer;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.FrameShape;

/**
 * What follows the first flips, in order: the level readings for which a frame gives cause, a list
 * on its best reading, slips, and more flips. The passes of a batch run together, but count as if
 * each had waited for the one before. A frame that is denied a pass, by the supervisor or for lack
 * of time, ends as {@link Status#DEADLINE}. Not thread-safe.
 */
final class RescueStages {
  /** Fewer values tell nothing of their channel. */
  private static final int SHORTEST_READ_FRAME = 64;

  private final int length;
  private final boolean readsLevels;
  private final LevelHypotheses levels;
  private final FrameShape shape;
  private final @Nullable SlipHypotheses slips;
  private final AttemptBudget shares;
  private final int longestList;
  private final PassBatch batch;
  private final PassTimer levelSearchTimer = new PassTimer();
  private final PassTimer levelPassTimer = new PassTimer();
  private final PassTimer slipTimer = new PassTimer();
  private final ListTimer listTimer = new ListTimer();

  /** Holds the best reading of the frame that is being searched. */
  private final Job bestReading = new Job();

  RescueStages(Scheme scheme, DecoderSettings settings, FrameShape shape, PassBatch batch) {
    this.shape = shape;
    length = scheme.frameLength();
    boolean readable = length >= SHORTEST_READ_FRAME;
    readsLevels = readable && settings.rescue().level();
    levels = new LevelHypotheses(length);
    slips = readable && settings.rescue().slip() ? new SlipHypotheses(scheme, settings) : null;
    shares = new AttemptBudget(settings.rescue(), slips == null ? 0 : slips.most());
    int usualList = AttemptBudget.paths(shares.listWords(settings.attempts()));
    longestList = readsLevels ? Math.max(usualList, shares.confirmingPaths(length)) : usualList;
    this.batch = batch;
  }

  AttemptBudget shares() {
    return shares;
  }

  /** Tries the level readings of many frames, and reports those that this closes. */
  void readLevels(OpenFrame[] frames, int count, Supervisor supervisor) {
    batch.clear();
    for (int i = 0; readsLevels && i < count; i++) {
      OpenFrame frame = frames[i];
      if (frame.left() > 0
          && supervisor.mayContinue(frame.job())
          && levelSearchTimer.tryStart(supervisor)) {
        addLevelReadings(frame);
        levelSearchTimer.stop(supervisor);
      } else if (frame.left() > 0 && !isPlainNoise(frame)) {
        frame.runOutOfTime();
        supervisor.finished(frame.job());
      }
      if (batch.room() < LevelHypotheses.MOST || i == count - 1) {
        runLevelReadings(supervisor);
      }
    }
  }

  private void addLevelReadings(OpenFrame frame) {
    int count = levels.read(frame.job());
    frame.misread = levels.convincing();
    frame.addReadings(count);
    int each = 1 + shares.flipsOfAReading(frame.budget());
    // A reading that does not convince must not take the attempts of a short list.
    int left = frame.misread ? frame.left() : frame.left() - shares.listWords(frame.left());
    for (int i = 0; i < count && i * each < left; i++) {
      int flips = Math.min(each, left - i * each) - 1;
      float[] input = batch.add(frame, Phase.FIRST_FLIPS, flips, frame.spent() + i * each + 1);
      System.arraycopy(levels.reading(i), 0, input, 0, length);
    }
  }

  private void runLevelReadings(Supervisor supervisor) {
    boolean inTime = batch.size() > 0 && levelPassTimer.tryStart(supervisor);
    if (inTime) {
      batch.run();
      levelPassTimer.stop(supervisor);
    }
    for (int i = 0; i < batch.size(); i++) {
      OpenFrame frame = batch.frame(i);
      if (frame.closed()) {
        continue;
      }
      if (inTime) {
        takeLevelReading(frame, batch.job(i));
      } else {
        frame.runOutOfTime();
      }
      if (frame.closed()) {
        supervisor.finished(frame.job());
      }
    }
    batch.clear();
  }

  private static void takeLevelReading(OpenFrame frame, Job pass) {
    if (frame.misread
        && frame.job().status() == Status.NO_SIGNAL
        && pass.status() == Status.CRC_FAILED) {
      // It was the disturbance that looked like noise.
      frame.job().result().finish(Status.CRC_FAILED, frame.spent());
    }
    frame.take(pass, 1 + pass.extraAttempts(), RescuedBy.LEVEL);
  }

  private boolean isPlainNoise(OpenFrame frame) {
    return frame.job().status() == Status.NO_SIGNAL && shape.isPlainNoise(frame.job());
  }

  /** Spends the rest of a frame's budget, or a part of it if the frame looks like noise. */
  void searchDeeper(OpenFrame frame, Supervisor supervisor) {
    if (frame.left() > 0 && frame.job().status() == Status.NO_SIGNAL) {
      checkNoise(frame, supervisor);
    } else if (frame.left() > 0) {
      searchSignal(frame, supervisor);
    }
    frame.closeIfLikelyRight();
    batch.clear();
  }

  private void searchSignal(OpenFrame frame, Supervisor supervisor) {
    Job best = frame.job();
    if (frame.misread) {
      if (!mayStart(frame, levelSearchTimer, supervisor)) {
        return;
      }
      levels.read(frame.job());
      levelSearchTimer.stop(supervisor);
      best = bestReading.input(levels.reading(0), 0);
    }
    if (frame.misread) {
      listsOnReading(frame, best, supervisor);
    } else {
      lists(frame, best, RescuedBy.LIST, supervisor);
    }
    if (slips != null && frame.left() > 0) {
      undoSlips(slips, frame, best, supervisor);
    }
    frame.closeIfLikelyRight();
    int flips = shares.lastFlips(frame.budget(), frame.left());
    if (flips > 0 && mayStartFlips(frame, supervisor)) {
      Job pass = lonePass(frame, best, flips);
      batch.run();
      frame.take(pass, pass.extraAttempts(), frame.misread ? RescuedBy.LEVEL : RescuedBy.FLIP);
    }
  }

  private void lists(OpenFrame frame, Job source, RescuedBy stage, Supervisor supervisor) {
    int words = shares.listWords(frame.left());
    int paths = AttemptBudget.paths(words);
    int before = AttemptBudget.wordsBefore(paths);
    list(frame, source, AttemptBudget.paths(before), before, stage, supervisor);
    list(frame, source, paths, Math.min(words, frame.left()), stage, supervisor);
  }

  /** The operator has more use for the news of interference than for that of a list. */
  private void listsOnReading(OpenFrame frame, Job reading, Supervisor supervisor) {
    int paths = AttemptBudget.paths(shares.listWords(frame.left()));
    if (!frame.hasCandidate()) {
      lists(frame, reading, RescuedBy.LEVEL, supervisor);
    }
    if (frame.hasCandidate()) {
      confirm(frame, reading, supervisor);
    } else {
      int words = shares.secondListWords(frame.left());
      list(frame, frame.job(), paths, words, RescuedBy.LIST, supervisor);
    }
  }

  /** A doubtful payload must come out of a long list too, with no other close behind it. */
  private void confirm(OpenFrame frame, Job reading, Supervisor supervisor) {
    int words = shares.listWords(frame.left());
    Job pass = list(frame, reading, longestList, words, RescuedBy.LEVEL, supervisor);
    if (pass != null && pass.status() == Status.CRC_FAILED) {
      frame.withdraw(RescuedBy.LEVEL);
    }
    frame.closeIfBeyondDoubt();
  }

  /** The most paths of any list. */
  int longestList() {
    return longestList;
  }

  /**
   * Noise that is not plain may be a weak or uneven signal. It gets a list with all its paths, of
   * which only the likeliest are tried.
   */
  private void checkNoise(OpenFrame frame, Supervisor supervisor) {
    if (isPlainNoise(frame)) {
      return;
    }
    int words = shares.listWords(frame.left());
    if (words > 0) {
      int paths = AttemptBudget.paths(words);
      Job pass = runList(frame, frame.job(), paths, AttemptBudget.wordsForNoise(words), supervisor);
      if (pass != null) {
        takeUnlessFailed(frame, pass, RescuedBy.LIST);
        endIfShortened(frame, pass, paths);
      }
    } else if (mayStartFlips(frame, supervisor)) {
      Job pass = lonePass(frame, frame.job(), frame.left());
      batch.run();
      takeUnlessFailed(frame, pass, RescuedBy.FLIP);
    }
  }

  /** Noise in which a pass has found nothing stays noise. */
  private static void takeUnlessFailed(OpenFrame frame, Job pass, RescuedBy stage) {
    if (pass.status() == Status.OK || pass.status() == Status.DEADLINE) {
      frame.take(pass, pass.extraAttempts(), stage);
    } else {
      frame.spend(pass.extraAttempts());
    }
  }

  /** Returns the pass, or null if the frame got none. */
  private @Nullable Job list(
      OpenFrame frame, Job source, int paths, int words, RescuedBy stage, Supervisor supervisor) {
    Job pass = words > 0 ? runList(frame, source, paths, words, supervisor) : null;
    if (pass != null) {
      frame.take(pass, pass.extraAttempts(), stage);
      endIfShortened(frame, pass, paths);
    }
    return pass;
  }

  /** Runs a list of so many paths, or of fewer if time is short. Null if the frame gets none. */
  private @Nullable Job runList(
      OpenFrame frame, Job source, int paths, int words, Supervisor supervisor) {
    if (!mayStart(frame, supervisor)) {
      return null;
    }
    int pathsInTime = listTimer.tryStart(supervisor, paths);
    if (pathsInTime == 0) {
      frame.runOutOfTime();
      return null;
    }
    Job pass = lonePass(frame, source, words);
    pass.request().askForList(pathsInTime, words);
    batch.run();
    listTimer.stop(supervisor, pass);
    return pass;
  }

  /** The whole list might have decoded what a shorter one has not. */
  private static void endIfShortened(OpenFrame frame, Job pass, int wantedPaths) {
    if (!frame.closed() && pass.request().listPaths() < wantedPaths) {
      frame.runOutOfTime();
    }
  }

  /** Every reading runs, even after one has passed: two words may explain a slip equally well. */
  private void undoSlips(
      SlipHypotheses search, OpenFrame frame, Job source, Supervisor supervisor) {
    int count = search.begin(source, frame.left(), shape.isStrong(source));
    int before = frame.spent();
    frame.addReadings(count);
    for (int first = 0; first < count; first += batch.size()) {
      if (!mayStart(frame, slipTimer, supervisor)) {
        return;
      }
      batch.clear();
      for (int number = first; number < count && batch.room() > 0; number++) {
        search.read(
            number, batch.add(frame, Phase.DEEP_SEARCH, 0, frame.spent() + batch.size() + 1));
      }
      batch.run();
      frame.spend(batch.size());
      for (int i = 0; i < batch.size(); i++) {
        if (batch.job(i).status() == Status.OK) {
          search.offer(first + i, batch.job(i), frame, before + count);
        }
      }
      if (first == 0) {
        // The last batch may be shorter, and would tell too little.
        slipTimer.stop(supervisor);
      }
    }
  }

  /** A batch of one pass, which reads the source's input where it lies. */
  private Job lonePass(OpenFrame frame, Job source, int attempts) {
    batch.clear();
    batch.add(frame, Phase.DEEP_SEARCH, attempts, frame.spent());
    return batch.job(0).inputOf(source);
  }

  /** The engine times its flips itself, but not the SC pass before them. A slip's is as long. */
  private boolean mayStartFlips(OpenFrame frame, Supervisor supervisor) {
    return mayStart(frame, slipTimer, supervisor);
  }

  /** Whether a pass of the timer's kind may start; if not, the frame ends. */
  private static boolean mayStart(OpenFrame frame, PassTimer timer, Supervisor supervisor) {
    if (mayStart(frame, supervisor) && !timer.tryStart(supervisor)) {
      frame.runOutOfTime();
    }
    return !frame.closed();
  }

  private static boolean mayStart(OpenFrame frame, Supervisor supervisor) {
    if (!frame.closed() && !supervisor.maySearchDeeper(frame.job())) {
      frame.runOutOfTime();
    }
    return !frame.closed();
  }
}
