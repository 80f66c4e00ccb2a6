package org.polarflip.decode;

import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.decode.vector.VectorEngine;

/** Microseconds a frame on one core, from soft input to checked payload, with default settings. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
public class DecoderBenchmark {
  private static final int BATCH = 256;
  private static final DecoderSettings DEFAULTS = DecoderSettings.defaults();

  /** A decoder and its input. */
  public abstract static class Bench {
    private final Job[] jobs = Stream.generate(Job::new).limit(BATCH).toArray(Job[]::new);
    private FramePool pool;
    private Decoder decoder;

    void prepare(FramePool frames, DecoderSettings settings) {
      pool = frames;
      decoder = Scheme.of(pool.code()).plan(VectorEngine.best(), settings).get();
    }

    void askForList(int paths) {
      jobs[0].request().askForList(paths, paths);
    }

    Job[] decode(int count, boolean bytes) {
      for (int i = 0; i < count; i++) {
        jobs[i] = bytes ? pool.nextBytes(jobs[i]) : pool.nextFloats(jobs[i]);
      }
      decoder.decode(jobs, count, Supervisor.NONE);
      return jobs;
    }
  }

  @State(Scope.Thread)
  public static class AtSnr extends Bench {
    /** N, K and Eb/N0 in dB. */
    @Param({
      "128/64/3",
      "128/64/4.5",
      "1024/128/2",
      "1024/128/3.5",
      "1024/512/1.5",
      "1024/512/2",
      "1024/512/2.5",
      "1024/512/3",
      "2048/1712/4",
      "8192/4096/1.5",
      "8192/4096/2",
      "32768/16384/1.6"
    })
    public String link;

    @Setup
    public void plan() {
      String[] fields = link.split("/", -1);
      double ebN0Db = Double.parseDouble(fields[2]);
      prepare(
          new FramePool(Integer.parseInt(fields[0]), Integer.parseInt(fields[1]), ebN0Db, ebN0Db),
          DEFAULTS);
    }
  }

  @State(Scope.Thread)
  public static class NoFlips extends Bench {
    @Setup
    public void plan() {
      prepare(new FramePool(2.5, 2.5), DEFAULTS.withAttempts(0));
    }
  }

  /** SC loses none of these frames. */
  @State(Scope.Thread)
  public static class Clean extends Bench {
    @Setup
    public void plan() {
      prepare(new FramePool(2.5, 4.5), DEFAULTS);
    }
  }

  /** The guard is off, since it would give these frames up early. */
  @State(Scope.Thread)
  public static class Hopeless extends Bench {
    @Setup
    public void plan() {
      prepare(new FramePool(2.5, -3), DEFAULTS.withGuard(false));
    }
  }

  @State(Scope.Thread)
  public static class OfPaths extends Bench {
    @Param({"32", "64", "128", "256"})
    public int paths;

    @Setup
    public void plan() {
      prepare(new FramePool(1.5, 1.5), DEFAULTS);
      askForList(paths);
    }
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public Job[] throughput(AtSnr state) {
    return state.decode(BATCH, false);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public Job[] firstPassOfBytes(NoFlips state) {
    return state.decode(BATCH, true);
  }

  @Benchmark
  public Job[] singleCleanFrame(Clean state) {
    return state.decode(1, false);
  }

  @Benchmark
  public Job[] listPass(OfPaths state) {
    return state.decode(1, false);
  }

  @Benchmark
  public Job[] singleHopelessFrame(Hopeless state) {
    return state.decode(1, false);
  }
}
