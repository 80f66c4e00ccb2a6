package org.polarflip.receiver;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.polarflip.decode.Handover;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;

/**
 * Feeds a private receiver until the JIT has done its work. Vector code that is not compiled yet
 * runs a hundred times slower, and so does compiled code that meets a branch it has never seen.
 * Hence the variety: lone frames and full batches, flips and noise, deadlines met and missed.
 *
 * <p>Where the scalar kernels still do the work, a short round is enough: see {@link Handover}.
 */
final class WarmUp implements FrameSource, FrameSink {
  private static final int[] SMALL_BURSTS = {
    1, 1, 2, 1, 1, 3, 1, 1, 5, 1, 1, 9, 1, 1, 20, 1, 1, 40
  };
  private static final int BRIEF_FRAMES = 127;
  private static final int BRIEF_BURSTS = 5 * (SMALL_BURSTS.length + 1) - 1;
  private static final long LONGEST_BRIEF_NANOS = 1_500_000_000;
  private static final long HARMLESS_BURST_NANOS = 2_000_000;
  private static final long LONGEST_REST_NANOS = 200_000_000;
  private static final Duration AMPLE = Duration.ofMillis(50);
  private static final Duration TIGHT = Duration.ofNanos(300_000);

  private final boolean brief = Handover.PROCESS.isScalar(Handover.Work.FLIPS);
  private final boolean besideTraffic = !brief && Handover.PROCESS.isPending();
  private final FrameSink realSink;
  private final Ending realEnding;
  private final Receiver receiver;
  private final float[][] frames;
  private final int fullBatch;
  private final CompilerWatch watch;
  private final long endNanos;
  private final Semaphore results = new Semaphore(0);
  private int outstanding;
  private int bursts;
  private int next;
  private long burstNanos = System.nanoTime();

  WarmUp(Link link, FrameSink realSink, Duration atMost, Ending realEnding) {
    this.realSink = realSink;
    this.realEnding = realEnding;
    endNanos =
        System.nanoTime()
            + Math.min(atMost.toNanos(), brief ? LONGEST_BRIEF_NANOS : Long.MAX_VALUE);
    frames = PracticeFrames.of(link.scheme(), brief ? BRIEF_FRAMES : PracticeFrames.MAX_FRAMES);
    fullBatch = link.newDecoder().preferredBatch();
    watch = new CompilerWatch(2 * Math.max(frames.length, fullBatch), Footprint::allocatedBytes);
    receiver =
        Receiver.builder(link)
            .workers(1)
            .queue(Math.max(128, 4 * fullBatch))
            .overload(Overload.SHED)
            .deadline(AMPLE)
            .log(line -> {})
            .build();
  }

  void run() throws IOException {
    receiver.run(this, this);
    if (!besideTraffic) {
      // Otherwise the first collection would move all that the start has left, while frames wait.
      System.gc();
    }
  }

  @Override
  public boolean poll(FrameIntake intake) {
    boolean ready = awaitResults();
    if (realEnding.isStopping() || System.nanoTime() - endNanos >= 0 || (ready && isWarm())) {
      receiver.abort();
      return false;
    }
    if (ready) {
      rest();
      sendBurst(intake);
    }
    return true;
  }

  /** Real frames and the compiler need the cores more, so slow bursts get half of one. */
  private void rest() {
    long took = System.nanoTime() - burstNanos;
    if (besideTraffic && took > HARMLESS_BURST_NANOS) {
      LockSupport.parkNanos(Math.min(LONGEST_REST_NANOS, took));
    }
    burstNanos = System.nanoTime();
  }

  private void sendBurst(FrameIntake intake) {
    int place = bursts % (SMALL_BURSTS.length + 1);
    int round = bursts++ / (SMALL_BURSTS.length + 1);
    Budget budget = receiver.budget();
    Duration deadline = round % 4 == 3 ? TIGHT : AMPLE;
    if (!deadline.equals(budget.deadline())) {
      receiver.setBudget(new Budget(budget.attempts(), budget.maxOrder(), deadline));
    }
    outstanding = place < SMALL_BURSTS.length ? SMALL_BURSTS[place] : fullBatch + round % 7;
    for (int i = 0; i < outstanding; i++) {
      intake.lend(new SoftFrame(frames[next]).streamOffset(i));
      next = (next + 1) % frames.length;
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

  private boolean isWarm() {
    if (brief) {
      return bursts >= BRIEF_BURSTS;
    }
    // Real frames are better off with the kernels now, and can have the rest compiled themselves.
    return bursts > SMALL_BURSTS.length
        && ((besideTraffic && watch.kernelsAreCompiled()) || watch.isQuiet(bursts));
  }

  @Override
  public void accept(List<FrameResult> batch) throws IOException {
    realSink.prepare(batch);
    watch.decoded(batch.size());
    results.release(batch.size());
  }

  @Override
  public boolean keepsResults() {
    return !besideTraffic && realSink.keepsResults();
  }

  @Override
  public void close() {}
}
