package org.polarflip.cli.tools;

import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.process.Console;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.tool.monitor.Monitor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code polarflip monitor}. */
@Command(
    name = "monitor",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Shows the statistics of running receivers, and adds them up.")
@Everyday(flags = "--web --jsonl --quiet --count --until-stopped", examples = "monitor --web 8080")
public final class MonitorCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "EP",
      description = "The --out of each receiver (default: " + MonitorOptions.USUAL_RECEIVER + ").")
  private List<String> receivers = List.of();

  @Mixin private final MonitorOptions options = new MonitorOptions();

  @Option(names = "--jsonl", description = "Print a JSON object for each message (default: off).")
  private boolean jsonl;

  @Option(names = "--quiet", description = "Print nothing; for use with --web (default: off).")
  private boolean quiet;

  @Option(
      names = "--count",
      paramLabel = "MESSAGES",
      description = "End after so many statistics messages (default: run until q or Ctrl-C).")
  private @Nullable Long count;

  @Option(names = "--until-stopped", description = "End when all receivers have (default: off).")
  private boolean untilStopped;

  @Mixin private final CurveOptions curve = new CurveOptions();

  @Override
  public Integer call() throws InterruptedException {
    if (count != null && count < 1) {
      throw new BadInputException("--count " + count + " would show nothing; use 1 or more");
    }
    Console console = new Console(spec.commandLine().getErr());
    Sockets sockets = curve.sockets(console);
    Monitor.Style style = jsonl ? Monitor.Style.JSON : MonitorOptions.textStyle();
    Monitor monitor =
        new Monitor(
            MonitorOptions.endpoints(
                receivers.isEmpty() ? List.of(MonitorOptions.USUAL_RECEIVER) : receivers),
            quiet ? Monitor.Style.SILENT : style,
            count == null ? Long.MAX_VALUE : count,
            spec.commandLine().getOut(),
            console);
    try (Monitor running = options.start(monitor, sockets)) {
      running.awaitEnd(untilStopped);
    }
    return 0;
  }
}
