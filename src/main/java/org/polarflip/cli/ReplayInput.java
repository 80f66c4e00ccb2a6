package org.polarflip.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.file.Recordings;
import org.polarflip.frame.Framer;
import org.polarflip.receiver.Link;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recordings that a replay reads, and how fast. */
final class ReplayInput {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "Raw samples, File Meta, SigMF, .npy or text, plain, gzip, bzip2 or xz; - is standard input.")
  private List<Path> files = List.of();

  @Option(
      names = "--rate",
      paramLabel = "FRAMES|recorded",
      description =
          "Frames a second, or the sample rate that the recording gives (default: no limit).")
  private @Nullable String rate;

  /** Checks the files, and returns their frames. */
  Recordings open(FramingOptions framing, Link link) {
    return open(framing, () -> framing.framer(link, false));
  }

  private Recordings open(FramingOptions framing, Supplier<Framer> framers) {
    Recordings recordings =
        Recordings.open(
            files, framing.formatGiven() ? framing.format() : null, framing.syncTag, framers);
    if (rate == null) {
      return recordings;
    }
    return rate.equals("recorded")
        ? recordings.pacedAsRecorded()
        : recordings.paced(framesPerSecond(rate));
  }

  /** The value of a {@code --rate} flag. */
  static double framesPerSecond(String text) {
    double rate = text.matches("\\d*\\.?\\d+([eE][-+]?\\d+)?") ? Double.parseDouble(text) : 0;
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw new BadInputException(
          "--rate '" + text + "' is no positive number; give frames a second, such as 1000");
    }
    return rate;
  }

  /** Whether reading is never held up by a pace, or by the other end of a pipe. */
  boolean neverWaits() {
    return rate == null
        && files.stream()
            .noneMatch(
                file ->
                    file.toString().equals("-")
                        || (Files.exists(file) && !Files.isRegularFile(file)));
  }
}
