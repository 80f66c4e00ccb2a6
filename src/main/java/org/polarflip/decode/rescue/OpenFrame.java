package org.polarflip.decode.rescue;

import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Evidence;
import org.polarflip.decode.guard.Guard;

/**
 * A frame that its first flips have not settled: the attempts that it has had, and the payloads
 * that they gave. A doubtful payload leaves it open, so that later stages may find a better one.
 * Reused.
 */
final class OpenFrame {
  /**
   * A payload is doubtful if log2 of the odds against it is above this. It was chosen on the frames
   * of {@code WrongPayloadsIT}: nearly all wrong payloads that a slip gives lie above it.
   */
  static final double DOUBTFUL_LOG2_ODDS = -8;

  /**
   * The same for a frame of which parts have been weighted down. A pulse can hide all the bits in
   * which two code words differ. With a sparse polynomial both may pass the CRC, which only a long
   * list shows.
   */
  static final double DOUBTFUL_LOG2_ODDS_IF_WEIGHTED = -18;

  private final int length;
  private final FoundPayloads payloads;
  private Job job = new Job();
  private int budget;
  private int hypotheses;
  private boolean closed;
  private boolean weighted;
  private Supervisor supervisor = Supervisor.NONE;

  OpenFrame(int length, int payloadBits) {
    this.length = length;
    payloads = new FoundPayloads(payloadBits);
  }

  /** Opens a job that has failed, or whose payload is doubtful. */
  void open(Job unsettled, int attempts, Supervisor supervisor) {
    this.supervisor = supervisor;
    job = unsettled;
    budget = attempts;
    hypotheses = job.rescueState().hypotheses();
    closed = false;
    weighted = false;
    payloads.clear();
    if (job.status() == Status.OK) {
      payloads.add(job, Evidence.natsOverNoise(length, job.result().esN0()));
      job.result().reject();
    }
  }

  /** The caller's job, which holds the result so far. */
  Job job() {
    return job;
  }

  int budget() {
    return budget;
  }

  int attemptsSpent() {
    return job.extraAttempts();
  }

  int attemptsLeft() {
    return closed ? 0 : budget - attemptsSpent();
  }

  /** Whether it has a payload, or is out of time. */
  boolean closed() {
    return closed;
  }

  /** The versions of the frame that have been tried, the one that was received included. */
  int hypotheses() {
    return hypotheses;
  }

  void addHypotheses(int count) {
    hypotheses += count;
  }

  void spend(int attempts) {
    job.result().finish(job.status(), attemptsSpent() + attempts);
  }

  /** Whether a level hypothesis is more likely right than the frame as it came. */
  boolean isWeighted() {
    return weighted;
  }

  void setWeighted(boolean weighted) {
    this.weighted = weighted;
  }

  Supervisor supervisor() {
    return supervisor;
  }

  /** Whether the supervisor and the timer allow a pass that takes about as long as flips do. */
  boolean mayStartQuickPass(PassTimer timer) {
    return supervisor.mayContinue(job) && timer.tryStart(supervisor);
  }

  /**
   * Whether the supervisor allows a slow pass, such as a list. If not, the frame is out of time.
   */
  boolean mayStartSlowPass() {
    if (!closed && !supervisor.maySearchDeeper(job)) {
      runOutOfTime();
    }
    return !closed;
  }

  /** The same, and the pass must be expected to end by the deadline. */
  boolean mayStartSlowPass(PassTimer timer) {
    if (mayStartSlowPass() && !timer.tryStart(supervisor)) {
      runOutOfTime();
    }
    return !closed;
  }

  /** Hands the frame's result to the caller. */
  void report() {
    supervisor.finished(job);
  }

  void runOutOfTime() {
    job.result().finish(Status.DEADLINE, attemptsSpent());
    job.result().flipBuffer(0);
    closed = true;
  }

  /** Takes the result of a pass that has made so many attempts. */
  void take(Job pass, int attempts, RescuedBy stage) {
    spend(attempts);
    if (pass.status() == Status.OK) {
      addPayload(
          pass, stage, Evidence.natsOverNoise(length, pass.result().esN0()), attemptsSpent());
      closeIfWon(stage == RescuedBy.LEVEL ? DOUBTFUL_LOG2_ODDS_IF_WEIGHTED : DOUBTFUL_LOG2_ODDS);
    } else if (pass.status() == Status.DEADLINE) {
      runOutOfTime();
    } else if (pass.status() == Status.REJECTED) {
      job.result().finish(Status.REJECTED, attemptsSpent());
      job.result()
          .setFinding(
              job.result().finding() == GuardFinding.NONE
                  ? pass.result().finding()
                  : job.result().finding());
    }
  }

  /** The same for a frame that looks like noise, which it remains if the pass has found nothing. */
  void takeUnlessFailed(Job pass, RescuedBy stage) {
    if (pass.status() == Status.OK || pass.status() == Status.DEADLINE) {
      take(pass, pass.extraAttempts(), stage);
    } else {
      spend(pass.extraAttempts());
    }
  }

  /**
   * Takes note of a pass's payload, and leaves the frame open.
   *
   * @param nats how well it explains the frame, as a log-likelihood ratio over noise alone
   * @param attempts the frame's attempts up to and including that stage
   */
  void addPayload(Job pass, RescuedBy stage, double nats, int attempts) {
    job.result().finish(Status.REJECTED, attemptsSpent());
    // A CRC that starts at 0 does not check the constant code word, and a search finds it in any
    // offset.
    if (pass.result().finding() != GuardFinding.ZEROS_OR_OFFSET) {
      // What was wrong with the input stays on record, though the hypothesis has mended it.
      pass.result()
          .setInputReport(job.nanValues(), job.infiniteValues(), job.result().looksLikeSignal());
      pass.result().setRescuedBy(stage);
      pass.result().finish(Status.OK, attempts);
      payloads.add(pass, nats);
    }
  }

  boolean hasPayload() {
    return !payloads.isEmpty();
  }

  /** Gives up the best payload, if it came from this stage. */
  void withdrawPayloadOf(RescuedBy stage) {
    if (payloads.best().rescuedBy() == stage) {
      payloads.refuseAll();
    }
  }

  /** Ends the search for a better payload, if the best one is no longer doubtful. */
  void closeIfBeyondDoubt() {
    closeIfWon(DOUBTFUL_LOG2_ODDS);
  }

  /** Ends the search for a better payload, if there is one that is likely to be right. */
  void closeIfLikelyRight() {
    closeIfWon(Guard.ACCEPTED_LOG2_ODDS);
  }

  private void closeIfWon(double log2Odds) {
    if (!closed && payloads.hasWinner(log2Odds)) {
      job.takeResult(payloads.best());
      closed = true;
    }
  }
}
