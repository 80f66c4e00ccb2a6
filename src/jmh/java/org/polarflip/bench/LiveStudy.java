package org.polarflip.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;

/**
 * The live figures, for the paper's code at 2.5 dB and T = 400 with one worker. Its argument is
 * {@code latency} or {@code capacity}, for decoding against the same sockets without it, or {@code
 * overload}.
 */
public final class LiveStudy {
  private static final Scheme SCHEME = Scheme.of(PolarCode.builder(1024, 512).build());
  private static final DecoderSettings SETTINGS = DecoderSettings.defaults().withAttempts(400);
  private static final Link DECODING = new Link("decoding", SCHEME, SETTINGS, VectorEngine.best());
  private static final Link BYPASS = new Link("bypass", SCHEME, SETTINGS, new Bypass());
  private static final Duration USUAL_DEADLINE = Duration.ofMillis(20);
  private static final int ROUNDS = 3;
  private static final TestSignal SIGNAL = new TestSignal(SCHEME, 2.5, 0);
  private static final double UNPACED = Double.POSITIVE_INFINITY;
  private static final Duration RUN = Duration.ofSeconds(3);

  /** Calls every frame OK without looking at it. */
  private static final class Bypass implements Engine, Decoder {
    @Override
    public Supplier<Decoder> plan(PolarCode code, DecoderSettings settings) {
      return () -> this;
    }

    @Override
    public String description() {
      return "no decoding";
    }

    @Override
    public int preferredBatch() {
      return 256;
    }

    @Override
    public void decode(Job[] jobs, int count, Supervisor supervisor) {
      for (int i = 0; i < count; i++) {
        jobs[i].begin(SCHEME.frameLength());
        jobs[i].payloadBuffer(SCHEME.payloadBits());
        jobs[i].setFit(false, 0, 0, 1);
        jobs[i].finish(Status.OK, 0);
        supervisor.finished(jobs[i]);
      }
    }
  }

  private LiveStudy() {}

  public static void main(String[] args) throws IOException {
    receiver(DECODING, Duration.ZERO).warmUp(results -> {}, Duration.ofSeconds(20));
    switch (args[0]) {
      case "latency" -> latency();
      case "capacity" -> capacity();
      case "overload" -> overload(Duration.ofMinutes(1));
      default -> throw new IllegalArgumentException("give latency, capacity or overload");
    }
  }

  /** With no deadline the receiver holds the sender back, and so loses nothing. */
  private static Receiver receiver(Link link, Duration deadline) {
    return Receiver.builder(link)
        .workers(1)
        .deadline(deadline)
        .overload(deadline.isZero() ? Overload.WAIT : Overload.SHED)
        .log(line -> {})
        .build();
  }

  private static void latency() throws IOException {
    for (int round = 0; round <= ROUNDS; round++) {
      for (double rate : new double[] {10_000, 20_000}) {
        for (Link link : List.of(BYPASS, DECODING)) {
          Receiver receiver = receiver(link, USUAL_DEADLINE);
          Outcome outcome = overSockets(receiver, rate);
          print(label(round, link), outcome, receiver.statistics().count(Counter.FRAMES_IN));
        }
      }
    }
  }

  /**
   * From the rate at which a sender is held back, steps down until nothing is shed or cut short.
   */
  private static void capacity() throws IOException {
    for (int round = 0; round <= ROUNDS; round++) {
      for (Link link : List.of(BYPASS, DECODING)) {
        double heldBack = overSockets(receiver(link, Duration.ZERO), UNPACED).framesPerSecond();
        double rate = 1.5 * heldBack;
        while (round > 0 && !keepsUp(link, rate)) {
          rate *= 0.95;
        }
        System.out.printf(
            "%-17s holding the sender back %7.0f/s | paced, without loss %7.0f/s%n",
            label(round, link), heldBack, round > 0 ? rate : Double.NaN);
      }
    }
  }

  private static boolean keepsUp(Link link, double rate) throws IOException {
    Outcome outcome = overSockets(receiver(link, USUAL_DEADLINE), rate);
    return outcome.count(Status.DROPPED) + outcome.count(Status.DEADLINE) == 0
        && outcome.frames() == Math.round(rate * RUN.toSeconds())
        && outcome.framesPerSecond() > 0.99 * rate;
  }

  private static Outcome overSockets(Receiver receiver, double rate) throws IOException {
    return new LiveRun(new Traffic(List.of(new Traffic.Phase(SIGNAL, rate, RUN))))
        .overSockets(receiver, SCHEME.frameLength(), address -> {})
        .get(0);
  }

  private static String label(int round, Link link) {
    return (round == 0 ? "warm-up " : "") + link.name();
  }

  private static void overload(Duration duration) throws IOException {
    TestSignal halfNoise = new TestSignal(SCHEME, 2.5, 0.5);
    double capacity = 0;
    for (int round = 0; round < 2; round++) {
      Traffic flat = new Traffic(List.of(new Traffic.Phase(halfNoise, UNPACED, RUN)));
      capacity =
          new LiveRun(flat).direct(receiver(DECODING, Duration.ZERO)).get(0).framesPerSecond();
    }
    System.out.printf(
        "with half of it noise, it takes %.0f frames/s; heap in use %d MB%n",
        capacity, liveMegabytes());
    Receiver receiver = receiver(DECODING, Duration.ofMillis(5));
    List<Outcome> outcomes =
        new LiveRun(
                new Traffic(
                    List.of(
                        new Traffic.Phase(halfNoise, 2 * capacity, duration),
                        new Traffic.Phase(SIGNAL, 10_000, RUN))))
            .direct(receiver);
    long framesIn = receiver.statistics().count(Counter.FRAMES_IN);
    print("overload", outcomes.get(0), framesIn - outcomes.get(1).frames());
    print("after it", outcomes.get(1), framesIn - outcomes.get(0).frames());
    System.out.printf(
        "the last frame lost to load was %.1f ms after it; heap in use %d MB%n",
        outcomes.get(1).lastLateNanos() / 1e6, liveMegabytes());
  }

  private static long liveMegabytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
  }

  private static void print(String name, Outcome o, long framesIn) {
    System.out.printf(
        "%-17s %7.0f/s in %d out %d ok %d deadline %d dropped %d | us from plan p50 %.0f p99 %.0f | from arrival p50 %.0f p99 %.0f%n",
        name,
        o.framesPerSecond(),
        framesIn,
        o.frames(),
        o.count(Status.OK),
        o.count(Status.DEADLINE),
        o.count(Status.DROPPED),
        o.latencyMicros(50),
        o.latencyMicros(99),
        o.insideMicros(50),
        o.insideMicros(99));
  }
}
