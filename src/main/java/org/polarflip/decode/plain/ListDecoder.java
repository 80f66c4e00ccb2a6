package org.polarflip.decode.plain;

import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;

/** Plain SC for the whole batch, then a list pass for each frame that SC has not settled. */
public final class ListDecoder implements Decoder {
  private static final int TRUSTED_CRC_BITS = 16;

  private final Calibration calibration;
  private final int listSize;
  private final Decoder plainSc;
  private final Decoder list;
  private final FirstPassWatch watch = new FirstPassWatch();
  private final Job[] listJob = {new Job()};
  private Job[] unsettled = {};
  private int unsettledCount;

  /** {@code list} serves the list passes, and may be the same as {@code plainSc}. */
  public ListDecoder(Calibration calibration, int listSize, Decoder plainSc, Decoder list) {
    this.calibration = calibration;
    this.listSize = listSize;
    this.plainSc = plainSc;
    this.list = list;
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

  /** Here the whole pass is one attempt, so T does not limit its words. */
  private void listPass(Job job) {
    Status first = job.status();
    Job pass = listJob[0].takeRequests(job);
    pass.limits(listSize, DecoderSettings.ANY_ORDER).listPass(listSize, listSize);
    byte[] bytes = job.bytes();
    if (bytes != null) {
      pass.input(bytes, job.offset());
    } else {
      pass.input(job.floats(), job.offset());
    }
    list.decode(listJob, 1, Supervisor.NONE);
    job.takeResult(pass);
    boolean noise = first == Status.NO_SIGNAL && pass.status() == Status.CRC_FAILED;
    job.finish(noise ? Status.NO_SIGNAL : pass.status(), Math.min(1, pass.extraAttempts()));
    job.setRescuedBy(first == Status.OK ? RescuedBy.NOTHING : RescuedBy.LIST);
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
      double checkBits = calibration.code().crc().width() - job.crcMasks().bits();
      if ((job.status() == Status.OK && checkBits >= TRUSTED_CRC_BITS)
          || Math.min(calibration.settings().attempts(), job.attemptLimit()) == 0) {
        outer.finished(job);
      } else {
        unsettled[unsettledCount++] = job;
      }
    }
  }
}
