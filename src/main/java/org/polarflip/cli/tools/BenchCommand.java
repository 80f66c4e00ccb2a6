package org.polarflip.cli.tools;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.PoolOptions;
import org.polarflip.cli.process.Console;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.tool.bench.BenchReport;
import org.polarflip.tool.bench.DecoderTimes;
import org.polarflip.tool.bench.LiveRun;
import org.polarflip.tool.bench.Outcome;
import org.polarflip.tool.bench.TestSignal;
import org.polarflip.tool.bench.Traffic;
import org.polarflip.util.Durations;
import org.polarflip.util.Pacer;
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
@Everyday(flags = "--preset -N -K -T --snr --duration --json", examples = "bench -N 2048 -K 1024")
public final class BenchCommand implements Callable<Integer> {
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

  @Mixin final LinkFlags linkFlags = LinkFlags.schemeAndDecoder();
  @Mixin PoolOptions pool;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    Link link = linkFlags.spec(console).unpadded().link();
    Duration each = Durations.parse("--duration", duration);
    double askedRate = rate == null ? Double.NaN : Pacer.framesPerSecond(rate);
    double snr = ebN0Db == null ? TestSignal.usualEbN0Db(link.scheme()) : ebN0Db;
    TestSignal signal = new TestSignal(link.scheme(), snr, 0);
    Receiver receiver = newReceiver(link, console);
    console.accept(Summary.link(link, receiver.budget()));
    console.accept("warming up and measuring; keep the machine idle");
    receiver.warmUp(results -> {}, PoolOptions.LONGEST_WARM_UP);

    DecoderTimes.throughput(link, signal, each.dividedBy(3));
    double throughput = DecoderTimes.throughput(link, signal, each);
    double liveRate = rate == null ? Math.min(USUAL_RATE, throughput / 10) : askedRate;
    // A first run compiles the measuring code too.
    live(newReceiver(link, line -> {}), link, new Traffic.Phase(signal, liveRate, each));
    Outcome outcome = live(receiver, link, new Traffic.Phase(signal, liveRate, each));

    BenchReport report = new BenchReport(link, snr, throughput);
    report.addLatency(liveRate, sockets, outcome);
    report.addBudget(link, receiver.budget().deadline());
    spec.commandLine().getOut().println(json ? report.json() : report.text());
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
}
