package org.polarflip.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.polarflip.bench.DecoderTimes;
import org.polarflip.bench.LiveRun;
import org.polarflip.bench.Outcome;
import org.polarflip.bench.TestSignal;
import org.polarflip.bench.Traffic;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The user's code and settings, timed on the user's machine. */
@Command(
    name = "bench",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Measures throughput, latency and the largest T that fits a deadline.")
final class BenchCommand implements Callable<Integer> {
  private static final double USUAL_RATE = 10_000;

  @Spec CommandSpec spec;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "Eb/N0 of the test frames. Default: where SC loses one frame in 40.")
  @Nullable Double ebN0Db;

  @Option(
      names = "--rate",
      paramLabel = "FRAMES",
      description =
          "Frames a second at which latency is measured. Default: 10000, or a tenth of the throughput if that is less.")
  @Nullable String rate;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "Of each measurement. Default: 3s.")
  String duration = "3s";

  @Option(
      names = "--sockets",
      description =
          "Measure latency from a ZeroMQ sender to a subscriber, on loopback. Default: from queue to result.")
  boolean sockets;

  @Option(names = "--json", description = "Print one JSON object. Default: lines to read.")
  boolean json;

  @Mixin LinkOptions links;
  @Mixin PoolOptions pool;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    Link link = links.link();
    Duration each = Durations.parse("--duration", duration);
    double askedRate = rate == null ? Double.NaN : ReplayInput.framesPerSecond(rate);
    double snr =
        ebN0Db == null ? TestSignal.usualEbN0Db(link.scheme()) : TestSignal.checked(ebN0Db);
    Receiver receiver = newReceiver(link, console);
    console.accept(Summary.link(link, receiver.budget()));
    console.accept("warming up and measuring; keep the machine idle");
    TestSignal signal = new TestSignal(link.scheme(), snr, 0);
    receiver.warmUp(results -> {}, PoolOptions.LONGEST_WARM_UP);

    DecoderTimes.throughput(link, signal, each.dividedBy(3));
    double throughput = DecoderTimes.throughput(link, signal, each);
    double liveRate = rate == null ? Math.min(USUAL_RATE, throughput / 10) : askedRate;
    // A first run compiles the measuring code too.
    live(newReceiver(link, line -> {}), link, new Traffic.Phase(signal, liveRate, each));
    Outcome outcome = live(receiver, link, new Traffic.Phase(signal, liveRate, each));

    ObjectNode report =
        JsonNodeFactory.instance
            .objectNode()
            .put("version", 1)
            .put("engine", link.engine().description())
            .put("ebn0_db", snr)
            .put("max_attempts", link.settings().attempts())
            .put("frames_per_second", Math.round(throughput))
            .put("payload_bits_per_second", Math.round(throughput * link.scheme().payloadBits()));
    addLatency(report.putObject("latency"), liveRate, outcome);
    addBudget(report, link, receiver.budget().deadline());
    PrintWriter out = spec.commandLine().getOut();
    out.println(json ? report.toString() : text(report));
    return 0;
  }

  private Receiver newReceiver(Link link, Consumer<String> log) {
    return pool.builder(link, Overload.SHED).log(log).build();
  }

  private Outcome live(Receiver receiver, Link link, Traffic.Phase phase) throws IOException {
    LiveRun run = new LiveRun(new Traffic(List.of(phase)));
    return (sockets
            ? run.overSockets(receiver, link.scheme().frameLength(), address -> {})
            : run.direct(receiver))
        .get(0);
  }

  private void addLatency(ObjectNode latency, double liveRate, Outcome outcome) {
    latency
        .put("frames_per_second", liveRate)
        .put("sockets", sockets)
        .put("frames", outcome.frames())
        .put("p50_micros", outcome.latencyMicros(50))
        .put("p90_micros", outcome.latencyMicros(90))
        .put("p99_micros", outcome.latencyMicros(99))
        .put("p999_micros", outcome.latencyMicros(99.9))
        .put("max_micros", outcome.latencyMicros(100));
    for (Status status : Status.values()) {
      latency.put("frames_" + status.label(), outcome.count(status));
    }
  }

  private static void addBudget(ObjectNode report, Link link, Duration deadline) {
    IntToLongFunction worstCase = DecoderTimes.worstCase(link);

    report.put("worst_case_micros", worstCase.applyAsLong(link.settings().attempts()) / 1e3);
    if (!deadline.isZero()) {
      report
          .put("deadline_micros", deadline.toNanos() / 1e3)
          .put("largest_t", DecoderTimes.largestBudget(worstCase, deadline));
    }
  }

  private static String text(ObjectNode report) {
    var latency = report.path("latency");
    String text =
        String.format(
            Locale.ROOT,
            "Throughput  %,d frames/s, %.1f Mbit/s of payload, on one core at %.1f dB%n"
                + "Latency     p50 %.0f us, p90 %.0f us, p99 %.0f us, p99.9 %.0f us, max %.0f us%n"
                + "            from the planned send time, at %,.0f frames/s%s%n"
                + "            of %,d frames, %,d were ok, %,d ran out of time and %,d were dropped%n"
                + "Worst case  %.0f us for a frame that spends all of T = %d",
            report.path("frames_per_second").asLong(),
            report.path("payload_bits_per_second").asDouble() / 1e6,
            report.path("ebn0_db").asDouble(),
            latency.path("p50_micros").asDouble(),
            latency.path("p90_micros").asDouble(),
            latency.path("p99_micros").asDouble(),
            latency.path("p999_micros").asDouble(),
            latency.path("max_micros").asDouble(),
            latency.path("frames_per_second").asDouble(),
            latency.path("sockets").asBoolean() ? " through ZeroMQ" : "",
            latency.path("frames").asLong(),
            latency.path("frames_ok").asLong(),
            latency.path("frames_deadline").asLong(),
            latency.path("frames_dropped").asLong(),
            report.path("worst_case_micros").asDouble(),
            report.path("max_attempts").asInt());
    if (!report.has("largest_t")) {
      return text;
    }
    int largest = report.path("largest_t").asInt();
    String deadline =
        Durations.format(
            Duration.ofNanos(Math.round(1e3 * report.path("deadline_micros").asDouble())));
    return text
        + System.lineSeparator()
        + "Largest T   "
        + (largest < 0
            ? "none: even plain SC takes longer than "
            : largest + " fits a lone frame into ")
        + deadline;
  }
}
