package org.polarflip.decode.vector;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Handover;
import org.polarflip.decode.Handover.Work;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.sc.DecodePlan;

/**
 * Runs on the scalar kernels or on the vector ones, as a {@link Handover} says before each call.
 */
@Internal
public final class HandoverDecoder implements Decoder {
  /**
   * One code's two plans. They have room for the same lanes, so a decoder's size does not change.
   */
  static final class TwinPlans {
    private final DecodePlan scalar;
    private final Supplier<DecodePlan> planVectors;
    private volatile @Nullable DecodePlan vector;

    TwinPlans(DecodePlan scalar, Supplier<DecodePlan> planVectors) {
      this.scalar = scalar;
      this.planVectors = planVectors;
    }

    /** Two threads may both plan at first, which does no harm. */
    DecodePlan get(boolean inScalar) {
      if (inScalar) {
        return scalar;
      }
      DecodePlan planned = vector;
      if (planned == null) {
        planned = planVectors.get();
        vector = planned;
      }
      return planned;
    }
  }

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final TwinPlans plans;
  private final Handover handover;
  private DecodePlan plan;
  private VectorDecoder decoder;

  HandoverDecoder(TwinPlans plans, Handover handover) {
    this.plans = plans;
    this.handover = handover;
    plan = plans.get(handover.isScalar(Work.FLIPS));
    decoder = new VectorDecoder(plan);
  }

  @Override
  public int preferredBatch() {
    return decoder.preferredBatch();
  }

  @Override
  public void reserveLists(int paths) {
    decoder.planListsBy(plans.get(handover.isScalar(Work.LISTS)));
    decoder.reserveLists(paths);
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    DecodePlan forFlips = plans.get(handover.isScalar(Work.FLIPS));
    if (forFlips != plan) {
      decoder = new VectorDecoder(forFlips);
      plan = forFlips;
    }
    decoder.planListsBy(plans.get(handover.isScalar(Work.LISTS)));

    // List passes come in calls of their own.
    Work work = count > 0 && jobs[0].request().listPaths() > 0 ? Work.LISTS : Work.FLIPS;
    boolean timed = handover.isScalar(work);
    long start = timed ? cpuNanos() : 0;
    decoder.decode(jobs, count, supervisor);
    if (timed) {
      handover.spent(work, cpuNanos() - start);
    }
  }

  /** On a busy machine the clock on the wall would make a short job look long. */
  private static long cpuNanos() {
    return THREADS.isCurrentThreadCpuTimeSupported() && THREADS.isThreadCpuTimeEnabled()
        ? THREADS.getCurrentThreadCpuTime()
        : System.nanoTime();
  }
}
