package org.polarflip.cli.tools;

import java.util.concurrent.Callable;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.process.Console;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.tool.monitor.Health;
import org.polarflip.util.Durations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code polarflip health}. */
@Command(
    name = "health",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Exits with 0 if a receiver publishes statistics, and with 1 if not.")
@Everyday(flags = "--timeout", examples = "health tcp://127.0.0.1:5556")
public final class HealthCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "EP",
      description = "The receiver's --out (default: ${DEFAULT-VALUE}).")
  private String receiver = MonitorOptions.USUAL_RECEIVER;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait; more than its --stats-interval (default: ${DEFAULT-VALUE}).")
  private String timeout = "5s";

  @Mixin private final CurveOptions curve = new CurveOptions();

  @Override
  public Integer call() {
    Health health =
        Health.check(
            curve.sockets(new Console(spec.commandLine().getErr())),
            Endpoint.parse(receiver),
            Durations.parse("--timeout", timeout));
    spec.commandLine().getOut().println(health.description());
    spec.commandLine().getOut().flush();
    return health.healthy() ? 0 : 1;
  }
}
