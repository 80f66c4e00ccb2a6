package org.polarflip.decode.rescue;

import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.SignalStrength;

/**
 * The order of the stages that follow the first flips: level hypotheses, a list, slip hypotheses,
 * and more flips. A stage does nothing to a frame that is closed or has no attempts left. Not
 * thread-safe.
 */
final class RescueStages {
  /** In fewer values than this, a disturbance cannot be told from noise. A round figure. */
  private static final int SHORTEST_FRAME_FOR_HYPOTHESES = 64;

  private final SignalStrength strength;
  private final PassBatch batch;
  private final AttemptBudget budget;
  private final LevelRescue levels;
  private final ListRescue lists;
  private final SlipRescue slips;

  /** Times a batch of SC passes. The slips run such batches, and the flips begin with one. */
  private final PassTimer scTimer = new PassTimer();

  RescueStages(Scheme scheme, DecoderSettings settings, SignalStrength strength, PassBatch batch) {
    this.strength = strength;
    this.batch = batch;
    int length = scheme.frameLength();
    boolean longEnough = length >= SHORTEST_FRAME_FOR_HYPOTHESES;
    boolean triesLevels = longEnough && settings.rescue().level();
    boolean triesSlips = longEnough && settings.rescue().slip();
    slips =
        new SlipRescue(
            triesSlips ? new SlipHypotheses(scheme, settings) : null, strength, batch, scTimer);
    budget = new AttemptBudget(settings.rescue(), slips.mostAttempts());
    levels = new LevelRescue(triesLevels, length, strength, budget, batch);
    lists =
        new ListRescue(
            settings.attempts(), triesLevels ? budget.confirmingPaths(length) : 0, budget, batch);
  }

  AttemptBudget budget() {
    return budget;
  }

  /** The most paths that any list will have. */
  int longestList() {
    return lists.mostPaths();
  }

  /** Gives each frame its result. */
  void run(OpenFrame[] frames, int count) {
    // The quick stage comes first for the whole batch, so that a deadline cuts the slow ones.
    levels.run(frames, count);
    for (int i = 0; i < count; i++) {
      OpenFrame frame = frames[i];
      if (!frame.closed()) {
        if (frame.attemptsLeft() > 0 && frame.job().status() == Status.NO_SIGNAL) {
          searchNoise(frame);
        } else if (frame.attemptsLeft() > 0) {
          searchSignal(frame);
        }
        frame.closeIfLikelyRight();
        batch.clear();
        frame.report();
      }
    }
  }

  private void searchSignal(OpenFrame frame) {
    Job input = levels.likeliestInput(frame);
    lists.run(frame, input);
    slips.run(frame, input);
    frame.closeIfLikelyRight();
    int flips = budget.lastFlips(frame.budget(), frame.attemptsLeft());
    if (flips > 0 && frame.mayStartSlowPass(scTimer)) {
      Job pass = runFlips(frame, input, flips);
      frame.take(pass, pass.extraAttempts(), frame.isWeighted() ? RescuedBy.LEVEL : RescuedBy.FLIP);
    }
  }

  /**
   * What looks like noise, but not plainly so, may be a weak or uneven signal. It gets one pass.
   */
  private void searchNoise(OpenFrame frame) {
    if (strength.isPlainNoise(frame.job())) {
      return;
    }
    if (budget.rescue().list()) {
      lists.runOnNoise(frame);
    } else if (frame.mayStartSlowPass(scTimer)) {
      frame.takeUnlessFailed(runFlips(frame, frame.job(), frame.attemptsLeft()), RescuedBy.FLIP);
    }
  }

  private Job runFlips(OpenFrame frame, Job input, int flips) {
    Job pass = batch.startSinglePass(frame, input, flips);
    batch.run();
    return pass;
  }
}
