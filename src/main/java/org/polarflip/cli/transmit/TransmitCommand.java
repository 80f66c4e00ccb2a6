package org.polarflip.cli.transmit;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Everyday;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.cli.config.RunInputs;
import org.polarflip.cli.process.Console;
import org.polarflip.cli.process.Failures;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.cli.transmit.SoftBitOutputOptions.Output;
import org.polarflip.decode.Scheme;
import org.polarflip.io.write.OutputFile;
import org.polarflip.io.write.RunFiles;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.tool.transmit.Modulator;
import org.polarflip.tool.transmit.Payloads;
import org.polarflip.tool.transmit.Transmitter;
import org.polarflip.util.Pacer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Payloads through the encoder and a noisy channel. */
@Command(
    name = "transmit",
    sortOptions = false,
    abbreviateSynopsis = true,
    description =
        "Encodes payloads to soft bits or symbols, with optional noise, to a file or a socket.")
@Everyday(
    flags = "--out --preset -N -K --modulation --snr --frames --data",
    examples = "transmit -N 256 -K 128 --snr 3 --frames 20 --out soft.f32")
public final class TransmitCommand implements Callable<Integer> {
  private static final long DEFAULT_FRAMES = 1000;
  private static final double DEFAULT_SOCKET_RATE = 1000;

  @Spec CommandSpec spec;
  @Mixin SoftBitOutputOptions output;
  @Mixin PayloadOptions payloadOptions;

  @Option(
      names = "--frames",
      paramLabel = "COUNT",
      description =
          "Frames to send (default: all of a payload file; otherwise 1000, or no end on a socket).")
  private @Nullable Double frames;

  @Option(
      names = "--rate",
      paramLabel = "FRAMES|max",
      description = "Frames a second (default: max, but 1000 on a socket with no end).")
  private @Nullable String rate;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description =
          "Add Gaussian noise at this Eb/N0; soft bits as floats are then true LLRs (default: none).")
  private @Nullable Double ebN0Db;

  @Option(
      names = "--seed",
      paramLabel = "NUMBER",
      description = "Seed of random payloads and noise (default: 1).")
  private long seed = 1;

  @Option(
      names = "--sent",
      paramLabel = "FILE",
      description = "Write the payloads that were sent, in hex, one a line (default: off).")
  private @Nullable Path sentFile;

  @Option(
      names = "--link",
      paramLabel = "NAME",
      description = "The link name that frames carry; it changes no setting here (default: none).")
  private String link = "";

  @Mixin
  final LinkFlags linkFlags =
      LinkFlags.schemeAnd(
          List.of(
              FramingSettings.FORMAT,
              FramingSettings.COMPLEX,
              FramingSettings.SYNC_WORD,
              FramingSettings.SYNC_SKIP,
              FramingSettings.QPSK,
              SymbolSettings.MODULATION,
              SymbolSettings.CONSTELLATION,
              SymbolSettings.SEARCHES_CARRIER,
              SymbolSettings.MAX_OFFSET));

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    LinkSpec described = linkFlags.spec();
    Scheme scheme = described.scheme();
    long count = count();
    double framesPerSecond = framesPerSecond(count);
    SplittableRandom random = new SplittableRandom(seed);
    Modulator modulator =
        new Modulator(
            described,
            output.type(described),
            output.sendsWholeFrames(described),
            ebN0Db,
            random.split());
    RunFiles files = RunInputs.of(spec);
    try (Payloads payloads = payloadOptions.open(scheme.payloadSize(), random, console);
        OutputStream sent = openSent(files);
        Output out = output.open(described, !link.isEmpty(), files, console)) {
      long total =
          new Transmitter(modulator, link, out.writer(), sentFile == null ? null : sent)
              .send(payloads, count, framesPerSecond);
      console.accept("sent %d frames of %d values".formatted(total, modulator.length()));
      return payloads.refused() > 0 ? Failures.BAD_USAGE : 0;
    } catch (IOException e) {
      if (!StandardOutput.readerIsGone(e)) {
        throw e;
      }
    }
    return 0;
  }

  private long count() {
    if (frames == null) {
      return output.isSocket() || payloadOptions.areRead() ? Long.MAX_VALUE : DEFAULT_FRAMES;
    }
    if (!(frames >= 1 && frames == Math.rint(frames))) {
      throw new BadInputException("--frames " + frames + " is no count; use a whole number from 1");
    }
    return frames.longValue();
  }

  private double framesPerSecond(long count) {
    if (rate == null && count == Long.MAX_VALUE && !payloadOptions.areRead()) {
      return DEFAULT_SOCKET_RATE;
    }
    return rate == null || rate.equals("max")
        ? Double.POSITIVE_INFINITY
        : Pacer.framesPerSecond(rate);
  }

  private OutputStream openSent(RunFiles files) {
    return sentFile == null
        ? OutputStream.nullOutputStream()
        : OutputFile.reserve(sentFile, "--sent", files);
  }
}
