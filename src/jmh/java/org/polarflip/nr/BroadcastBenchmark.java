package org.polarflip.nr;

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
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.testing.NoisyFrames;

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
    double symbolsPerBit = Pbch.SENT_BITS / 2.0 / Pbch.PAYLOAD_BITS;
    NoisyFrames source = new NoisyFrames(scheme, esN0Db + 10 * Math.log10(symbolsPerBit), 1);
    for (int i = 0; i < FRAMES; i++) {
      jobs[i] = new Job().input(source.next().llrs(), 0);
    }
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public Job[] decode() {
    decoder.decode(jobs, FRAMES, Supervisor.NONE);
    return jobs;
  }
}
