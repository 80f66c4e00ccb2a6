package org.polarflip.decode.vector;

import org.polarflip.code.Bits;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.guard.Referee;

/** A word that has passed the CRC after the first pass, with how it fits its frame. Reused. */
final class Winner {
  final long[] word;
  private long syndrome;
  private double evidence;
  private int wrongSteps;
  private int wrongBits;

  Winner(int length) {
    word = new long[Bits.longsFor(length)];
  }

  void setFit(long syndrome, Fit fit, int lane) {
    this.syndrome = syndrome;
    evidence = fit.evidence(lane);
    wrongSteps = fit.get(Fit.WRONG_STEPS, lane);
    wrongBits = fit.get(Fit.WRONG_BITS, lane);
  }

  /** Ends the job in a slot with this word, if the guard agrees. Overwrites the word. */
  void submit(Referee referee, FrameStore store, int slot, int extraAttempts) {
    Job job = store.job(slot);
    Levels levels = store.levels(slot);
    if (!referee.suffices(job, levels, evidence, wrongSteps, extraAttempts)) {
      referee.judge(job, levels, store.steps(slot), word, extraAttempts);
    } else if (referee.admit(job, levels, word, syndrome, wrongSteps, wrongBits, extraAttempts)) {
      referee.extract(job, word);
    }
  }
}
