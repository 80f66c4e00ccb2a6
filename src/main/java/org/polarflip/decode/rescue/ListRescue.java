package org.polarflip.decode.rescue;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;

/**
 * The stage for a link near its limit: list decoding. Each of a list's code words that is checked
 * against the CRC is a <em>candidate</em>, and costs one attempt. Not thread-safe.
 */
final class ListRescue {
  private final AttemptBudget budget;
  private final PassBatch batch;
  private final int mostPaths;
  private final ListTimer timer = new ListTimer();

  ListRescue(int attempts, int confirmingPaths, AttemptBudget budget, PassBatch batch) {
    this.budget = budget;
    this.batch = batch;
    mostPaths = Math.max(AttemptBudget.paths(budget.listCandidates(attempts)), confirmingPaths);
  }

  int mostPaths() {
    return mostPaths;
  }

  /** Runs the stage on the frame's likeliest input. */
  void run(OpenFrame frame, Job input) {
    if (!frame.isWeighted()) {
      search(frame, input, RescuedBy.LIST);
      return;
    }
    int paths = AttemptBudget.paths(budget.listCandidates(frame.attemptsLeft()));
    if (!frame.hasPayload()) {
      // The user learns more from "level", which means interference, than from "list".
      search(frame, input, RescuedBy.LEVEL);
    }
    if (frame.hasPayload()) {
      confirm(frame, input);
    } else {
      // The weighting may have been a mistake, so the frame as it came gets a list too.
      int candidates = budget.secondListCandidates(frame.attemptsLeft());
      list(frame, frame.job(), paths, candidates, RescuedBy.LIST);
    }
  }

  /** A long list is preceded by a short one, which spares most frames the long one's time. */
  private void search(OpenFrame frame, Job input, RescuedBy stage) {
    int candidates = budget.listCandidates(frame.attemptsLeft());
    int paths = AttemptBudget.paths(candidates);
    int few = budget.candidatesOfShortList(frame.attemptsLeft());
    list(frame, input, AttemptBudget.paths(few), few, stage);
    list(frame, input, paths, Math.min(candidates, frame.attemptsLeft()), stage);
  }

  /** A doubtful payload must come out of a long list too, with no other close behind it. */
  private void confirm(OpenFrame frame, Job input) {
    int candidates = budget.listCandidates(frame.attemptsLeft());
    Job pass = list(frame, input, mostPaths, candidates, RescuedBy.LEVEL);
    if (pass != null && pass.status() == Status.CRC_FAILED) {
      frame.withdrawPayloadOf(RescuedBy.LEVEL);
    }
    frame.closeIfBeyondDoubt();
  }

  /** A frame that looks like noise gets all the paths, but only the likeliest are checked. */
  void runOnNoise(OpenFrame frame) {
    int candidates = budget.listCandidates(frame.attemptsLeft());
    int paths = AttemptBudget.paths(candidates);
    Job pass = runPass(frame, frame.job(), paths, AttemptBudget.candidatesForNoise(candidates));
    if (pass != null) {
      frame.takeUnlessFailed(pass, RescuedBy.LIST);
      endIfShortened(frame, pass, paths);
    }
  }

  /** Runs one list and gives the frame its result. Returns the pass, or null if none ran. */
  private @Nullable Job list(
      OpenFrame frame, Job input, int paths, int candidates, RescuedBy stage) {
    Job pass = candidates > 0 ? runPass(frame, input, paths, candidates) : null;
    if (pass != null) {
      frame.take(pass, pass.extraAttempts(), stage);
      endIfShortened(frame, pass, paths);
    }
    return pass;
  }

  /** Runs a list of so many paths, or of fewer if time is short. Null if the frame gets none. */
  private @Nullable Job runPass(OpenFrame frame, Job input, int paths, int candidates) {
    if (!frame.mayStartSlowPass()) {
      return null;
    }
    int pathsInTime = timer.tryStart(frame.supervisor(), paths);
    if (pathsInTime == 0) {
      frame.runOutOfTime();
      return null;
    }
    Job pass = batch.startSinglePass(frame, input, candidates);
    pass.request().askForList(pathsInTime, candidates);
    batch.run();
    timer.stop(frame.supervisor(), pass);
    return pass;
  }

  /** The whole list might have decoded what a shorter one has not, so that is a missed deadline. */
  private static void endIfShortened(OpenFrame frame, Job pass, int wantedPaths) {
    if (!frame.closed() && pass.request().listPaths() < wantedPaths) {
      frame.runOutOfTime();
    }
  }
}
