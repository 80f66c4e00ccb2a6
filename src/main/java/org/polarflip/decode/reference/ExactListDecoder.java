package org.polarflip.decode.reference;

import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.InputScaler;
import org.polarflip.decode.guard.Levels;
import org.polarflip.signal.LevelMeter;

/**
 * Gives every job one list pass in which nothing saturates, as its one extra attempt. It is the
 * reference for the list in the lanes, and what version 1 recordings were decoded with.
 */
public final class ExactListDecoder implements Decoder {
  /** The list ignores scale; at this mean magnitude, rounding to integers costs nothing. */
  private static final int MEAN_STEPS = 1024;

  private final Calibration calibration;
  private final PolarCode code;
  private final ListSearch search;
  private final InputScaler conditioner;
  private final AcceptanceCheck referee;
  private final Levels levels = new Levels();
  private final float[] llrs;
  private final int[] integerLlrs;
  private final byte[] steps;
  private final long[] word;

  public ExactListDecoder(Calibration calibration, int listSize) {
    this.calibration = calibration;
    code = calibration.code();
    search = new ListSearch(code, listSize);
    conditioner = new InputScaler(calibration, new LevelMeter());
    referee = new AcceptanceCheck(calibration);
    llrs = new float[code.length()];
    integerLlrs = new int[code.length()];
    steps = new byte[code.length()];
    word = new long[Bits.longsFor(code.length())];
  }

  @Override
  public int preferredBatch() {
    return 1;
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    for (int i = 0; i < count; i++) {
      conditioner.measure(jobs[i], levels);
      if (!referee.endIfSilent(jobs[i], levels)) {
        listPass(jobs[i]);
      }
      supervisor.finished(jobs[i]);
    }
  }

  private void listPass(Job job) {
    conditioner.read(job, levels, llrs, steps);
    roundLlrs();
    int paths = search.run(integerLlrs);
    for (int rank = 0; rank < paths; rank++) {
      search.takeBest(word);
      if (calibration.passes(code.messageMap().syndrome(word), job.request().crcMasks())) {
        referee.judge(job, levels, steps, word, 1);
        return;
      }
    }
    referee.fail(job, false, 1);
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
}
