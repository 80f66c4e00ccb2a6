package org.polarflip.decode.rescue;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.SignalStrength;

/**
 * The stage for a carrier slip: SC on each of the {@link SlipHypotheses}. All of them run, even
 * after one has passed, since two code words may explain a slip equally well. Not thread-safe.
 */
final class SlipRescue {
  /** Null where the settings allow no slips. */
  private final @Nullable SlipHypotheses hypotheses;

  private final SignalStrength strength;
  private final PassBatch batch;
  private final PassTimer timer;

  SlipRescue(
      @Nullable SlipHypotheses hypotheses,
      SignalStrength strength,
      PassBatch batch,
      PassTimer timer) {
    this.hypotheses = hypotheses;
    this.strength = strength;
    this.batch = batch;
    this.timer = timer;
  }

  /** The most attempts that the stage has use for. */
  int mostAttempts() {
    return hypotheses == null ? 0 : hypotheses.most();
  }

  /** Runs the stage on the frame's likeliest input. */
  void run(OpenFrame frame, Job input) {
    if (hypotheses == null || frame.attemptsLeft() == 0) {
      return;
    }
    int count = hypotheses.prepare(input, frame.attemptsLeft(), strength.isStrong(input));
    int attemptsAtEnd = frame.attemptsSpent() + count;
    frame.addHypotheses(count);
    for (int first = 0; first < count && frame.mayStartSlowPass(timer); first += batch.size()) {
      batch.clear();
      for (int number = first; number < count && batch.room() > 0; number++) {
        int earlierAttempts = frame.attemptsSpent() + batch.size() + 1;
        hypotheses.write(number, batch.add(frame, Phase.DEEP_SEARCH, 0, earlierAttempts));
      }
      batch.run();
      frame.spend(batch.size());
      for (int i = 0; i < batch.size(); i++) {
        Job pass = batch.job(i);
        if (pass.status() == Status.OK) {
          double nats = hypotheses.fitNats(first + i, pass, frame.job());
          if (nats > Double.NEGATIVE_INFINITY) {
            frame.addPayload(pass, RescuedBy.SLIP, nats, attemptsAtEnd);
          }
        }
      }
      // Only the first batch is timed. The last may be shorter, and would give too short a time.
      if (first == 0) {
        timer.stop(frame.supervisor());
      }
    }
  }
}
