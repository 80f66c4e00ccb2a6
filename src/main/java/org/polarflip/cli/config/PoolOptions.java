package org.polarflip.cli.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.process.Failures;
import org.polarflip.receiver.Link;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.util.Durations;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of the queue and the workers. */
@Heading("Workers and deadline")
public final class PoolOptions {
  /**
   * The limit on a warm-up, a round figure. A desktop takes seconds, and a small computer far
   * longer.
   */
  public static final Duration LONGEST_WARM_UP = Duration.ofMinutes(3);

  static final Duration LIVE_DEADLINE = Duration.ofMillis(20);

  @Spec(Spec.Target.MIXEE)
  public CommandSpec command;

  @Mixin WorkersOption workers;

  @Option(
      names = "--queue",
      paramLabel = "FRAMES",
      description =
          "Frames that may wait for a worker. Default: 16 MiB of them, which is 4096 at N = 1024; with --overload wait, at most 512 a worker.")
  @Nullable Integer queue;

  @Option(
      names = "--deadline",
      paramLabel = "TIME",
      description =
          "Time from a frame's arrival to its result, such as 10ms, or off. Default: 20ms live;"
              + " off for input that can wait.")
  @Nullable String deadline;

  @Option(
      names = "--unordered",
      description =
          "Give out results as workers finish them, so that a slow frame holds fewer back."
              + " Default: in the order of arrival.")
  boolean unordered;

  @Option(
      names = "--stats-interval",
      paramLabel = "TIME",
      description = "Period of the statistics. Default: 1s.")
  String statsInterval = "1s";

  public Duration deadline(Overload overload) {
    if (deadline == null) {
      return overload == Overload.SHED ? LIVE_DEADLINE : Duration.ZERO;
    }
    return Durations.parseOrOff("--deadline", deadline);
  }

  /** Whether frames can wait for a slow decoder without being lost. */
  public boolean canWait(Overload overload) {
    return overload == Overload.WAIT && deadline(overload).isZero();
  }

  public Receiver.Builder builder(Link link, Overload overload) {
    Receiver.Builder builder =
        Receiver.builder(link)
            .overload(overload)
            .traces(fault -> Failures.traceIfVerbose(fault, command))
            .ordered(!unordered)
            .deadline(deadline(overload))
            .statisticsInterval(Durations.parse("--stats-interval", statsInterval));
    if (queue != null) {
      builder.queue(queue);
    }
    return workers.applyTo(builder);
  }
}
