package org.polarflip.decode.vector.sc;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.decode.Job;
import org.polarflip.decode.PassTimer;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;

/**
 * Schedules the attempts of the frames that failed the first pass. With many frames each gets a few
 * lanes of a pass; a single one gets them all.
 *
 * <p>Each frame is first decoded again with no flip, to get its decision LLRs. That is not an extra
 * attempt, though it breaks ties differently and now and then passes.
 */
public final class FlipStage {
  /** The memory that the searches of one decoder may take together. A round figure. */
  private static final int SEARCH_BYTES = 4 << 20;

  /** A frame whose flips are being tried. */
  private static final class OpenFrame {
    final FlipSearch search;

    /**
     * The code word of the earliest attempt that has passed so far. It is copied, because its lane
     * is reused while earlier attempts are still open.
     */
    final long[] winner;

    int slot;
    boolean noise;
    int ready;
    int lanes;

    OpenFrame(DecodePlan plan) {
      search =
          new FlipSearch(
              plan.metric, plan.infoPositions.length, plan.calibration.settings().attempts());
      winner = new long[Bits.longsFor(plan.length)];
    }
  }

  private final DecodePlan plan;
  private final FrameStore store;
  private final LaneSets laneSets;
  private final AcceptanceCheck acceptance;
  private final PassTimer timer = new PassTimer();

  /** The first {@link #open} of these are in use, oldest first; the rest are free. */
  private final OpenFrame[] frames;

  private int open;
  private final int[] queuedSlots;
  private final boolean[] queuedNoise;
  private int queued;
  private int admitted;

  private final OpenFrame[] laneFrame;
  private final int[] laneSlot;
  private final int[] laneAttempt;
  private final boolean[] lanePassed;

  public FlipStage(
      DecodePlan plan, FrameStore store, LaneSets laneSets, AcceptanceCheck acceptance, int slots) {
    this.plan = plan;
    this.store = store;
    this.laneSets = laneSets;
    this.acceptance = acceptance;

    int lanes = plan.maxLanes;
    int attempts = plan.calibration.settings().attempts();
    int bytesEach = Long.BYTES * (6 * attempts + Bits.longsFor(plan.length));
    frames =
        new OpenFrame
            [attempts == 0 ? 0 : Math.max(1, Math.min(lanes / 2, SEARCH_BYTES / bytesEach))];
    Arrays.setAll(frames, i -> new OpenFrame(plan));
    queuedSlots = new int[slots];
    queuedNoise = new boolean[slots];
    laneFrame = new OpenFrame[lanes];
    laneSlot = new int[lanes];
    laneAttempt = new int[lanes];
    lanePassed = new boolean[lanes];
  }

  /** Forgets all frames, also those that an exception left behind. */
  public void clear() {
    open = 0;
    queued = 0;
    admitted = 0;
  }

  /** Queues a frame that has a budget. */
  public void add(int slot, boolean noise) {
    queuedSlots[queued] = slot;
    queuedNoise[queued++] = noise;
  }

  /** Runs passes until every queued frame has its result. */
  public void run(Supervisor supervisor) {
    while (open > 0 || admitted < queued) {
      admit();
      closeFinished(supervisor);
      if (open > 0 && timer.tryStart(supervisor)) {
        pass();
        timer.stop(supervisor);
      } else {
        for (; open > 0; open--) {
          runOutOfTime(frames[open - 1], supervisor);
        }
      }
    }
  }

  private void runOutOfTime(OpenFrame current, Supervisor supervisor) {
    Job job = store.job(current.slot);
    job.result().finish(Status.DEADLINE, current.search.spent());
    supervisor.finished(job);
  }

  private void admit() {
    for (; open < frames.length && admitted < queued; admitted++) {
      OpenFrame next = frames[open++];
      next.slot = queuedSlots[admitted];
      next.noise = queuedNoise[admitted];
      Job job = store.job(next.slot);
      next.search.begin(acceptance.budget(job, next.noise), acceptance.maxOrder(job));
      next.ready = 1;
    }
  }

  private void closeFinished(Supervisor supervisor) {
    int kept = 0;
    for (int i = 0; i < open; i++) {
      OpenFrame current = frames[i];
      Job job = store.job(current.slot);
      if (current.ready == 0) {
        conclude(current, job);
        supervisor.finished(job);
      } else if (!supervisor.mayContinue(job)) {
        runOutOfTime(current, supervisor);
      } else {
        frames[i] = frames[kept];
        frames[kept++] = current;
      }
    }
    open = kept;
  }

  private void conclude(OpenFrame done, Job job) {
    FlipSearch search = done.search;
    int winner = search.winner();
    if (winner < 0) {
      acceptance.fail(job, done.noise, search.spent());
      return;
    }
    int order = search.order(winner);
    int[] flips = job.result().flipBuffer(order);
    for (int attempt = winner; attempt != 0; attempt = search.parent(attempt)) {
      flips[--order] = plan.infoPositions[search.lastFlip(attempt)];
    }
    acceptance.judge(
        job, store.levels(done.slot), store.quantised(done.slot), done.winner, search.rank(winner));
  }

  private void pass() {
    Lanes lanes = allocateLanes();
    int used = 0;
    for (int i = 0; i < open; i++) {
      OpenFrame current = frames[i];
      int first = current.search.started();
      if (current.lanes > 0) {
        current.search.start(current.lanes);
      }
      for (int k = 0; k < current.lanes; k++, used++) {
        laneFrame[used] = current;
        laneSlot[used] = current.slot;
        laneAttempt[used] = first + k;
      }
    }
    lanes.load(store, laneSlot, used);
    toggleFlips(lanes, used);
    lanes.runFlipPass();
    toggleFlips(lanes, used);
    // Successes first: each makes most of the failures' children pointless.
    for (int lane = 0; lane < used; lane++) {
      lanePassed[lane] = check(lanes, lane);
    }
    for (int lane = 0; lane < used; lane++) {
      if (!lanePassed[lane]) {
        laneFrame[lane].search.failed(
            laneAttempt[lane], lanes.memory(), lanes.decisionsOf(lane), lanes.count());
      }
    }
    for (int i = 0; i < open; i++) {
      if (frames[i].lanes > 0) {
        frames[i].ready = frames[i].search.ready();
      }
    }
  }

  /**
   * Most frames need one or two attempts, and one that has needed many is likely to need as many
   * again. So each gets lanes in proportion to the attempts it has had, oldest first.
   */
  private Lanes allocateLanes() {
    int wanted = 0;
    for (int i = 0; i < open; i++) {
      frames[i].lanes = 0;
      wanted += Math.min(frames[i].ready, 1 + 2 * frames[i].search.started());
    }
    Lanes lanes = laneSets.atLeast(wanted);
    int free = lanes.count();
    for (int before = -1; free > 0 && free != before; ) {
      before = free;
      for (int i = 0; i < open && free > 0; i++) {
        OpenFrame current = frames[i];
        int more =
            Math.min(
                free, Math.min(current.ready - current.lanes, 1 + current.search.started() / 2));
        current.lanes += more;
        free -= more;
      }
    }
    return lanes;
  }

  private void toggleFlips(Lanes lanes, int used) {
    for (int lane = 0; lane < used; lane++) {
      FlipSearch search = laneFrame[lane].search;
      for (int attempt = laneAttempt[lane]; attempt != 0; attempt = search.parent(attempt)) {
        lanes.toggleFlip(lane, search.lastFlip(attempt));
      }
    }
  }

  private boolean check(Lanes lanes, int lane) {
    OpenFrame current = laneFrame[lane];

    if (!plan.calibration.passes(
        lanes.syndrome(lane), store.job(current.slot).request().crcMasks())) {
      return false;
    }
    if (current.search.passed(laneAttempt[lane])) {
      lanes.codeWord(lane, current.winner);
    }
    return true;
  }
}
