package org.polarflip.cli.tools;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.SocketInputOptions;
import org.polarflip.cli.process.Console;
import org.polarflip.decode.vector.VectorEngine;
import org.polarflip.file.Pacer;
import org.polarflip.file.Recordings;
import org.polarflip.file.SampleTypes;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Topic;
import org.polarflip.probe.Capture;
import org.polarflip.probe.Finding;
import org.polarflip.probe.Match;
import org.polarflip.probe.ProbeSettings;
import org.polarflip.probe.Prober;
import org.polarflip.receiver.FrameSource;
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
      "Give -N and -K, and whatever else you know. Exits with 1 if it finds none."
    })
@Everyday("-N -K --preset --listen --config")
public final class ProbeCommand implements Callable<Integer> {
  /** A live sender is not worth waiting for beyond this. */
  private static final int LIVE_FRAMES = 64;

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

  @Mixin final LinkFlags linkFlags = LinkFlags.schemeAnd(Topic.FRAMING.settings());
  @Mixin SocketInputOptions socket;
  @Mixin CurveOptions curve;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    ProbeSettings flags = new ProbeSettings(linkFlags.spec());
    boolean narrows = flags.narrows();
    Capture capture = new Capture(flags.length());
    boolean untyped = collect(capture, flags.length(), console);
    Prober prober = new Prober(capture, untyped, linkFlags.spec(), VectorEngine.best());
    console.accept("searching");
    Optional<Finding> found = prober.find(flags.known());
    if (found.isEmpty() && narrows) {
      console.accept("nothing decodes under the flags that you gave; trying without them");
      found = prober.find(flags.open());
    }
    found = found.or(prober::doubtful);
    if (found.isEmpty()) {
      reportFailure(flags, prober, untyped, console);
      return 1;
    }
    report(flags, found.get(), console);
    return 0;
  }

  /** Returns whether the sample type is still open. */
  private boolean collect(Capture capture, int length, Console console) throws IOException {
    String name = source == null ? socket.address : source;
    boolean live = source == null || name.contains("://");
    Framer framer = Framer.backToBack(length).tap(capture);
    Notices notices = new Notices(console, new HashSet<>());
    LinkSpec given = linkFlags.spec();
    boolean typed = given.has(FramingSettings.FORMAT);
    if (live) {
      if (!(listenSeconds > 0)) {
        throw new BadInputException(
            "--listen " + listenSeconds + " is no time; use 1 or more seconds");
      }
      socket.address = name;
      Pacer clock = new Pacer();
      try (FrameSource in =
          socket.open(curve.sockets(console), framer, FramingSettings.streamType(given))) {
        console.accept("listening to " + name);
        while (capture.frameCount() < LIVE_FRAMES && !clock.due(listenSeconds)) {
          in.poll(notices);
        }
      }
    } else {
      SampleType format = given.find(FramingSettings.FORMAT);
      try (Recordings in = Recordings.open(List.of(Path.of(name)), format, () -> framer)) {
        typed |=
            in.typed() || SampleTypes.ofFileName(name).orElse(SampleType.F32) != SampleType.F32;
        for (boolean more = true; more && !capture.isFull(); ) {
          more = in.poll(notices);
        }
      }
    }
    int values = capture.size() * (typed ? 1 : Float.BYTES);
    if (capture.frameCount() == 0 && values < length) {
      throw new BadInputException(nothingCame(capture, name, live, length));
    }
    return !typed;
  }

  private static String nothingCame(Capture capture, String name, boolean live, int length) {
    if (!capture.otherLengths().isEmpty()) {
      return "%s holds frames of %s values, but N = %d; correct -N"
          .formatted(name, capture.otherLengths(), length);
    }
    return "%s gave less than one frame of N = %d values; %s"
        .formatted(
            name, length, live ? "start the sender, or raise --listen" : "check the file and -N");
  }

  private void report(ProbeSettings flags, Finding finding, Console console) {
    Match match = finding.match();
    console.accept(
        "%d of %d frames pass their CRC with plain SC under these flags"
            .formatted(match.passes().count(), match.signs().size()));
    if (!finding.certain()) {
      console.accept(
          "the payloads hardly differ, so this may be chance; send varied ones to be sure");
    }
    Integer givenBits = linkFlags.spec().given(CodeSettings.PAYLOAD_BITS);
    if (givenBits != null && givenBits != match.guess().payloadBits()) {
      console.accept("-K counts the payload alone, so it is " + match.guess().payloadBits());
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(ProbeSettings.line(flags.spec(finding).flags()));
    out.flush();
  }

  private static void reportFailure(
      ProbeSettings flags, Prober prober, boolean untyped, Console console) {
    console.accept(
        "nothing decodes in %d trials of these settings:".formatted(prober.settingsTried()));
    String types = prober.types().stream().map(SampleType::label).collect(Collectors.joining(" "));
    console.accept("  sample types: " + (untyped ? types : "the input's own"));
    console.accept(
        "  frame starts: back to back, at each tag, and at every offset of the strongest stretch");
    flags.tried().forEach(line -> console.accept("  " + line));
    console.accept(
        "check -N and -K, give the sender's positions (--frozen-set) or its CRC (--crc), or use a stronger signal");
  }

  /** Says each kind of thing once. Frames reach the capture through the tap. */
  private record Notices(Console console, Set<String> said) implements FrameIntake {
    @Override
    public void frame(SoftFrame frame) {}

    @Override
    public void malformed(String kind, String reason) {
      notice(kind, reason);
    }

    @Override
    public void notice(String kind, String text) {
      // Frames need not be back to back, so a rest at the end means nothing here.
      if (!kind.startsWith("partial") && said.add(kind)) {
        console.accept(text);
      }
    }
  }
}
