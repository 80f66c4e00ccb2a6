package org.polarflip.decode.rescue;

import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.Guard;

/**
 * A frame that its first flips have not settled: the attempts that it has had, and the payloads
 * that they gave. A doubtful payload leaves it open, so that later stages may find a better one.
 * Reused.
 */
final class OpenFrame {
  /**
   * A payload is doubtful if log2 of the odds against it is above this. The wrong payloads that a
   * slip gives lie above it, and 19 in 20 of the right ones that flips find in noise lie below.
   */
  static final double DOUBTFUL_LOG2_ODDS = -8;

  /**
   * The same for a frame of which parts have been weighted down. A pulse can hide all the bits in
   * which two code words differ. With a sparse polynomial both may pass the CRC, which only a long
   * list shows.
   */
  static final double DOUBTFUL_LOG2_ODDS_IF_WEIGHTED = -18;

  private final int length;
  private final Candidates candidates;
  private Job job = new Job();
  private int budget;
  private int readings;
  private boolean closed;

  /** Whether a level reading is more likely right than the frame as it came. */
  boolean misread;

  OpenFrame(int length, int payloadBits) {
    this.length = length;
    candidates = new Candidates(payloadBits);
  }

  /** Opens a job that has failed, or whose payload is doubtful. */
  void open(Job unsettled, int attempts) {
    job = unsettled;
    budget = attempts;
    readings = 1;
    closed = false;
    misread = false;
    candidates.clear();
    if (job.status() == Status.OK) {
      candidates.add(job, Candidates.nats(length, job.result().esN0()));
      job.result().reject();
    }
  }

  /** It holds the result so far. */
  Job job() {
    return job;
  }

  int budget() {
    return budget;
  }

  int spent() {
    return job.extraAttempts();
  }

  int left() {
    return closed ? 0 : budget - spent();
  }

  /** Whether it has a payload, or is out of time. */
  boolean closed() {
    return closed;
  }

  /** The ways in which the frame has been read, the first included. */
  int readings() {
    return readings;
  }

  void addReadings(int count) {
    readings += count;
  }

  void spend(int attempts) {
    job.result().finish(job.status(), spent() + attempts);
  }

  void runOutOfTime() {
    job.result().finish(Status.DEADLINE, spent());
    job.result().flipBuffer(0);
    closed = true;
  }

  /** Takes the result of a pass that has made so many attempts. */
  void take(Job pass, int attempts, RescuedBy stage) {
    spend(attempts);
    if (pass.status() == Status.OK) {
      addCandidate(pass, stage, Candidates.nats(length, pass.result().esN0()), spent());
      closeIfWon(stage == RescuedBy.LEVEL ? DOUBTFUL_LOG2_ODDS_IF_WEIGHTED : DOUBTFUL_LOG2_ODDS);
    } else if (pass.status() == Status.DEADLINE) {
      runOutOfTime();
    } else if (pass.status() == Status.REJECTED) {
      job.result().finish(Status.REJECTED, spent());
      job.result()
          .setFinding(
              job.result().finding() == GuardFinding.NONE
                  ? pass.result().finding()
                  : job.result().finding());
    }
  }

  /** Takes note of a payload that has cost so many attempts in all, and leaves the frame open. */
  void addCandidate(Job pass, RescuedBy stage, double nats, int attempts) {
    job.result().finish(Status.REJECTED, spent());
    // A CRC that starts at 0 does not check the constant word, and a search finds it in any offset.
    if (pass.result().finding() != GuardFinding.ZEROS_OR_OFFSET) {
      // What was wrong with the input stays on record, though the reading has mended it.
      pass.result()
          .setInputReport(job.nanValues(), job.infiniteValues(), job.result().looksLikeSignal());
      pass.result().setRescuedBy(stage);
      pass.result().finish(Status.OK, attempts);
      candidates.add(pass, nats);
    }
  }

  boolean hasCandidate() {
    return !candidates.isEmpty();
  }

  /** Gives up the best payload, if it came from this stage. */
  void withdraw(RescuedBy stage) {
    if (candidates.best().rescuedBy() == stage) {
      candidates.refuseAll();
    }
  }

  void closeIfBeyondDoubt() {
    closeIfWon(DOUBTFUL_LOG2_ODDS);
  }

  /** Ends the search for a better payload, if there is one that is likely to be right. */
  void closeIfLikelyRight() {
    closeIfWon(Guard.ACCEPTED_LOG2_ODDS);
  }

  private void closeIfWon(double log2Odds) {
    if (!closed && candidates.hasWinner(log2Odds)) {
      job.takeResult(candidates.best());
      closed = true;
    }
  }
}
