package org.polarflip.cli.tools;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.process.Console;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.io.zmq.ControlSocket;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.link.DecodingSettings;
import org.polarflip.proto.v1.ControlReply;
import org.polarflip.proto.v1.ControlRequest;
import org.polarflip.receiver.Budget;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.util.Durations;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The client of a receiver's control socket. */
@Command(
    name = "control",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Shows or changes T, the deadline and the order limit of a running receiver.")
@Everyday(
    flags = "-T --deadline --max-order",
    examples = "control tcp://127.0.0.1:5557 -T 400 --deadline 50ms")
public final class ControlCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "EP", description = "The receiver's --control address.")
  String address = "";

  @Option(
      names = "-T",
      paramLabel = "ATTEMPTS",
      description = "Extra attempts after the first. Default: as it is.")
  @Nullable Integer attempts;

  @Option(
      names = "--deadline",
      paramLabel = "TIME",
      description = "Such as 10ms, or off. Default: as it is.")
  @Nullable String deadline;

  @Option(
      names = "--max-order",
      paramLabel = "FLIPS",
      description = "Most flips in one attempt; 0 for no limit. Default: as it is.")
  @Nullable Integer maxOrder;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait for the answer. Default: 5s.")
  String timeout = "5s";

  @Mixin CurveOptions curve;

  @Override
  public Integer call() throws IOException {
    ControlRequest.Builder request = ControlRequest.newBuilder();
    if (attempts != null) {
      request.setMaxAttempts(DecodingSettings.ATTEMPTS.parse(attempts));
    }
    if (deadline != null) {
      request.setDeadlineNanos(Durations.parseOrOff("--deadline", deadline).toNanos());
    }
    if (maxOrder != null) {
      request.setMaxOrder(maxOrder == 0 ? 0 : DecodingSettings.MAX_ORDER.parse(maxOrder));
    }
    ControlReply reply =
        ControlSocket.ask(
            curve.sockets(new Console(spec.commandLine().getErr())),
            Endpoint.parse(address),
            request.build(),
            Durations.parse("--timeout", timeout));
    if (!reply.getError().isEmpty()) {
      throw new BadInputException("the receiver changed nothing: " + reply.getError());
    }
    int order = reply.getMaxOrder() == 0 ? DecoderSettings.ANY_ORDER : reply.getMaxOrder();
    spec.commandLine()
        .getOut()
        .println(
            Summary.budget(
                new Budget(
                    reply.getMaxAttempts(), order, Duration.ofNanos(reply.getDeadlineNanos()))));
    return 0;
  }
}
