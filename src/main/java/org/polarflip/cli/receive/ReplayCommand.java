package org.polarflip.cli.receive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.PoolOptions;
import org.polarflip.cli.config.RunInputs;
import org.polarflip.cli.process.Console;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.cli.process.StopSignals;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.io.read.Recordings;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.zmq.Forwarder;
import org.polarflip.io.zmq.Publisher;
import org.polarflip.io.zmq.Publisher.Pace;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.RecordedChanges;
import org.polarflip.link.RecordedSpec;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.util.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Recordings through the receiver, with nothing lost. */
@Command(
    name = "replay",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Decodes recordings of soft bits or symbols.")
@Everyday(
    flags = "--preset -N -K --modulation --format --jsonl --write-payloads",
    examples = "replay soft.f32 -N 256 -K 128")
public final class ReplayCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ReplayInput input;
  @Mixin final LinkFlags linkFlags = LinkFlags.all();
  @Mixin PoolOptions pool;
  @Mixin OutputOptions output;

  @Heading("Results")
  @Option(
      names = "--out",
      paramLabel = "EP",
      description =
          "Publish frames and statistics in place of printing them; waits for a subscriber. Default: off.")
  @Nullable String address;

  @Option(
      names = "--send",
      paramLabel = "EP",
      description =
          "Decode nothing: listen here, and send the frames to the receiver whose --in this is. Default: off.")
  @Nullable String sendAddress;

  @Mixin CurveOptions curve;

  private final QuickStartEngine engine = new QuickStartEngine();

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    LinkSpec link =
        linkFlags.over(RecordedSpec.among(input.files()), console).withVectorEngine(engine);
    Sockets sockets = curve.sockets(console);
    try (Recordings recordings = input.open(link)) {
      if (sendAddress == null) {
        return decode(recordings, link, sockets, console);
      }
      if (address != null
          || output.jsonl
          || output.pduAddress != null
          || output.protobuf != null
          || output.payloads != null) {
        throw new BadInputException(
            "--send decodes nothing, so it has no results to write; give those flags to the receiver");
      }
      Forwarder.send(recordings, sockets, Endpoint.parse(sendAddress), console);
      return 0;
    } catch (IOException e) {
      if (StandardOutput.readerIsGone(e)) {
        return 0;
      }
      throw e;
    }
  }

  private int decode(Recordings recordings, LinkSpec link, Sockets sockets, Console console)
      throws IOException {
    String instanceId = Receiver.newInstanceId();
    Receiver receiver =
        pool.builder(link.link(), Overload.WAIT)
            .links(new RecordedChanges(link.links(), linkFlags.spec()))
            .instanceId(instanceId)
            .workersRead(input.neverWaits())
            .log(console)
            .build();
    DoubleSupplier shareRead =
        () ->
            recordings.totalBytes() < 0
                ? -1
                : (double) recordings.bytesRead() / recordings.totalBytes();
    engine.followProgress(shareRead);
    if (!pool.canWait(Overload.WAIT)) {
      engine.warmUpBeforeSwitching(new BackgroundWarmUp(receiver, link, results -> {}, spec));
    }

    Statistics totals = null;
    int exitCode;
    try (StopSignals signals = new StopSignals(receiver, console)) {
      try (Outputs outputs = new Outputs(RunInputs.of(spec), Rotation.NONE, console)) {
        outputs.onFailure(receiver::stop);
        List<Publisher> publishers = publishers(outputs, sockets, instanceId);
        if (address != null) {
          outputs.guardAgainstBlocking(Overload.WAIT, receiver::statistics);
        }
        output.addTo(outputs, spec.commandLine(), link, publishers.isEmpty(), false);
        if (!publishers.isEmpty()) {
          console.accept("waiting for a subscriber");
          signals.onStop(() -> publishers.forEach(Publisher::abandon));
        }
        // On one terminal, the frames themselves show the progress.
        boolean prints = !output.quiet && (output.jsonl || publishers.isEmpty());
        if (Terminal.isErr() && !(prints && Terminal.isOut())) {
          outputs.add(new Progress(console, receiver, shareRead));
        }
        totals = receiver.run(recordings, outputs);
        if (!signals.received()) {
          // Files are replaced at the first result, so a complete run with none must do it here.
          outputs.begin();
        }
      }
      exitCode = signals.exitCode();
    } catch (IOException e) {
      if (totals != null && !StandardOutput.readerIsGone(e)) {
        Summary.lines(totals).forEach(console);
      }
      throw e;
    }
    Summary.lines(totals).forEach(console);
    console.accept(Summary.speed(totals));
    return exitCode;
  }

  private List<Publisher> publishers(Outputs outputs, Sockets sockets, String instanceId) {
    List<Publisher> publishers = new ArrayList<>();
    if (address != null) {
      publishers.add(
          outputs.add(
              Publisher.ofProtobuf(sockets, Endpoint.parse(address), Pace.LOSSLESS, instanceId)));
    }
    if (output.pduAddress != null) {
      publishers.add(
          outputs.add(
              Publisher.ofPdus(
                  sockets.unencrypted(), Endpoint.parse(output.pduAddress), Pace.LOSSLESS)));
    }
    return publishers;
  }
}
