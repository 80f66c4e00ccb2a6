package org.polarflip.decode.vector;

import static org.polarflip.decode.vector.ListRows.DEAD;

import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Referee;

/** Serves a job that asks for a list pass: the likeliest path that passes the CRC wins. */
final class ListStage {
  private final Plan plan;
  private final FrameStore store;
  private final Referee referee;
  private final ListPass pass;
  private final Words words;
  private final Fit fit;
  private final Winner winner;

  /** The frame alone, in one lane. */
  private final byte[] frame;

  private final double magnitudeSum;
  private final int channel;
  private final int bits;
  private long syndrome;

  ListStage(Plan plan, FrameStore store, Referee referee) {
    this.plan = plan;
    this.store = store;
    this.referee = referee;
    ListTree tree = new ListTree(plan.calibration);
    pass = new ListPass(tree, plan.kernels);
    words = new Words(plan, plan.kernels.maxLanes());
    fit = new Fit(plan.calibration.guard(), 1);
    winner = new Winner(plan.length);
    frame = new byte[tree.shared.bytes()];
    magnitudeSum = tree.scale.magnitudeSum;
    channel = tree.shared.channel();
    bits = tree.shared.bits();
  }

  void reserve(int paths) {
    pass.reserve(paths);
  }

  /** Gives the job in a slot its result. */
  void run(int slot, Supervisor supervisor) {
    Job job = store.job(slot);
    int paths = Math.min(job.listPaths(), ListEngine.MAX_PATHS);
    store.quantiseWide(slot, magnitudeSum, frame, channel);
    for (int bit : plan.shortenedBits) {
      frame[channel + bit] = Step.WIDE_LIMIT;
    }
    if (!pass.run(frame, paths, supervisor)) {
      job.finish(Status.DEADLINE, 0);
      return;
    }
    int best = likeliestThatPasses(job, paths);
    int failed =
        best < 0 ? likelierThan(DEAD, 0, paths) : likelierThan(pass.metric(best), best, paths);
    if (best < 0 || failed >= job.listWords()) {
      referee.fail(job, false, Math.max(0, Math.min(failed, job.listWords())));
      return;
    }
    winner.setFit(syndrome, fit(slot), 0);
    job.setRescuedBy(RescuedBy.LIST);
    winner.submit(referee, store, slot, failed + 1);
  }

  /** Returns that path, whose word and syndrome are then kept; or -1. */
  private int likeliestThatPasses(Job job, int paths) {
    // Most often it is the likeliest of all, and then the others need no syndrome.
    int best = 0;
    while (pass.metric(best) != 0) {
      best++;
    }
    pass.word(best, winner.word);
    syndrome = words.map.syndrome(winner.word);
    if (plan.calibration.passes(syndrome, job.crcMasks())) {
      return best;
    }
    best = -1;
    for (int path = 0; path < paths; path++) {
      int lane = path & (words.lanes - 1);
      if (lane == 0) {
        pass.copyWords(path, words);
        plan.kernels.syndromes(words, Math.min(words.lanes, paths - path));
      }
      long own = words.syndromes[lane];
      if (plan.calibration.passes(own, job.crcMasks())
          && pass.metric(path) < (best < 0 ? DEAD : pass.metric(best))) {
        best = path;
        syndrome = own;
      }
    }
    if (best >= 0) {
      pass.word(best, winner.word);
    }
    return best;
  }

  /** Counts the paths that come before one with this metric and lane. */
  private int likelierThan(int metric, int lane, int paths) {
    int count = 0;
    for (int path = 0; path < paths; path++) {
      count += (pass.metric(path) - (path < lane ? metric + 1 : metric)) >>> 31;
    }
    return count;
  }

  /** The guard judges every word against the same steps, whichever pass found it. */
  private Fit fit(int slot) {
    store.unpack(slot, frame, channel);
    for (int i = 0; i < plan.length; i += Byte.SIZE) {
      // Byte j of the product keeps bit j, which the sum carries to its top; then it fills the
      // byte.
      long spread =
          ((winner.word[i >> 6] >>> i & 0xFF) * 0x0101010101010101L) & 0x8040201008040201L;
      long ones = (spread + 0x7F7F7F7F7F7F7F7FL) >>> 7 & 0x0101010101010101L;
      Kernels.LONG_AT.set(frame, bits + i, ones * 0xFF);
    }
    fit.clear();
    plan.kernels.fit(frame, channel, bits, plan.length, fit);
    return fit;
  }
}
