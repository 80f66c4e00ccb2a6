package org.polarflip.decode.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polarflip.code.Bits;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.InputScaler;
import org.polarflip.decode.guard.Levels;
import org.polarflip.signal.LevelMeter;

/**
 * Algorithms 2 and 3 of Chandesris, Savin and Declercq, "Dynamic-SCFlip Decoding of Polar Codes".
 */
public final class ReferenceDecoder implements Decoder {
  /** A bit-flip E and its metric M'(E). */
  @SuppressWarnings("ArrayRecordComponent") // Flips are never compared for equality.
  private record Flip(int[] positions, double metric) {
    static final Flip EMPTY = new Flip(new int[0], 0);

    int last() {
      return positions.length == 0 ? -1 : positions[positions.length - 1];
    }

    Flip plus(int position, double newMetric) {
      int[] extended = Arrays.copyOf(positions, positions.length + 1);
      extended[positions.length] = position;
      return new Flip(extended, newMetric);
    }
  }

  private final Calibration calibration;
  private final int[] infoPositions;
  private final SuccessiveCancellation sc;
  private final InputScaler scaler;
  private final AcceptanceCheck acceptance;
  private final Levels levels = new Levels();
  private final PassTimer timer = new PassTimer();
  private final float[] llrs;
  private final byte[] quantised;
  private final long[] codeWord;

  public ReferenceDecoder(Calibration calibration, boolean exact) {
    int length = calibration.code().length();
    this.calibration = calibration;
    infoPositions = calibration.code().infoPositions();
    sc = new SuccessiveCancellation(calibration.code(), exact);
    scaler = new InputScaler(calibration, new LevelMeter());
    acceptance = new AcceptanceCheck(calibration);
    llrs = new float[length];
    quantised = new byte[length];
    codeWord = new long[Bits.longsFor(length)];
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
        scaler.read(jobs[i], levels, llrs, quantised);
        dynamicScFlip(jobs[i], supervisor);
      }
      supervisor.finished(jobs[i]);
    }
  }

  /** Algorithm 2. */
  private void dynamicScFlip(Job job, Supervisor supervisor) {
    if (attempt(job, Flip.EMPTY, 0)) {
      return;
    }
    boolean noise = acceptance.isNoise(job, levels, quantised, codeWord);
    int budget = acceptance.budget(job, noise);
    List<Flip> list = new ArrayList<>();
    update(list, budget, Flip.EMPTY);
    for (int t = 1; t <= list.size(); t++) {
      if (!supervisor.mayContinue(job) || !timer.tryStart(supervisor)) {
        job.result().finish(Status.DEADLINE, t - 1);
        return;
      }
      Flip flip = list.get(t - 1);
      if (attempt(job, flip, t)) {
        return;
      }
      if (flip.positions().length < acceptance.maxOrder(job)) {
        update(list, budget, flip);
      }
      timer.stop(supervisor);
    }
    acceptance.fail(job, noise, list.size());
  }

  /** Runs SC(E), and ends the job if the CRC passes. */
  private boolean attempt(Job job, Flip flip, int t) {
    sc.run(llrs, flip.positions());
    sc.codeword(codeWord);
    if (job.rescueState().phase() == Phase.CARRIER_SEARCH) {
      job.result().setErrorShare(levels.shareOf(errorSum()));
    }
    if (!calibration.passes(
        calibration.code().messageMap().syndrome(codeWord), job.request().crcMasks())) {
      return false;
    }
    int order = flip.positions().length;
    System.arraycopy(flip.positions(), 0, job.result().flipBuffer(order), 0, order);
    acceptance.judge(job, levels, quantised, codeWord, t);
    return true;
  }

  /** The sum of the quantised magnitudes whose sign disagrees with the code word. */
  private int errorSum() {
    int sum = 0;
    for (int i = 0; i < quantised.length; i++) {
      sum += Math.max(0, Bits.get(codeWord, i) == 1 ? quantised[i] : -quantised[i]);
    }
    return sum;
  }

  /** Algorithm 3, after SC(E) has failed. Equal metrics keep the order in which they were found. */
  private void update(List<Flip> list, int budget, Flip failed) {
    double sum = failed.metric();
    for (int i : infoPositions) {
      if (i > failed.last() && budget > 0) {
        double magnitude = Math.abs(sc.decisionLlr(i));
        sum += FlipMetric.penalty(calibration.alpha(), magnitude);
        double metric = sum + magnitude;
        int place = list.size();
        while (place > 0 && metric < list.get(place - 1).metric()) {
          place--;
        }
        if (place < budget) {
          list.add(place, failed.plus(i, metric));
        }
        if (list.size() > budget) {
          list.remove(budget);
        }
      }
    }
  }
}
