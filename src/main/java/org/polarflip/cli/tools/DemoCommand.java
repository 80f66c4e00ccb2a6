package org.polarflip.cli.tools;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.PoolOptions;
import org.polarflip.cli.process.Console;
import org.polarflip.cli.process.StopSignals;
import org.polarflip.decode.Status;
import org.polarflip.receiver.Counter;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.tool.bench.LiveRun;
import org.polarflip.tool.bench.Outcome;
import org.polarflip.tool.bench.TestSignal;
import org.polarflip.tool.bench.Traffic;
import org.polarflip.tool.monitor.Monitor;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.RandomSource;
import org.polarflip.util.Durations;
import org.polarflip.util.Pacer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A whole link in one process, over real sockets. */
@Command(
    name = "demo",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Shows a live link: transmitter, noisy channel, ZeroMQ, receiver and monitor.")
@Everyday(
    flags = "--snr --channel --rate --duration --web",
    examples = "demo --channel pulse --web 8080")
public final class DemoCommand implements Callable<Integer> {
  /** How far below bench's SNR the demo runs, so that flips have more frames to rescue. */
  private static final double WORSE_DB = 0.3;

  private static final Duration SOCKET_WARM_UP = Duration.ofMillis(500);

  @Spec CommandSpec spec;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "Eb/N0 of the channel. Default: where SC loses about one frame in 12.")
  @Nullable Double ebN0Db;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description =
          "What disturbs the frames, as in simulate: awgn, pulse, impulses, offset, slip, level or block-fading. Default: awgn.")
  String channel = "awgn";

  @Option(names = "--rate", paramLabel = "FRAMES", description = "Frames a second. Default: 1000.")
  String rate = "1000";

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long to transmit. Default: 8s; 2min with --web.")
  @Nullable String duration;

  @Mixin MonitorOptions view;
  @Mixin final LinkFlags linkFlags = LinkFlags.schemeAndDecoder();
  @Mixin PoolOptions pool;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Console console = new Console(spec.commandLine().getErr());
    Link link = linkFlags.spec(console).unpadded().link();
    double snr = ebN0Db == null ? TestSignal.usualEbN0Db(link.scheme()) - WORSE_DB : ebN0Db;
    double framesPerSecond = Pacer.framesPerSecond(rate);
    Duration time =
        Durations.parse(
            "--duration", duration != null ? duration : view.web == null ? "8s" : "2min");
    TestSignal signal = signal(link, snr);
    Receiver receiver = pool.builder(link, Overload.SHED).log(console).build();
    console.accept(Summary.link(link, receiver.budget()));
    Traffic traffic = new Traffic(List.of(new Traffic.Phase(signal, framesPerSecond, time)));
    try (StopSignals signals = new StopSignals(receiver, console)) {
      if (!receiver.budget().deadline().isZero()) {
        console.accept("warming up the decoder");
        receiver.warmUp(results -> {}, PoolOptions.LONGEST_WARM_UP);
        warmUpSockets(link, new Traffic.Phase(signal, framesPerSecond, SOCKET_WARM_UP));
      }
      console.accept(
          String.format(
              Locale.ROOT,
              "sending %s frames/s at Eb/N0 = %.1f dB for %s",
              rate,
              snr,
              Durations.format(time)));
      Outcome outcome = watch(new LiveRun(traffic), receiver, link, console);
      conclude(outcome, receiver.statistics(), spec.commandLine().getOut());
      return signals.exitCode();
    }
  }

  private TestSignal signal(Link link, double snr) {
    Channel chosen = Channel.parse(channel, link.settings().qpsk());
    if (chosen.fading()) {
      throw new BadInputException("--channel rayleigh is for simulate alone; use block-fading");
    }
    RandomSource random = new RandomSource(1);
    return new TestSignal(
        link.scheme(),
        snr,
        0,
        (sent, amplitude, received) ->
            chosen.disturbance().apply(sent, amplitude, random, received));
  }

  /** Loads the code of sockets and messages, which would make the first frames late. */
  private void warmUpSockets(Link link, Traffic.Phase phase) throws IOException {
    Receiver quiet = pool.builder(link, Overload.SHED).log(line -> {}).build();
    new LiveRun(new Traffic(List.of(phase)))
        .overSockets(quiet, link.scheme().frameLength(), address -> {});
  }

  private Outcome watch(LiveRun run, Receiver receiver, Link link, Console console)
      throws IOException, InterruptedException {
    List<Monitor> monitors = new ArrayList<>();
    try {
      List<Outcome> outcomes =
          run.overSockets(
              receiver,
              link.scheme().frameLength(),
              address -> {
                console.accept("results on " + address);
                monitors.add(
                    view.start(
                            List.of(address.toString()),
                            spec.commandLine().getOut(),
                            spec.commandLine().getErr())
                        .onQuit(receiver::stop));
              });
      monitors.get(0).awaitFinal(Duration.ofSeconds(2));
      return outcomes.get(0);
    } finally {
      monitors.forEach(Monitor::close);
    }
  }

  private static void conclude(Outcome outcome, Statistics totals, PrintWriter out) {
    long ok = outcome.count(Status.OK);
    long lost = outcome.frames() - ok - outcome.count(Status.DROPPED);
    out.printf(
        Locale.ROOT,
        "%n%d frames came through ZeroMQ: %d decoded, %d of them with a wrong payload.%n",
        outcome.frames(),
        ok,
        outcome.wrongPayloads());
    out.printf(
        Locale.ROOT,
        "Plain SC would have lost %d. Flipping rescued %d, a list %d, level hypotheses %d and slip hypotheses %d, which left %d.%n",
        lost + outcome.rescued(),
        totals.count(Counter.FRAMES_RESCUED_BY_FLIP),
        totals.count(Counter.FRAMES_RESCUED_BY_LIST),
        totals.count(Counter.FRAMES_RESCUED_BY_LEVEL),
        totals.count(Counter.FRAMES_RESCUED_BY_SLIP),
        lost);
    if (outcome.count(Status.DROPPED) > 0) {
      out.println(
          "This machine was too busy for "
              + outcome.count(Status.DROPPED)
              + " more, which were dropped.");
    }
    out.flush();
  }
}
