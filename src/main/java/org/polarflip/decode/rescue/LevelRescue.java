package org.polarflip.decode.rescue;

import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.SignalStrength;

/**
 * The stage for pulses, offsets and fading: SC and a few flips on each of a frame's {@link
 * LevelHypotheses}. The passes of many frames run together, but attempts are counted as if each
 * pass had waited for the one before. Not thread-safe.
 */
final class LevelRescue {
  private final boolean enabled;
  private final int length;
  private final LevelHypotheses hypotheses;
  private final SignalStrength strength;
  private final AttemptBudget budget;
  private final PassBatch batch;
  private final PassTimer analysisTimer = new PassTimer();
  private final PassTimer passTimer = new PassTimer();

  /** Carries the values that {@link #likeliestInput} returns. */
  private final Job weightedInput = new Job();

  LevelRescue(
      boolean enabled, int length, SignalStrength strength, AttemptBudget budget, PassBatch batch) {
    this.enabled = enabled;
    this.length = length;
    this.strength = strength;
    this.budget = budget;
    this.batch = batch;
    hypotheses = new LevelHypotheses(length);
  }

  /** Runs the stage on many frames, and reports those that it closes. */
  void run(OpenFrame[] frames, int count) {
    batch.clear();
    for (int i = 0; enabled && i < count; i++) {
      OpenFrame frame = frames[i];
      if (frame.attemptsLeft() > 0 && frame.mayStartQuickPass(analysisTimer)) {
        addPasses(frame);
        analysisTimer.stop(frame.supervisor());
      } else if (frame.attemptsLeft() > 0 && !isPlainNoise(frame.job())) {
        frame.runOutOfTime();
        frame.report();
      }
      if (batch.size() > 0 && (batch.room() < LevelHypotheses.MOST || i == count - 1)) {
        runPasses(frame);
      }
    }
  }

  private boolean isPlainNoise(Job job) {
    return job.status() == Status.NO_SIGNAL && strength.isPlainNoise(job);
  }

  private void addPasses(OpenFrame frame) {
    int count = hypotheses.findFor(frame.job());
    frame.setWeighted(hypotheses.firstIsLikely());
    frame.addHypotheses(count);
    int attemptsEach = 1 + budget.flipsOfAHypothesis(frame.budget());
    // A hypothesis that does not convince must not take the attempts of a short list.
    int left = frame.attemptsLeft();
    left -= frame.isWeighted() ? 0 : budget.listCandidates(left);
    for (int i = 0; i < count && i * attemptsEach < left; i++) {
      int flips = Math.min(attemptsEach, left - i * attemptsEach) - 1;
      int earlierAttempts = frame.attemptsSpent() + i * attemptsEach + 1;
      float[] input = batch.add(frame, Phase.FIRST_FLIPS, flips, earlierAttempts);
      System.arraycopy(hypotheses.hypothesis(i), 0, input, 0, length);
    }
  }

  /** All frames of a batch have one deadline, so any of them can tell the time. */
  private void runPasses(OpenFrame any) {
    boolean inTime = passTimer.tryStart(any.supervisor());
    if (inTime) {
      batch.run();
      passTimer.stop(any.supervisor());
    }
    for (int i = 0; i < batch.size(); i++) {
      OpenFrame frame = batch.frame(i);
      if (frame.closed()) {
        continue;
      }
      if (inTime) {
        take(frame, batch.job(i));
      } else {
        frame.runOutOfTime();
      }
      if (frame.closed()) {
        frame.report();
      }
    }
    batch.clear();
  }

  private static void take(OpenFrame frame, Job pass) {
    if (frame.isWeighted()
        && frame.job().status() == Status.NO_SIGNAL
        && pass.status() == Status.CRC_FAILED) {
      // It was the disturbance that looked like noise.
      frame.job().result().finish(Status.CRC_FAILED, frame.attemptsSpent());
    }
    frame.take(pass, 1 + pass.extraAttempts(), RescuedBy.LEVEL);
  }

  /**
   * The values on which the later stages should run: those of the first hypothesis if it convinces,
   * and otherwise the frame as it came. They are valid until the next call.
   */
  Job likeliestInput(OpenFrame frame) {
    if (!frame.isWeighted() || !frame.mayStartSlowPass(analysisTimer)) {
      return frame.job();
    }
    hypotheses.findFor(frame.job());
    analysisTimer.stop(frame.supervisor());
    return weightedInput.input(hypotheses.hypothesis(0), 0);
  }
}
