package org.polarflip.tool.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.Status;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;

/**
 * Measures the whole receiver for docs/performance.md: the paper's code at 2.5 dB and T = 400, with
 * one worker. Its arguments name the parts to run: {@code capacity}, {@code latency} or {@code
 * overload}.
 */
public final class LiveStudy {
  private static final Scheme SCHEME = Scheme.of(PolarCode.builder(1024, 512).build());
  private static final DecoderSettings SETTINGS =
      DecoderSettings.defaults().withAttempts(400).withRescue("off");
  private static final Link LINK = new Link("study", SCHEME, SETTINGS, VectorEngine.best());
  private static final Duration USUAL_DEADLINE = Duration.ofMillis(20);
  private static final int ROUNDS = 3;
  private static final TestSignal SIGNAL = new TestSignal(SCHEME, 2.5, 0);
  private static final double UNPACED = Double.POSITIVE_INFINITY;
  private static final Duration RUN = Duration.ofSeconds(1);
  private static final int STEADY_SECONDS = 5;
  private static final int BISECTIONS = 5;

  /** Frames a second. The higher comes first, so that the socket code is compiled for the lower. */
  private static final List<Integer> STEADY_RATES = List.of(20_000, 2000);

  private LiveStudy() {}

  public static void main(String[] args) throws IOException {
    receiver(Duration.ZERO).warmUp(results -> {}, Duration.ofSeconds(10));
    System.out.printf(
        "Java %s, heap %d MB%n", Runtime.version(), Runtime.getRuntime().maxMemory() >> 20);
    for (String part : args) {
      switch (part) {
        case "latency" -> {
          for (int rate : STEADY_RATES) {
            latency(rate);
          }
        }
        case "capacity" -> capacity();
        case "overload" -> overload(Duration.ofMinutes(1));
        default -> throw new IllegalArgumentException("give capacity, latency or overload");
      }
    }
  }

  /** With no deadline the receiver holds the sender back, and so loses nothing. */
  private static Receiver receiver(Duration deadline) {
    return Receiver.builder(LINK)
        .workers(1)
        .deadline(deadline)
        .overload(deadline.isZero() ? Overload.WAIT : Overload.SHED)
        .log(line -> {})
        .build();
  }

  /** Each run's first second, in which the connections are new, is left out. */
  private static void latency(int rate) throws IOException {
    List<Outcome> seconds = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      List<Outcome> run = overSockets(receiver(USUAL_DEADLINE), rate, 1 + STEADY_SECONDS);
      seconds.addAll(run.subList(1, run.size()));
    }
    System.out.printf(
        "at %d/s, in the median second: us from plan p50 %.0f p99 %.0f, from arrival p99 %.0f%n",
        rate,
        median(seconds, second -> second.latencyMicros(50)),
        median(seconds, second -> second.latencyMicros(99)),
        median(seconds, second -> second.receiverLatencyMicros(99)));
  }

  private static <T> double median(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).sorted().toArray()[items.size() / 2];
  }

  /** Bisects below one and a half times the rate at which a sender is held back. */
  private static void capacity() throws IOException {
    List<Double> heldBack = new ArrayList<>();
    List<Double> steady = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      heldBack.add(overSockets(receiver(Duration.ZERO), UNPACED, 1).get(0).framesPerSecond());
      double kept = 0;
      double lost = 1.5 * heldBack.get(round);
      for (int step = 0; step < BISECTIONS; step++) {
        double rate = (kept + lost) / 2;
        if (keepsUp(rate)) {
          kept = rate;
        } else {
          lost = rate;
        }
      }
      steady.add(kept);
    }
    System.out.printf(
        "holding the sender back %.0f/s | paced, without loss %.0f/s %s%n",
        median(heldBack, rate -> rate),
        median(steady, rate -> rate),
        steady.stream().map(Math::round).toList());
  }

  /** Judges the second second of a run, since the first makes the connections and the buffers. */
  private static boolean keepsUp(double rate) throws IOException {
    Outcome outcome = overSockets(receiver(USUAL_DEADLINE), rate, 2).get(1);
    return outcome.count(Status.DROPPED) + outcome.count(Status.DEADLINE) == 0
        && outcome.frames() == Math.round(rate * RUN.toSeconds())
        && outcome.framesPerSecond() > 0.98 * rate;
  }

  /** An outcome for each second; unpaced, one for all. */
  private static List<Outcome> overSockets(Receiver receiver, double rate, int seconds)
      throws IOException {
    List<Traffic.Phase> phases =
        rate == UNPACED
            ? List.of(new Traffic.Phase(SIGNAL, rate, RUN.multipliedBy(seconds)))
            : Collections.nCopies(seconds, new Traffic.Phase(SIGNAL, rate, RUN));
    return new LiveRun(new Traffic(phases))
        .overSockets(receiver, SCHEME.frameLength(), address -> {});
  }

  private static void overload(Duration duration) throws IOException {
    TestSignal halfNoise = new TestSignal(SCHEME, 2.5, 0.5);
    double capacity = 0;
    for (int round = 0; round < 2; round++) {
      Traffic flat = new Traffic(List.of(new Traffic.Phase(halfNoise, UNPACED, RUN)));
      capacity = new LiveRun(flat).direct(receiver(Duration.ZERO)).get(0).framesPerSecond();
    }
    System.out.printf(
        "with half of it noise, it takes %.0f frames/s; heap in use %d MB%n",
        capacity, liveMegabytes());
    Receiver receiver = receiver(Duration.ofMillis(5));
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
        o.receiverLatencyMicros(50),
        o.receiverLatencyMicros(99));
  }
}
