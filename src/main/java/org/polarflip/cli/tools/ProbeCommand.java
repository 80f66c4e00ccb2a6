package org.polarflip.cli.tools;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.SocketInputOptions;
import org.polarflip.cli.process.Console;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.frame.SampleType;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.Topic;
import org.polarflip.tool.probe.Probe;
import org.polarflip.tool.probe.ProbeInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** From a signal that does not decode to the flags under which it does. */
@Command(
    name = "probe",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Finds the settings under which a signal decodes, and prints them as flags.",
      "Whatever you know, such as -N and -K, shortens the search. Exits with 1 if it finds none."
    })
@Everyday(
    flags = "-N -K --preset --listen",
    examples = {"probe unknown.f32", "probe tcp://127.0.0.1:5555 -N 1024"})
public final class ProbeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE|EP",
      description = "A recording, - for standard input, or a sender's address (default: --in).")
  private @Nullable String source;

  @Option(
      names = "--listen",
      paramLabel = "SECONDS",
      description = "Longest time to collect from a socket; 64 frames end it (default: 10).")
  private double listenSeconds = 10;

  @Mixin
  final LinkFlags linkFlags =
      LinkFlags.schemeAnd(
              Stream.of(Topic.FRAMING, Topic.SYMBOLS).flatMap(t -> t.settings().stream()).toList())
          .withoutDefaults();

  @Mixin SocketInputOptions socket;
  @Mixin CurveOptions curve;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    Object profile = spec.findOption("--config").getValue();
    Probe probe =
        new Probe(
            input(console),
            linkFlags.spec().withVectorEngine(new QuickStartEngine()),
            profile == null ? null : Path.of(profile.toString()),
            console);
    Optional<String> flags = probe.run();
    PrintWriter out = spec.commandLine().getOut();
    flags.ifPresent(out::println);
    out.flush();
    return flags.isPresent() ? 0 : 1;
  }

  private ProbeInput input(Console console) {
    if (source != null && !source.contains("://")) {
      return ProbeInput.ofFile(source);
    }
    socket.address = source == null ? socket.address : source;
    SampleType type = FramingSettings.streamType(linkFlags.spec());
    return ProbeInput.ofSocket(
        socket.address, framer -> socket.open(curve.sockets(console), framer, type), listenSeconds);
  }
}
