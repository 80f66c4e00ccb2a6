package org.polarflip.receiver.warmup;

import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.FrameResult;
import org.polarflip.receiver.FrameSink;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;

/**
 * Feeds a private receiver until the JIT has done its work. Vector code that is not compiled yet
 * runs a hundred times slower, and so does compiled code that meets a branch it has never seen. So
 * the warm-up mixes single frames and full batches, flips and noise, and deadlines that are met and
 * missed. Its sizes and times are round figures.
 */
public final class WarmUp implements FrameSource, FrameSink {
  /** The frames in each burst of a round. A full batch ends the round. */
  private static final int[] SMALL_BURSTS = {
    1, 1, 2, 1, 1, 3, 1, 1, 5, 1, 1, 9, 1, 1, 20, 1, 1, 40
  };

  private static final int BURSTS_IN_ROUND = SMALL_BURSTS.length + 1;

  /** The frames' worth of values that the framer gets with each burst. */
  private static final int STREAM_FRAMES_IN_BURST = 4;

  /** The framer's share of the time. On long codes its search would otherwise take all of it. */
  private static final double FRAMER_SHARE = 0.2;

  /** Beside real traffic, the warm-up rests after each burst that took longer than this. */
  private static final long HARMLESS_BURST_NANOS = 2_000_000;

  private static final long LONGEST_REST_NANOS = 200_000_000;
  private static final Duration AMPLE_DEADLINE = Duration.ofSeconds(1);

  /** Every fourth round has this deadline, so that the code for late frames is compiled too. */
  private static final Duration TIGHT_DEADLINE = Duration.ofNanos(300_000);

  private final FrameSink realSink;
  private final BooleanSupplier stopRequested;
  private final Receiver receiver;
  private final SoftFrame[] frames;
  private final int fullBatch;
  private final long startNanos = System.nanoTime();
  private final long endNanos;
  private final Settling settling = new Settling(System::nanoTime, WarmUp::compilerMillis);
  private final Semaphore results = new Semaphore(0);
  private @Nullable Framer framer;
  private boolean besideTraffic;
  private boolean warm;
  private int outstanding;
  private int bursts;
  private int next;
  private long framerNanos;
  private long burstNanos = System.nanoTime();

  /** Detects when the time that the JIT has spent stops growing. */
  static final class Settling {
    private static final long SHORTEST_PERIOD_NANOS = 700_000_000;

    /**
     * A compilation counts only once it ends, so a period must outlast the longest. That is a small
     * part of the whole warm-up, however slow or busy the machine.
     */
    private static final int PERIODS_IN_WARM_UP = 8;

    /**
     * The JIT counts as done when it works for less than this share of a period. While hot code
     * waits for it, it works all the time; afterwards rare paths still keep it a little busy.
     */
    private static final double IDLE_SHARE = 0.25;

    private final LongSupplier clock;
    private final LongSupplier compilerMillis;
    private final long startNanos;
    private long periodStartNanos;
    private long millisBeforePeriod;

    Settling(LongSupplier clock, LongSupplier compilerMillis) {
      this.clock = clock;
      this.compilerMillis = compilerMillis;
      startNanos = clock.getAsLong();
      periodStartNanos = startNanos;
      millisBeforePeriod = compilerMillis.getAsLong();
    }

    /** Whether a period has just ended in which the JIT was as good as idle. */
    boolean isOver() {
      long now = clock.getAsLong();
      long period = now - periodStartNanos;
      if (period < Math.max(SHORTEST_PERIOD_NANOS, (now - startNanos) / PERIODS_IN_WARM_UP)) {
        return false;
      }
      long millis = compilerMillis.getAsLong();
      long busyNanos = TimeUnit.MILLISECONDS.toNanos(millis - millisBeforePeriod);
      periodStartNanos = now;
      millisBeforePeriod = millis;
      return busyNanos < IDLE_SHARE * period;
    }
  }

  public WarmUp(Link link, FrameSink realSink, Duration atMost, BooleanSupplier stopRequested) {
    this.realSink = realSink;
    this.stopRequested = stopRequested;
    endNanos = startNanos + atMost.toNanos();
    frames = WarmUpFrames.of(link);
    fullBatch = link.newDecoder().preferredBatch();
    receiver =
        Receiver.builder(link)
            .workers(1)
            .queue(Math.max(128, 4 * fullBatch))
            .overload(Overload.SHED)
            .deadline(AMPLE_DEADLINE)
            .log(line -> {})
            .build();
  }

  private static long compilerMillis() {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    return compiler != null && compiler.isCompilationTimeMonitoringSupported()
        ? compiler.getTotalCompilationTime()
        : 0;
  }

  /**
   * Runs before any real frame, and gives the frames to a framer too, if there is one.
   *
   * @return whether the JIT was done in time
   */
  public boolean runBeforeTraffic(@Nullable Framer spareFramer) throws IOException {
    framer = spareFramer;
    receiver.run(this, this);
    // Collect the warm-up's garbage now, or the first collection would make real frames wait.
    System.gc();
    return warm;
  }

  public void runBesideTraffic() throws IOException {
    besideTraffic = true;
    receiver.run(this, this);
  }

  @Override
  public boolean poll(FrameIntake intake) {
    boolean idle = awaitResults();
    warm = idle && bursts > BURSTS_IN_ROUND && settling.isOver();
    if (warm || stopRequested.getAsBoolean() || System.nanoTime() - endNanos >= 0) {
      receiver.abort();
      return false;
    }
    if (idle) {
      rest();
      sendBurst(intake);
    }
    return true;
  }

  /** Rests as long as a slow burst took, since real frames and the compiler need the cores more. */
  private void rest() {
    long took = System.nanoTime() - burstNanos;
    if (besideTraffic && took > HARMLESS_BURST_NANOS) {
      LockSupport.parkNanos(Math.min(LONGEST_REST_NANOS, took));
    }
    burstNanos = System.nanoTime();
  }

  private void sendBurst(FrameIntake intake) {
    int burstInRound = bursts % BURSTS_IN_ROUND;
    int round = bursts++ / BURSTS_IN_ROUND;
    Budget budget = receiver.budget();
    Duration deadline = round % 4 == 3 ? TIGHT_DEADLINE : AMPLE_DEADLINE;
    if (!deadline.equals(budget.deadline())) {
      receiver.setBudget(new Budget(budget.attempts(), budget.maxOrder(), deadline));
    }
    outstanding =
        burstInRound < SMALL_BURSTS.length ? SMALL_BURSTS[burstInRound] : fullBatch + round % 7;
    // A search for the boundary cannot be stopped, so it waits until the first pass is compiled.
    if (framer != null && round > 0 && framerNanos < FRAMER_SHARE * (burstNanos - startNanos)) {
      findFrames(framer, burstInRound == 0 ? round : 0);
      framerNanos += System.nanoTime() - burstNanos;
    }
    for (int i = 0; i < outstanding; i++) {
      intake.lend(frames[next]);
      next = (next + 1) % frames.length;
    }
  }

  /** Gives the framer more of a stream. Values that are lost before that make it search. */
  private void findFrames(Framer finder, int lostValues) {
    for (int i = 0; i < STREAM_FRAMES_IN_BURST; i++) {
      SoftFrame sent = frames[(next + i) % frames.length];
      if (sent.holdsSymbols()) {
        finder.complex(found -> {});
      }
      float[] frame = sent.values();
      int step = sent.holdsSymbols() ? 2 : 1;
      int from = i == 0 ? step * lostValues % frame.length : 0;
      finder.push(frame, from, frame.length - from, found -> {});
    }
  }

  private boolean awaitResults() {
    try {
      return results.tryAcquire(outstanding, 50, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      receiver.abort();
      return false;
    }
  }

  @Override
  public void accept(List<FrameResult> batch) throws IOException {
    realSink.prepare(batch);
    results.release(batch.size());
  }

  @Override
  public void close() {}
}
