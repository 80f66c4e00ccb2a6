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
 * reference implementation of the vector engine's list, and what version 1 recordings were decoded
 * with.
 */
public final class ExactListDecoder implements Decoder {
  /**
   * LLRs are scaled to this mean magnitude, a round figure at which rounding to integers costs
   * nothing. A list's decisions do not depend on the scale.
   */
  private static final int MEAN_MAGNITUDE = 1024;

  private final Calibration calibration;
  private final PolarCode code;
  private final ListSearch search;
  private final InputScaler scaler;
  private final AcceptanceCheck acceptance;
  private final Levels levels = new Levels();
  private final float[] llrs;
  private final int[] integerLlrs;
  private final byte[] quantised;
  private final long[] codeWord;

  public ExactListDecoder(Calibration calibration, int listSize) {
    this.calibration = calibration;
    code = calibration.code();
    search = new ListSearch(code, listSize);
    scaler = new InputScaler(calibration, new LevelMeter());
    acceptance = new AcceptanceCheck(calibration);
    llrs = new float[code.length()];
    integerLlrs = new int[code.length()];
    quantised = new byte[code.length()];
    codeWord = new long[Bits.longsFor(code.length())];
  }

  @Override
  public int preferredBatch() {
    return 1;
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    for (int i = 0; i < count; i++) {
      scaler.measure(jobs[i], levels);
      if (!acceptance.endIfSilent(jobs[i], levels)) {
        listPass(jobs[i]);
      }
      supervisor.finished(jobs[i]);
    }
  }

  private void listPass(Job job) {
    scaler.read(job, levels, llrs, quantised);
    roundLlrs();
    int paths = search.run(integerLlrs);
    for (int rank = 0; rank < paths; rank++) {
      search.takeBest(codeWord);
      if (calibration.passes(code.messageMap().syndrome(codeWord), job.request().crcMasks())) {
        acceptance.judge(job, levels, quantised, codeWord, 1);
        return;
      }
    }
    acceptance.fail(job, false, 1);
  }

  private void roundLlrs() {
    double sum = levels.llrMagnitudeSum();
    double gain = sum > 0 ? (double) MEAN_MAGNITUDE * calibration.sentBits() / sum : 0;
    int limit = ListSearch.largestLlr(code.length());
    for (int i = 0; i < llrs.length; i++) {
      integerLlrs[i] =
          code.copies(i) == PolarCode.SHORTENED
              ? limit
              : Math.max(-limit, Math.min(limit, (int) Math.rint(llrs[i] * gain)));
    }
  }
}
