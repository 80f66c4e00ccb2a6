package org.polarflip.decode.vector.list;

import static org.polarflip.decode.vector.kernel.ScalarListRows.DEAD;

import org.polarflip.code.Bits;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.vector.kernel.PackedCodeWords;
import org.polarflip.decode.vector.kernel.Step;
import org.polarflip.decode.vector.sc.DecodePlan;
import org.polarflip.decode.vector.sc.FrameStore;

/** Serves a job that asks for a list pass: the likeliest path that passes the CRC wins. */
public final class ListStage {
  private final DecodePlan plan;
  private final FrameStore store;
  private final AcceptanceCheck acceptance;
  private final ListPass pass;
  private final PackedCodeWords codeWords;
  private final long[] codeWord;

  /** The frame's LLRs, which all paths share, laid out as for one lane. */
  private final byte[] frame;

  private final double magnitudeSum;
  private final int channel;
  private final double natsPerUnit;

  /** The metric of the second likeliest path that passes the CRC. */
  private int runnerUp;

  public ListStage(DecodePlan plan, FrameStore store, AcceptanceCheck acceptance) {
    this.plan = plan;
    this.store = store;
    this.acceptance = acceptance;
    ListTree tree = new ListTree(plan.calibration);
    pass = new ListPass(tree, plan.kernels);
    codeWords = new PackedCodeWords(plan.codeWordTables, plan.kernels, plan.kernels.maxLanes());
    codeWord = new long[Bits.longsFor(plan.length)];
    frame = new byte[tree.shared.bytes()];
    magnitudeSum = tree.scale.magnitudeSum;
    channel = tree.shared.channel();
    natsPerUnit = tree.scale.natsPerUnit();
  }

  public void reserve(int paths) {
    pass.reserve(paths);
  }

  /** Gives the job in a slot its result. */
  public void run(int slot, Supervisor supervisor) {
    Job job = store.job(slot);
    int paths = Math.min(job.request().listPaths(), ListEngine.MAX_PATHS);
    store.quantiseWide(slot, magnitudeSum, frame, channel);
    for (int bit : plan.shortenedBits) {
      frame[channel + bit] = Step.WIDE_LIMIT;
    }
    if (!pass.run(frame, paths, supervisor)) {
      job.result().finish(Status.DEADLINE, 0);
      return;
    }
    int best = likeliestThatPasses(job, paths);
    int failed =
        best < 0 ? likelierThan(DEAD, 0, paths) : likelierThan(pass.metric(best), best, paths);
    if (best < 0 || failed >= job.request().listCandidates()) {
      acceptance.fail(job, false, Math.max(0, Math.min(failed, job.request().listCandidates())));
      return;
    }
    pass.codeWord(best, codeWord);
    job.result().setRescuedBy(RescuedBy.LIST);
    double lead =
        runnerUp == DEAD ? Double.POSITIVE_INFINITY : (runnerUp - pass.metric(best)) * natsPerUnit;
    acceptance.judge(job, store.levels(slot), store.quantised(slot), codeWord, failed + 1, lead);
  }

  /** Returns the likeliest path that passes the CRC, or -1, and notes the runner-up. */
  private int likeliestThatPasses(Job job, int paths) {
    int best = -1;
    int bestMetric = DEAD;
    runnerUp = DEAD;
    for (int path = 0; path < paths; path++) {
      int lane = path & (codeWords.lanes - 1);
      if (lane == 0) {
        pass.copyCodeWords(path, codeWords);
        plan.kernels.syndromes(codeWords, Math.min(codeWords.lanes, paths - path));
      }
      if (plan.calibration.passes(codeWords.syndromes[lane], job.request().crcMasks())) {
        int metric = pass.metric(path);
        runnerUp = Math.min(runnerUp, Math.max(metric, bestMetric));
        best = metric < bestMetric ? path : best;
        bestMetric = Math.min(bestMetric, metric);
      }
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
}
