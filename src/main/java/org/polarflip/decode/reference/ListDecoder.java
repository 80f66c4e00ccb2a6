package org.polarflip.decode.reference;

import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.DecoderWrapper;
import org.polarflip.decode.Job;
import org.polarflip.decode.ListTimer;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.guard.Calibration;

/** Plain SC for the whole batch, then a list pass for each frame that SC has not settled. */
public final class ListDecoder extends DecoderWrapper {
  /** With so many check bits, a frame that passes after SC needs no list. A round figure. */
  private static final int TRUSTED_CRC_BITS = 16;

  private final Calibration calibration;
  private final int listSize;
  private final boolean exact;
  private final Inner plainSc;
  private final Inner list;
  private final ListTimer timer = new ListTimer();
  private final Job[] listJob = {new Job()};
  private Job[] unsettled = {};
  private int unsettledCount;

  /** {@code list} serves the list passes, and may be the same as {@code plainSc}. */
  public ListDecoder(Calibration calibration, int listSize, Decoder plainSc, Decoder list) {
    this.calibration = calibration;
    this.listSize = listSize;
    exact = list instanceof ExactListDecoder;
    this.plainSc = wrap(plainSc, this::holdBackIfUnsettled);
    this.list = wrap(list, pass -> unsettled[pass.tag()], pass -> {});
  }

  @Override
  public int preferredBatch() {
    return plainSc.preferredBatch();
  }

  /** The exact list has its memory from the start. */
  @Override
  protected int longestList() {
    return exact ? 0 : listSize;
  }

  @Override
  protected void decodeFrames(Job[] jobs, int count) {
    if (unsettled.length < count) {
      unsettled = new Job[count];
    }
    unsettledCount = 0;
    plainSc.decode(jobs, count);
    for (int i = 0; i < unsettledCount; i++) {
      Job job = unsettled[i];
      int paths = supervisor().maySearchDeeper(job) ? timer.tryStart(supervisor(), listSize) : 0;
      boolean wholeList = paths > 0 && listPass(job, listJob[0].tag(i), paths) && paths == listSize;
      if (!wholeList && (job.status() == Status.CRC_FAILED || job.status() == Status.NO_SIGNAL)) {
        job.result().finish(Status.DEADLINE, job.extraAttempts());
      }
      supervisor().finished(job);
    }
  }

  /**
   * Returns whether the pass ran to its end. The whole pass counts as one attempt, so T does not
   * limit the code words that it checks.
   */
  private boolean listPass(Job job, Job pass, int paths) {
    Status first = job.status();
    pass.takeRequests(job).inputOf(job);
    pass.limits(paths, DecoderSettings.ANY_ORDER).request().askForList(paths, paths);
    list.decode(listJob, 1);
    timer.stop(supervisor(), pass);
    if (pass.status() == Status.DEADLINE) {
      return false;
    }
    job.takeResult(pass);
    boolean noise = first == Status.NO_SIGNAL && pass.status() == Status.CRC_FAILED;
    job.result()
        .finish(noise ? Status.NO_SIGNAL : pass.status(), Math.min(1, pass.extraAttempts()));
    job.result().setRescuedBy(first == Status.OK ? RescuedBy.NOTHING : RescuedBy.LIST);
    return true;
  }

  /** Passes on the jobs that plain SC settles, and holds back the others. */
  private void holdBackIfUnsettled(Job job) {
    double checkBits = calibration.code().crc().width() - job.request().crcMasks().bits();
    if ((job.status() == Status.OK && checkBits >= TRUSTED_CRC_BITS)
        || Math.min(calibration.settings().attempts(), job.request().attemptLimit()) == 0) {
      supervisor().finished(job);
    } else {
      unsettled[unsettledCount++] = job;
    }
  }
}
