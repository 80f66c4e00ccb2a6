package org.polarflip.decode.vector;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescueState.Phase;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.guard.AcceptanceCheck;
import org.polarflip.decode.guard.Levels;
import org.polarflip.decode.vector.kernel.FitSums;
import org.polarflip.decode.vector.list.ListStage;
import org.polarflip.decode.vector.sc.DecodePlan;
import org.polarflip.decode.vector.sc.FlipStage;
import org.polarflip.decode.vector.sc.FrameStore;
import org.polarflip.decode.vector.sc.LaneSets;
import org.polarflip.decode.vector.sc.Lanes;

/**
 * Decodes a batch on the kernels of a {@link DecodePlan}. Every frame gets a first pass of
 * simplified SC, with one frame in each lane. Those that fail their CRC go to the {@link
 * FlipStage}. A job that asks for a list pass goes to the {@link ListStage} instead.
 */
final class VectorDecoder implements Decoder {
  /**
   * The most frames in a batch. It spans several first passes, so that their failures can fill the
   * lanes of a flip pass together.
   */
  private static final int MAX_BATCH = 256;

  /** Long codes get smaller batches, which bounds their memory and the wait for a batch. */
  private static final int MAX_BATCH_BYTES = 1 << 20;

  private final DecodePlan plan;
  private final int batch;
  private final FrameStore store;
  private final LaneSets laneSets;
  private final AcceptanceCheck acceptance;
  private final FlipStage flipStage;
  private final int[] laneSlot;
  private final long[] codeWord;
  private DecodePlan listPlan;
  private @Nullable ListStage listStage;

  VectorDecoder(DecodePlan plan) {
    this.plan = plan;
    listPlan = plan;
    int lanes = plan.maxLanes;
    batch = Math.max(lanes, Math.min(MAX_BATCH, MAX_BATCH_BYTES / plan.length));
    store = new FrameStore(plan, batch);
    laneSets = new LaneSets(plan);
    acceptance = new AcceptanceCheck(plan.calibration, plan.kernels.newSoftOutput());
    flipStage = new FlipStage(plan, store, laneSets, acceptance, batch);
    laneSlot = new int[lanes];
    codeWord = new long[Bits.longsFor(plan.length)];
  }

  @Override
  public int preferredBatch() {
    return batch;
  }

  @Override
  public void decode(Job[] jobs, int count, Supervisor supervisor) {
    for (int from = 0; from < count; ) {
      int to = from + 1;
      while (to < count
          && to - from < batch
          && (jobs[to].bytes() == null) == (jobs[from].bytes() == null)) {
        to++;
      }
      decodeBatch(jobs, from, to - from, supervisor);
      from = to;
    }
  }

  private void decodeBatch(Job[] jobs, int from, int count, Supervisor supervisor) {
    flipStage.clear();
    int used = 0;
    store.clear(count);
    for (int i = 0; i < count; i++) {
      Job job = jobs[from + i];
      int slot = store.takeSlot();
      store.expect(jobs[from + Math.min(i + 1, count - 1)]);
      store.put(slot, job);
      if (acceptance.endIfSilent(job, store.levels(slot))) {
        supervisor.finished(job);
      } else if (job.request().listPaths() > 0) {
        listStage().run(slot, supervisor);
        supervisor.finished(job);
      } else {
        laneSlot[used++] = slot;
      }
      boolean oneByOne = used == 1 && count - i <= plan.maxOneByOne;
      if (oneByOne || used == laneSlot.length || (used > 0 && i == count - 1)) {
        firstPass(used, supervisor);
        used = 0;
      }
    }
    flipStage.run(supervisor);
  }

  @Override
  public void reserveLists(int paths) {
    if (paths > 0) {
      listStage().reserve(paths);
    }
  }

  /** Lets the list passes run on the kernels of another plan of the same code. */
  void planListsBy(DecodePlan other) {
    if (other != listPlan) {
      listPlan = other;
      listStage = null;
    }
  }

  /** Made when first needed: many decoders never run a list. */
  private ListStage listStage() {
    if (listStage == null) {
      listStage = new ListStage(listPlan, store, acceptance);
    }
    return listStage;
  }

  private void firstPass(int used, Supervisor supervisor) {
    Lanes lanes = laneSets.atLeast(used);
    lanes.load(store, laneSlot, used);
    lanes.runFirstPass();
    for (int lane = 0; lane < used; lane++) {
      int slot = laneSlot[lane];
      Job job = store.job(slot);
      if (job.rescueState().phase() == Phase.CARRIER_SEARCH) {
        int errorSum = lanes.fit().get(FitSums.WRONG_UNITS, lane);
        job.result().setErrorShare(store.levels(slot).shareOf(errorSum));
      }
      if (plan.calibration.passes(lanes.syndrome(lane), job.request().crcMasks())) {
        judge(slot, lanes, lane);
      } else if (queueForFlips(slot, lanes, lane)) {
        continue;
      }
      store.release(slot);
      supervisor.finished(job);
    }
  }

  /**
   * Decides whether a frame that passed its CRC is accepted. Mostly the sums from the kernels are
   * enough for that; otherwise the guard gets the whole frame.
   */
  private void judge(int slot, Lanes lanes, int lane) {
    Job job = store.job(slot);
    Levels levels = store.levels(slot);
    FitSums fit = lanes.fit();
    int wrongUnits = fit.get(FitSums.WRONG_UNITS, lane);
    lanes.codeWord(lane, codeWord);
    if (acceptance.needsErrorOdds(job, 0)
        || !acceptance.beatsNoise(job, levels, fit.evidence(lane), wrongUnits, 0)) {
      acceptance.judge(job, levels, store.quantised(slot), codeWord, 0);
      return;
    }
    int wrongBits = fit.get(FitSums.WRONG_BITS, lane);
    if (!acceptance.acceptUnlessIdle(
        job, levels, codeWord, lanes.syndrome(lane), wrongUnits, wrongBits, 0)) {
      return;
    }
    if (job.inverted()) {
      acceptance.writePayload(job, codeWord);
    } else {
      lanes.payload(lane, job.result().payloadBuffer(plan.calibration.code().payloadBits()));
    }
  }

  /** Hands a frame that failed the CRC to the flip stage, or ends it if it has no budget. */
  private boolean queueForFlips(int slot, Lanes lanes, int lane) {
    Job job = store.job(slot);
    Levels levels = store.levels(slot);
    // Noise is looked for only in a frame's first decoding, so later ones skip the unpacking.
    boolean noise =
        job.rescueState().phase().looksForNoise()
            && acceptance.suspectsNoise(levels)
            && acceptance.isNoise(
                job, levels, store.quantised(slot), lanes.codeWord(lane, codeWord));
    if (acceptance.budget(job, noise) == 0) {
      acceptance.fail(job, noise, 0);
      return false;
    }
    flipStage.add(slot, noise);
    return true;
  }
}
