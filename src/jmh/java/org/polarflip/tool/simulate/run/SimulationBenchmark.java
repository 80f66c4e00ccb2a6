package org.polarflip.tool.simulate.run;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.RandomSource;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;
import org.polarflip.tool.simulate.study.Figures;

/** Frames a second on one core, for the paper's code at 2.5 dB and T = 400. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class SimulationBenchmark {
  private static final int BLOCK = 1024;
  private static final int BATCH = 64;

  private final float[] noise = new float[1024];
  private final RandomSource random = new RandomSource(1);
  private final SplittableRandom jdkRandom = new SplittableRandom(1);
  private Trial trial;
  private NoisyBatch batch;
  private long frame;

  @Setup
  public void plan() {
    Scheme scheme = Scheme.of(PolarCode.builder(1024, 512).build());
    Point point = new Point(scheme, Channel.BPSK_AWGN, 2.5, Assumptions.paper(), 1);
    trial =
        Trial.plan(new Run(point, List.of(DecoderSpec.parse("dscflip:T=400")), Figures.FULL)).get();
    batch = new NoisyBatch(point, BATCH);
  }

  /** Source, encoder, noise, decoder and count, on frames that never repeat. */
  @Benchmark
  @OperationsPerInvocation(BLOCK)
  public ErrorCounts wholeLoop() {
    ErrorCounts tally = new ErrorCounts();
    trial.count(Shard.WHOLE, frame, frame + BLOCK, Map.of(0, tally), () -> false);
    frame += BLOCK;
    return tally;
  }

  /** Source, encoder and noise. */
  @Benchmark
  @OperationsPerInvocation(BATCH)
  public float[][] transmitter() {
    batch.fill(Shard.WHOLE, frame, BATCH);
    frame += BATCH;
    return batch.llrs;
  }

  @Benchmark
  public float[] noise() {
    random.gaussians(noise);
    return noise;
  }

  /** The peer of {@link #noise}. */
  @Benchmark
  public float[] jdkNoise() {
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) jdkRandom.nextGaussian();
    }
    return noise;
  }
}
