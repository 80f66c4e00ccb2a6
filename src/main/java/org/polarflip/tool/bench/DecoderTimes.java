package org.polarflip.tool.bench;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.Link;

/** Times a link's decoder alone, on the calling thread. */
public final class DecoderTimes {
  /** The frames that are timed for one worst case. */
  private static final int WORST_CASE_FRAMES = 21;

  /**
   * The index of the 90th percentile among them. The very slowest would measure stalls of the
   * machine.
   */
  private static final int WORST_CASE_RANK = 18;

  /** The search for the largest T stops when it knows T to one part in this many. */
  private static final int PRECISION = 20;

  /** A T at which the longest list runs. */
  private static final int ALL_STAGES_ATTEMPTS = 400;

  /** The warm-up ends when the time has not fallen by a tenth for this long, a round figure. */
  private static final long STEADY_NANOS = Duration.ofSeconds(3).toNanos();

  private static final long LONGEST_WARM_UP_NANOS = Duration.ofSeconds(30).toNanos();

  /** The test pulse covers one part in this many of a frame. */
  private static final int PULSE_PART = 20;

  /** What the test pulse multiplies the values by. */
  private static final int PULSE_GAIN = 6;

  private DecoderTimes() {}

  /** Frames a second, in full batches. */
  public static double throughput(Link link, TestSignal signal, Duration duration) {
    Decoder decoder = link.newDecoder();
    Job[] jobs = Stream.generate(Job::new).limit(decoder.preferredBatch()).toArray(Job[]::new);
    long start = System.nanoTime();
    long frames = 0;
    do {
      for (Job job : jobs) {
        job.input(signal.frame(frames++), 0);
      }
      decoder.decode(jobs, jobs.length, Supervisor.NONE);
    } while (System.nanoTime() - start < duration.toNanos());
    return frames * 1e9 / (System.nanoTime() - start);
  }

  /** For each T, the nanoseconds of a single frame that spends it all. */
  public static IntToLongFunction worstCase(Link link) {
    TestSignal noise = new TestSignal(link.scheme(), 0, 1);
    if (link.settings().rescue().level()) {
      for (int i = 0; i < WORST_CASE_FRAMES; i += 2) {
        addPulse(noise.frame(i));
      }
    }
    // With the guard on, noise would be given up early.
    DecoderSettings widest =
        link.settings().withGuard(false).withAttempts(DecoderSettings.MAX_ATTEMPTS);
    Decoder decoder = link.scheme().plan(link.engine(), widest).get();
    Job[] job = {new Job()};
    IntToLongFunction worst =
        attempts -> {
          long[] nanos = new long[WORST_CASE_FRAMES];
          for (int i = 0; i < nanos.length; i++) {
            job[0].input(noise.frame(i), 0).limits(attempts, DecoderSettings.ANY_ORDER);
            long start = System.nanoTime();
            decoder.decode(job, 1, Supervisor.NONE);
            long time = System.nanoTime() - start;
            // Noise that passes the CRC by chance ends early: scale its time up to the whole
            // budget.
            nanos[i] =
                job[0].result().flipCount() > 0 && job[0].extraAttempts() > attempts / 8
                    ? time * attempts / job[0].extraAttempts()
                    : time;
          }
          Arrays.sort(nanos);
          return nanos[WORST_CASE_RANK];
        };
    if (link.settings().rescue().isOn()) {
      warmUp(worst);
    }
    return worst;
  }

  /** Good frames seldom reach the later stages, so the JIT may not have compiled those yet. */
  private static void warmUp(IntToLongFunction time) {
    long start = System.nanoTime();
    long lastGain = start;
    long best = Long.MAX_VALUE;
    for (long now = start;
        now - lastGain < STEADY_NANOS && now - start < LONGEST_WARM_UP_NANOS;
        now = System.nanoTime()) {
      long nanos =
          time.applyAsLong(DecoderSettings.defaults().attempts())
              + time.applyAsLong(ALL_STAGES_ATTEMPTS);
      if (nanos < 0.9 * (double) best) {
        best = nanos;
        lastGain = System.nanoTime();
      }
    }
  }

  /** A pulse makes rescue try its level hypotheses, which may be slower than flips. */
  private static void addPulse(float[] frame) {
    for (int i = 0; i < frame.length / PULSE_PART; i++) {
      frame[i] *= PULSE_GAIN;
    }
  }

  /** The largest T whose worst case is within the deadline; -1 if not even plain SC is. */
  public static int largestBudget(IntToLongFunction worstCaseNanos, Duration deadline) {
    int fits = -1;
    int fails = 0;
    while (worstCaseNanos.applyAsLong(fails) <= deadline.toNanos()) {
      fits = fails;
      if (fits == DecoderSettings.MAX_ATTEMPTS) {
        return fits;
      }
      fails = Math.min(DecoderSettings.MAX_ATTEMPTS, 2 * fails + 1);
    }
    while (fails - fits > Math.max(1, fits / PRECISION)) {
      int middle = (fits + fails) / 2;
      if (worstCaseNanos.applyAsLong(middle) <= deadline.toNanos()) {
        fits = middle;
      } else {
        fails = middle;
      }
    }
    return fits;
  }
}
