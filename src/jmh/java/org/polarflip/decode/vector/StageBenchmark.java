package org.polarflip.decode.vector;

import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.FramePool;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.FitSums;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.SimdKernels;
import org.polarflip.decode.vector.sc.DecodePlan;
import org.polarflip.decode.vector.sc.FlipSearch;
import org.polarflip.decode.vector.sc.FrameStore;
import org.polarflip.decode.vector.sc.LaneSets;
import org.polarflip.decode.vector.sc.Lanes;

/** Microseconds for each stage of one pass over all lanes, for the paper's code at 2.5 dB. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@Fork(1)
@State(Scope.Thread)
public class StageBenchmark {
  /** Cut down to what the vectors hold. */
  @Param("64")
  public int lanes;

  private final Job job = new Job();
  private final byte[] payload = new byte[64];
  private FramePool pool;
  private FrameStore store;
  private Lanes set;
  private int[] slots;
  private FlipSearch search;

  @Setup
  public void plan() {
    pool = new FramePool(2.5);
    ScalarKernels kernels = new SimdKernels();
    DecodePlan plan =
        new DecodePlan(
            new Calibration(pool.code(), DecoderSettings.defaults()),
            kernels,
            Math.min(lanes, kernels.maxLanes()));
    set = new LaneSets(plan).atLeast(lanes);
    store = new FrameStore(plan, set.count());
    slots = IntStream.range(0, set.count()).toArray();
    search = new FlipSearch(plan.metric, plan.infoPositions.length, 400);
    measureAndQuantise();
    transpose();
    flipPassAndCrc();
  }

  @Benchmark
  public void measureAndQuantise() {
    for (int slot : slots) {
      store.put(slot, pool.nextFloats(job));
    }
  }

  @Benchmark
  public void transpose() {
    set.load(store, slots, slots.length);
  }

  @Benchmark
  public void firstPassAndCrc() {
    set.runFirstPass();
  }

  @Benchmark
  public FitSums firstPassToPayloads() {
    set.runFirstPass();
    for (int lane : slots) {
      set.payload(lane, payload);
    }
    return set.fit();
  }

  @Benchmark
  public void flipPassAndCrc() {
    set.runFlipPass();
  }

  /** For each lane, the list of first flips and the choice of its best eight. */
  @Benchmark
  public void flipLists() {
    for (int lane : slots) {
      search.begin(400, Integer.MAX_VALUE);
      search.start(1);
      search.failed(0, set.memory(), set.decisionsOf(lane), set.count());
      search.start(Math.min(8, search.ready()));
    }
  }
}
