package org.polarflip.tool.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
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
 * The figures of the whole receiver, for the paper's code at 2.5 dB and T = 400 with one worker, as
 * a rule against the same work without decoding. Its arguments name the parts to run: {@code
 * replay}, {@code costs}, {@code capacity}, {@code latency} or {@code overload}. {@code targets}
 * runs all but the last, in four minutes.
 */
public final class LiveStudy {
  private static final Scheme SCHEME = Scheme.of(PolarCode.builder(1024, 512).build());
  private static final DecoderSettings SETTINGS =
      DecoderSettings.defaults().withAttempts(400).withRescue("off");
  private static final Link DECODING = new Link("decoding", SCHEME, SETTINGS, VectorEngine.best());
  private static final Link BYPASS = new Link("bypass", SCHEME, SETTINGS, new Bypass());
  private static final Duration USUAL_DEADLINE = Duration.ofMillis(20);
  private static final int ROUNDS = 3;
  private static final TestSignal SIGNAL = new TestSignal(SCHEME, 2.5, 0);
  private static final double UNPACED = Double.POSITIVE_INFINITY;
  private static final Duration RUN = Duration.ofSeconds(1);
  private static final int STEADY_SECONDS = 5;

  /** The higher first, so that the socket code is compiled by the time of the lower. */
  private static final List<Integer> STEADY_RATES = List.of(20_000, 2000);

  private static final int SEARCH_STEPS = 5;
  private static final List<String> TARGETS = List.of("replay", "costs", "capacity", "latency");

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
        jobs[i].result().payloadBuffer(SCHEME.payloadBits());
        jobs[i].result().setFit(false, 0, 0, 1);
        jobs[i].result().finish(Status.OK, 0);
        supervisor.finished(jobs[i]);
      }
    }
  }

  private LiveStudy() {}

  public static void main(String[] args) throws IOException {
    receiver(DECODING, Duration.ZERO).warmUp(results -> {}, Duration.ofSeconds(10));
    System.out.printf(
        "Java %s, heap %d MB%n", Runtime.version(), Runtime.getRuntime().maxMemory() >> 20);
    for (String part : args[0].equals("targets") ? TARGETS : List.of(args)) {
      switch (part) {
        case "replay" -> new ReplayRates(DECODING, SIGNAL).print();
        case "costs" -> costs();
        case "latency" -> {
          for (int rate : STEADY_RATES) {
            latency(rate);
          }
        }
        case "capacity" -> capacity();
        case "overload" -> overload(Duration.ofMinutes(1));
        default ->
            throw new IllegalArgumentException("give targets, overload or some of " + TARGETS);
      }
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

  /** Each thread's share of a frame, with the sender held back and at a steady rate. */
  private static void costs() throws IOException {
    for (double rate : new double[] {UNPACED, UNPACED, 20_000}) {
      for (Link link : List.of(BYPASS, DECODING)) {
        Receiver receiver = receiver(link, Duration.ZERO);
        CompletableFuture<String> costs = CompletableFuture.supplyAsync(() -> costsOf(receiver));
        Outcome outcome = overSockets(receiver, rate, 2).get(0);
        System.out.printf(
            "%-8s %7.0f/s:%s%n", link.name(), outcome.framesPerSecond(), costs.join());
      }
    }
  }

  private static String costsOf(Receiver receiver) {
    while (receiver.statistics().count(Counter.FRAMES_IN) == 0) {
      LockSupport.parkNanos(RUN.toNanos() / 20);
    }
    LockSupport.parkNanos(RUN.toNanos() / 2);
    long before = receiver.statistics().count(Counter.FRAMES_IN);
    ThreadCosts start = ThreadCosts.now();
    LockSupport.parkNanos(RUN.toNanos());
    long frames = receiver.statistics().count(Counter.FRAMES_IN) - before;
    return ThreadCosts.now().perFrameSince(start, (double) frames);
  }

  /** Each run's first second, in which the connections are new, is left out. */
  private static void latency(int rate) throws IOException {
    Map<Link, List<Outcome>> seconds = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Link link : List.of(BYPASS, DECODING)) {
        List<Outcome> run = overSockets(receiver(link, USUAL_DEADLINE), rate, 1 + STEADY_SECONDS);
        seconds.computeIfAbsent(link, key -> new ArrayList<>()).addAll(run.subList(1, run.size()));
      }
    }
    seconds.forEach(
        (link, all) ->
            System.out.printf(
                "%-8s at %d/s: p99 above 1 ms in %d of %d seconds | median second, us from plan p50 %.0f p99 %.0f, from arrival p99 %.0f%n",
                link.name(),
                rate,
                all.stream().filter(second -> second.latencyMicros(99) > 1000).count(),
                all.size(),
                median(all, second -> second.latencyMicros(50)),
                median(all, second -> second.latencyMicros(99)),
                median(all, second -> second.insideMicros(99))));
  }

  private static <T> double median(List<T> items, ToDoubleFunction<T> figure) {
    return items.stream().mapToDouble(figure).sorted().toArray()[items.size() / 2];
  }

  /** Bisects below one and a half times the rate at which a sender is held back. */
  private static void capacity() throws IOException {
    Map<Link, List<double[]>> rates = new LinkedHashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (Link link : List.of(BYPASS, DECODING)) {
        double heldBack =
            overSockets(receiver(link, Duration.ZERO), UNPACED, 1).get(0).framesPerSecond();
        double kept = 0;
        double lost = 1.5 * heldBack;
        for (int step = 0; step < SEARCH_STEPS; step++) {
          double rate = (kept + lost) / 2;
          if (keepsUp(link, rate)) {
            kept = rate;
          } else {
            lost = rate;
          }
        }
        rates.computeIfAbsent(link, key -> new ArrayList<>()).add(new double[] {heldBack, kept});
      }
    }
    rates.forEach(
        (link, all) ->
            System.out.printf(
                "%-8s holding the sender back %7.0f/s | paced, without loss %7.0f/s %s%n",
                link.name(),
                median(all, one -> one[0]),
                median(all, one -> one[1]),
                all.stream().map(one -> Math.round(one[1])).toList()));
  }

  /** In the second second: the first makes the connections and the buffers. */
  private static boolean keepsUp(Link link, double rate) throws IOException {
    Outcome outcome = overSockets(receiver(link, USUAL_DEADLINE), rate, 2).get(1);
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
