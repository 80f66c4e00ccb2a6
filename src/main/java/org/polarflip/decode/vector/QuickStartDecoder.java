package org.polarflip.decode.vector;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.QuickStartEngine.Work;
import org.polarflip.decode.vector.sc.DecodePlan;

/** Runs on the scalar or the vector kernels, as its engine says before each call. */
final class QuickStartDecoder implements Decoder {
  /**
   * One code's scalar and vector plans. They have room for the same number of lanes, so a decoder
   * takes as much of the heap before the switch as after it.
   */
  static final class Plans {
    private final DecodePlan scalar;
    private volatile @Nullable DecodePlan vector;

    Plans(Calibration calibration) {
      scalar = DecodePlan.scalar(calibration, VectorSupport.width());
    }

    /** The vector plan is made when first needed. If two threads both make it, no harm is done. */
    DecodePlan get(boolean inScalar) {
      if (inScalar) {
        return scalar;
      }
      DecodePlan planned = vector;
      if (planned == null) {
        planned = VectorEngine.vectorPlan(scalar.calibration);
        vector = planned;
      }
      return planned;
    }
  }

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Plans plans;
  private final QuickStartEngine engine;
  private DecodePlan plan;
  private VectorDecoder decoder;

  QuickStartDecoder(Plans plans, QuickStartEngine engine) {
    this.plans = plans;
    this.engine = engine;
    plan = plans.get(engine.isScalar(Work.FLIPS));
    decoder = new VectorDecoder(plan);
  }

  @Override
  public int preferredBatch() {
    return decoder.preferredBatch();
  }

  @Override
  public void reserveLists(int paths) {
    decoder.planListsBy(plans.get(engine.isScalar(Work.LISTS)));
    decoder.reserveLists(paths);
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    DecodePlan forFlips = plans.get(engine.isScalar(Work.FLIPS));
    if (forFlips != plan) {
      decoder = new VectorDecoder(forFlips);
      plan = forFlips;
    }
    decoder.planListsBy(plans.get(engine.isScalar(Work.LISTS)));

    // List passes come in calls of their own.
    Work work = count > 0 && jobs[0].request().listPaths() > 0 ? Work.LISTS : Work.FLIPS;
    boolean timed = engine.isScalar(work);
    long start = timed ? cpuNanos() : 0;
    decoder.decode(jobs, count, supervisor);
    if (timed) {
      engine.addScalarTime(work, cpuNanos() - start);
    }
  }

  /** CPU time, because on a busy machine the elapsed time would make a short job look long. */
  private static long cpuNanos() {
    return THREADS.isCurrentThreadCpuTimeSupported() && THREADS.isThreadCpuTimeEnabled()
        ? THREADS.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
