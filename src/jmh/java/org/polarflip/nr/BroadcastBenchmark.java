package org.polarflip.nr;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;

/** Broadcast frames a second on one core, from 864 floats to the checked payload, at T = 50. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 6, time = 1)
@Measurement(iterations = 4, time = 1)
@OutputTimeUnit(TimeUnit.SECONDS)
public class BroadcastBenchmark {
  private static final int FRAMES = 4096;

  /** Es/N0 of a QPSK symbol. */
  @Param("-6")
  public double esN0Db;

  /** What is left to do after the code; the reference engine on plain frames is the peer. */
  @Param({"plain", "mib", "search", "reference"})
  public String chain = "plain";

  private final Job[] jobs = new Job[FRAMES];
  private Decoder decoder;

  @Setup
  public void makeFrames() {
    Beam beam =
        switch (chain) {
          case "mib" -> new Beam(500, 0, 8);
          case "search" -> new Beam(500, Beam.SEARCH, 8);
          default -> Beam.PLAIN;
        };
    Pbch scheme = new Pbch(beam, false);
    Engine engine = chain.equals("reference") ? ReferenceEngine.minSum() : VectorEngine.best();
    decoder = scheme.plan(engine, DecoderSettings.defaults()).get();
    Encoder encoder = scheme.newEncoder();
    SplittableRandom random = new SplittableRandom(1);
    double sigma = Math.pow(10, -esN0Db / 20);
    byte[] payload = new byte[Integer.BYTES];
    for (int i = 0; i < FRAMES; i++) {
      float[] frame = new float[Pbch.SENT_BITS];
      random.nextBytes(payload);
      encoder.encode(payload, frame);
      for (int bit = 0; bit < frame.length; bit++) {
        frame[bit] += (float) (sigma * random.nextGaussian());
      }
      jobs[i] = new Job().input(frame, 0);
    }
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public Job[] decode() {
    decoder.decode(jobs, FRAMES, Supervisor.NONE);
    return jobs;
  }
}
