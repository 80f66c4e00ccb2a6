package org.polarflip.decode.plain;

import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.Conditioner;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.guard.Meter;
import org.polarflip.decode.guard.Referee;

/** Plain SC for the whole batch, then a list pass for each frame that SC has not settled. */
public final class ListDecoder implements Decoder {
  private static final int TRUSTED_CRC_BITS = 16;

  /** The list ignores scale; at this mean magnitude, rounding to integers costs nothing. */
  private static final int MEAN_STEPS = 1024;

  private final Calibration calibration;
  private final PolarCode code;
  private final Decoder plainSc;
  private final ListSearch search;
  private final Conditioner conditioner;
  private final Referee referee;
  private final FirstPassWatch watch = new FirstPassWatch();
  private final Levels levels = new Levels();
  private final float[] llrs;
  private final int[] integerLlrs;
  private final byte[] steps;
  private final long[] word;
  private Job[] unsettled = {};
  private int unsettledCount;

  public ListDecoder(Calibration calibration, int listSize, Decoder plainSc) {
    this.calibration = calibration;
    this.plainSc = plainSc;
    code = calibration.code();
    search = new ListSearch(code, listSize);
    conditioner = new Conditioner(calibration, new Meter());
    referee = new Referee(calibration);
    llrs = new float[code.length()];
    integerLlrs = new int[code.length()];
    steps = new byte[code.length()];
    word = new long[Bits.longsFor(code.length())];
  }

  @Override
  public int preferredBatch() {
    return plainSc.preferredBatch();
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    if (unsettled.length < count) {
      unsettled = new Job[count];
    }
    unsettledCount = 0;
    watch.outer = supervisor;
    plainSc.decode(jobs, count, watch);
    for (int i = 0; i < unsettledCount; i++) {
      Job job = unsettled[i];
      if (supervisor.mayContinue(job)) {
        listPass(job);
      } else if (job.status() == Status.CRC_FAILED) {
        job.finish(Status.DEADLINE, 0);
      }
      supervisor.finished(job);
    }
  }

  private void listPass(Job job) {
    boolean noise = job.status() == Status.NO_SIGNAL;
    conditioner.measure(job, levels);
    if (referee.endIfSilent(job, levels)) {
      return;
    }
    conditioner.read(job, levels, llrs, steps);
    roundLlrs();
    int paths = search.run(integerLlrs);
    for (int rank = 0; rank < paths; rank++) {
      search.takeBest(word);
      if (calibration.passes(code.messageMap().syndrome(word), job.crcMasks())) {
        referee.judge(job, levels, steps, word, 1);
        return;
      }
    }
    referee.fail(job, noise, 1);
  }

  private void roundLlrs() {
    double sum = levels.llrMagnitudeSum();
    double gain = sum > 0 ? (double) MEAN_STEPS * calibration.sentBits() / sum : 0;
    int limit = ListSearch.largestLlr(code.length());
    for (int i = 0; i < llrs.length; i++) {
      integerLlrs[i] =
          code.copies(i) == PolarCode.SHORTENED
              ? limit
              : Math.max(-limit, Math.min(limit, (int) Math.rint(llrs[i] * gain)));
    }
  }

  /** Passes on the jobs that plain SC settles, and holds back the others. */
  private final class FirstPassWatch implements Supervisor {
    Supervisor outer = Supervisor.NONE;

    @Override
    public boolean mayContinue(Job job) {
      return true;
    }

    @Override
    public void finished(Job job) {
      double checkBits = code.crc().width() - job.crcMasks().bits();
      if ((job.status() == Status.OK && checkBits >= TRUSTED_CRC_BITS)
          || referee.budget(job, false) == 0) {
        outer.finished(job);
      } else {
        unsettled[unsettledCount++] = job;
      }
    }
  }
}
