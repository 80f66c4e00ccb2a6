package org.polarflip.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.PayloadOptions.Payloads;
import org.polarflip.cli.SoftBitOutputOptions.Output;
import org.polarflip.decode.Scheme;
import org.polarflip.file.OutputFile;
import org.polarflip.file.Pacer;
import org.polarflip.file.RunFiles;
import org.polarflip.frame.SoftFrame;
import org.polarflip.frame.SyncWord;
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
    description = "Encodes payloads to soft frames, with optional noise, to a file or a socket.")
final class TransmitCommand implements Callable<Integer> {
  private static final long DEFAULT_FRAMES = 1000;
  private static final double DEFAULT_SOCKET_RATE = 1000;
  private static final int BATCH_VALUES = 1 << 16;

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
      description = "Add Gaussian noise at this Eb/N0; floats are then true LLRs (default: none).")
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
      names = "--sync-word",
      paramLabel = "HEX",
      description = "A word of 16 to 128 bits before each frame (default: none).")
  private @Nullable String syncWord;

  @Option(
      names = "--link",
      paramLabel = "NAME",
      description = "The link name that frames carry; it changes no setting here (default: none).")
  private String link = "";

  @Mixin SchemeOptions schemeOptions;

  private final List<SoftFrame> batch = new ArrayList<>();
  private final StringBuilder batchPayloads = new StringBuilder();

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec.commandLine().getErr());
    Scheme scheme = schemeOptions.scheme();
    long count = count();
    double framesPerSecond = framesPerSecond(count);
    SplittableRandom random = new SplittableRandom(seed);
    Modulator modulator =
        new Modulator(scheme, word(scheme), ebN0Db, output.type(), random.split());
    RunFiles files = RunInputs.of(spec);
    try (Payloads payloads = payloadOptions.open(scheme.payloadBits(), random, console);
        OutputStream sent = openSent(files);
        Output out = output.open(syncWord != null, !link.isEmpty(), files, console)) {
      long total = send(payloads, modulator, count, framesPerSecond, out, sent);
      console.accept("sent %d frames of %d values".formatted(total, modulator.length()));
    } catch (IOException e) {
      if (!StandardOutput.readerIsGone(e)) {
        throw e;
      }
    }
    return 0;
  }

  private long send(
      Payloads payloads,
      Modulator modulator,
      long count,
      double perSecond,
      Output out,
      OutputStream sent)
      throws IOException {
    Pacer pacer = new Pacer();
    Path source = payloadOptions.file();
    // A pipe may keep us waiting for the next payload; frames must not wait with it.
    int batchFrames =
        source == null || Files.isRegularFile(source) ? BATCH_VALUES / modulator.length() : 1;
    long id = 0;
    try {
      for (byte[] payload; id < count && (payload = payloads.next()) != null; id++) {
        SoftFrame frame = new SoftFrame(modulator.modulate(payload)).id(id).link(link);
        while (!pacer.due(id / perSecond)) {
          flush(out, sent);
          pacer.approach(id / perSecond);
        }
        batch.add(frame.timeNanos(ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now())));
        if (sentFile != null) {
          batchPayloads.append(HexFormat.of().formatHex(payload)).append('\n');
        }
        if (batch.size() >= batchFrames) {
          flush(out, sent);
        }
      }
    } catch (BadInputException e) {
      flush(out, sent);
      throw e;
    }
    flush(out, sent);
    if (id == 0) {
      // The files of a run that sent nothing must not hold an earlier run's frames.
      sent.write(new byte[0]);
      out.writer().write(List.of());
    }
    return id;
  }

  private void flush(Output out, OutputStream sent) throws IOException {
    if (!batch.isEmpty()) {
      sent.write(batchPayloads.toString().getBytes(StandardCharsets.US_ASCII));
      out.writer().write(batch);
      batch.clear();
      batchPayloads.setLength(0);
    }
  }

  private long count() {
    if (frames == null) {
      return output.isSocket() || payloadOptions.file() != null ? Long.MAX_VALUE : DEFAULT_FRAMES;
    }
    if (!(frames >= 1 && frames == Math.rint(frames))) {
      throw new BadInputException("--frames " + frames + " is no count; use a whole number from 1");
    }
    return frames.longValue();
  }

  private double framesPerSecond(long count) {
    if (rate == null && count == Long.MAX_VALUE && payloadOptions.file() == null) {
      return DEFAULT_SOCKET_RATE;
    }
    return rate == null || rate.equals("max")
        ? Double.POSITIVE_INFINITY
        : ReplayInput.framesPerSecond(rate);
  }

  private @Nullable SyncWord word(Scheme scheme) {
    double codeRate = (double) scheme.payloadBits() / scheme.frameLength();
    return syncWord == null
        ? null
        : SyncWord.parse(syncWord, scheme.code().positiveIsOne(), codeRate);
  }

  private OutputStream openSent(RunFiles files) {
    return sentFile == null
        ? OutputStream.nullOutputStream()
        : OutputFile.reserve(sentFile, "--sent", files);
  }
}
