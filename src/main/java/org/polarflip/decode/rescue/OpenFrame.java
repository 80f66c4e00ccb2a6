package org.polarflip.decode.rescue;

import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;

/** A frame that its first flips have not decoded, and the account of its attempts. Reused. */
final class OpenFrame {
  private Job job = new Job();
  private int budget;
  private int readings;
  private boolean closed;

  /** Whether a level reading is more likely right than the frame as it came. */
  boolean misread;

  void open(Job failed, int attempts) {
    job = failed;
    budget = attempts;
    readings = 1;
    closed = false;
    misread = false;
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
    job.finish(job.status(), spent() + attempts);
  }

  void runOutOfTime() {
    job.finish(Status.DEADLINE, spent());
    job.flipBuffer(0);
    closed = true;
  }

  /** Takes the result of a pass that has made so many attempts. */
  void take(Job pass, int attempts, RescuedBy stage) {
    spend(attempts);
    if (pass.status() == Status.OK && pass.finding() == GuardFinding.ZEROS_OR_OFFSET) {
      // A CRC that starts at 0 does not check this word, and a search finds it in any offset.
      job.finish(Status.REJECTED, spent());
    } else if (pass.status() == Status.OK) {
      accept(pass, stage);
    } else if (pass.status() == Status.DEADLINE) {
      runOutOfTime();
    } else if (pass.status() == Status.REJECTED) {
      job.finish(Status.REJECTED, spent());
      job.setFinding(job.finding() == GuardFinding.NONE ? pass.finding() : job.finding());
    }
  }

  /** What was wrong with the input stays on record, though the reading has mended it. */
  private void accept(Job pass, RescuedBy stage) {
    int spent = spent();
    pass.setInputReport(job.nanValues(), job.infiniteValues(), job.looksLikeSignal());
    job.takeResult(pass);
    job.setRescuedBy(stage);
    job.finish(Status.OK, spent);
    closed = true;
  }
}
