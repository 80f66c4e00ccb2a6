package org.polarflip.cli.receive;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.PoolOptions;
import org.polarflip.cli.config.RunInputs;
import org.polarflip.cli.config.SocketInputOptions;
import org.polarflip.cli.process.Console;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.cli.process.StopSignals;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.frame.Framer;
import org.polarflip.io.child.ParentSource;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.zmq.ControlSocket;
import org.polarflip.io.zmq.Publisher;
import org.polarflip.io.zmq.Publisher.Pace;
import org.polarflip.io.zmq.SocketSource;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.receiver.FrameSource;
import org.polarflip.receiver.Overload;
import org.polarflip.receiver.Receiver;
import org.polarflip.receiver.Statistics;
import org.polarflip.receiver.stats.Summary;
import org.polarflip.util.Durations;
import org.polarflip.util.Terminal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The live receiver. */
@Command(
    name = "receive",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Decodes a live stream from ZeroMQ, and publishes payloads and statistics.")
@Everyday(
    flags = "--in --out --preset -N -K --modulation --print --record",
    examples = "receive --preset gnuradio -N 1024 -K 512 --print")
public final class ReceiveCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin SocketInputOptions input;

  @Option(
      names = "--out",
      paramLabel = "EP",
      description = "Where to publish frames and statistics. Default: ${DEFAULT-VALUE}.")
  String address = "tcp://127.0.0.1:5556";

  @Mixin final LinkFlags linkFlags = LinkFlags.all();
  public @Mixin PoolOptions pool;

  @Option(
      names = "--overload",
      paramLabel = "shed|wait",
      description =
          "When frames come too fast, shed gives up flips and then the oldest frames; wait holds a PUSH or REP sender back, and waits for the PDU subscriber too. Default: shed.")
  Overload overload = Overload.SHED;

  @Option(
      names = "--print",
      description = "Print a line for each frame, as replay does. Default: off.")
  boolean print;

  @Mixin OutputOptions output;
  @Mixin RecordOptions record;

  @Heading("Workers and deadline")
  @Option(
      names = "--control",
      paramLabel = "EP",
      description = "Listen here for changes of T, deadline and order limit. Default: off.")
  @Nullable String controlAddress;

  @Mixin CurveOptions curve;

  @Heading("Workers and deadline")
  @Option(
      names = "--warm-up",
      paramLabel = "TIME",
      description =
          "Most time for compiling the whole decoder before input is read, or off. Default: 3min, of which it takes some seconds; off with --overload wait and no deadline.")
  @Nullable String warmUp;

  @Option(
      names = "--stop-on-eof",
      description =
          "Stop when standard input ends, as it does when a parent process dies. Default: off.")
  boolean stopOnEndOfInput;

  @Option(
      names = "--serve",
      description =
          "Take soft bits from the Companion block that started this, in place of --in, and give it"
              + " the PDUs. Default: off.")
  boolean serve;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    Duration warmUpTime = warmUpTime();
    LinkSpec link = FramingSettings.live(linkFlags.spec(console));
    QuickStartEngine quickStart = new QuickStartEngine();
    if (warmUpTime.isZero()) {
      link = link.withVectorEngine(quickStart);
    }
    String instanceId = Receiver.newInstanceId();
    Receiver receiver =
        pool.builder(link.link(), overload)
            .links(link.links())
            .instanceId(instanceId)
            .log(console)
            .build();
    Framer framer = FramingSettings.framer(link);
    if (warmUpTime.isZero() && !pool.canWait(overload)) {
      quickStart.warmUpBeforeSwitching(new BackgroundWarmUp(receiver, link, results -> {}, spec));
    }
    Rotation rotation = record.rotation(output.hasFiles());
    Sockets sockets = curve.sockets(console);
    input.check(FramingSettings.streamType(link));
    Statistics totals = null;
    try (StopSignals signals = new StopSignals(receiver, console);
        Outputs outputs = new Outputs(RunInputs.of(spec), rotation, console)) {
      outputs.onFailure(receiver::stop);
      if (stopOnEndOfInput && !serve) {
        signals.stopOnEndOfInput();
      }
      outputs.add(Publisher.ofProtobuf(sockets, Endpoint.parse(address), Pace.LIVE, instanceId));
      if (output.pduAddress != null) {
        Pace pace = overload == Overload.WAIT ? Pace.LOSSLESS : Pace.LIVE;
        // GNU Radio's blocks cannot encrypt.
        Publisher pdus =
            Publisher.ofPdus(sockets.unencrypted(), Endpoint.parse(output.pduAddress), pace);
        signals.onStop(outputs.add(pdus)::abandon);
      }
      totals = run(link, receiver, framer, sockets, outputs, warmUpTime, console);
    } catch (IOException e) {
      if (StandardOutput.readerIsGone(e)) {
        return 0;
      }
      if (totals != null) {
        Summary.lines(totals).forEach(console);
      }
      throw e;
    }
    Summary.lines(totals).forEach(console);
    return 0;
  }

  /**
   * Warms up, then receives. The input opens last, so that nothing piles up during the warm-up, and
   * only then are output files replaced.
   */
  @SuppressWarnings("try")
  private Statistics run(
      LinkSpec link,
      Receiver receiver,
      Framer framer,
      Sockets sockets,
      Outputs outputs,
      Duration warmUpTime,
      Console console)
      throws IOException {
    try (Closeable control = openControl(sockets, receiver, console)) {
      record.addTo(outputs, framer, link, receiver);
      outputs.guardAgainstBlocking(overload, receiver::statistics);
      output.addTo(outputs, spec.commandLine(), link, print, true);
      console.accept(Summary.link(link.link(), receiver.budget()));
      if (!warmUpTime.isZero()) {
        console.accept("warming up the decoder, for some seconds; --warm-up off starts at once");
        receiver.warmUp(outputs, FramingSettings.framer(link), warmUpTime);
      }
      try (FrameSource source =
          serve
              ? ParentSource.ofBlock(framer, receiver, outputs)
              : input.open(sockets, framer, FramingSettings.streamType(link))) {
        outputs.begin();
        console.accept(
            "ready for input from "
                + (source instanceof SocketSource socket ? socket.endpoint() : "the flowgraph"));
        if (Terminal.isErr() && !output.quiet && !(Terminal.isOut() && (print || output.jsonl))) {
          outputs.add(new Progress(console, receiver, () -> -1));
        }
        return receiver.run(source, outputs);
      }
    }
  }

  private Closeable openControl(Sockets sockets, Receiver receiver, Console console) {
    if (controlAddress == null) {
      return () -> {};
    }
    return new ControlSocket(
            sockets,
            Endpoint.parse(controlAddress),
            receiver,
            budget -> console.accept("now " + Summary.budget(budget)))
        ::close;
  }

  private Duration warmUpTime() {
    if (warmUp != null) {
      return Durations.parseOrOff("--warm-up", warmUp);
    }
    return pool.canWait(overload) ? Duration.ZERO : PoolOptions.LONGEST_WARM_UP;
  }
}
