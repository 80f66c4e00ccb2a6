package org.polarflip.cli.receive;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.io.read.Recordings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.util.Pacer;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The recordings that a replay reads, and how fast. */
final class ReplayInput {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "Raw samples, File Meta, SigMF, .npy, .npz, .mat or text, plain, gzip, bzip2 or xz; - is standard input.")
  private List<Path> files = List.of();

  @Option(
      names = "--rate",
      paramLabel = "FRAMES|recorded",
      description =
          "Frames a second, or the sample rate that the recording gives (default: no limit).")
  private @Nullable String rate;

  /** Checks the files, and returns their frames. */
  Recordings open(LinkSpec link) {
    Recordings recordings =
        Recordings.open(
            files,
            link.find(FramingSettings.FORMAT),
            link.find(FramingSettings.SYNC_TAG),
            () -> FramingSettings.framer(link));
    if (rate == null) {
      return recordings;
    }
    return rate.equals("recorded")
        ? recordings.pacedAsRecorded()
        : recordings.paced(Pacer.framesPerSecond(rate));
  }

  List<Path> files() {
    return files;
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
