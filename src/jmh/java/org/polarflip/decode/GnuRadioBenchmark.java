package org.polarflip.decode;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.polarflip.code.PolarCode;

/** The peer: GNU Radio's {@code polar_decoder_sc} on the paper's code at 2.5 dB, in a child. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(1)
@State(Scope.Thread)
public class GnuRadioBenchmark {
  private static final int FRAMES = 4000;

  private Process python;
  private PrintStream requests;
  private BufferedReader replies;

  @Setup
  public void start() throws IOException {
    String frozen = Arrays.toString(PolarCode.builder(1024, 512).build().frozenPositions());
    python =
        new ProcessBuilder("/usr/bin/python3", "src/jmh/python/gnuradio_sc.py", frozen, "" + FRAMES)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    requests = new PrintStream(python.getOutputStream(), true, StandardCharsets.UTF_8);
    replies = python.inputReader(StandardCharsets.UTF_8);
    polarDecoderSc();
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public void polarDecoderSc() throws IOException {
    requests.println();
    String reply = replies.readLine();
    if (!"decoded".equals(reply)) {
      throw new IOException("GNU Radio answered " + reply);
    }
  }

  @TearDown
  public void stop() throws InterruptedException {
    requests.close();
    python.waitFor();
  }
}
