package org.polarflip.cli;

import java.io.Closeable;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.file.Recorder;
import org.polarflip.frame.Framer;
import picocli.CommandLine.Option;

/** The flag that records a live receiver's input. */
final class RecordOptions {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  @Option(
      names = "--record",
      paramLabel = "NAME",
      description =
          "Write the input and the settings to NAME.sigmf-data and NAME.sigmf-meta, which replay"
              + " reads with no flags; {time} becomes the UTC time (default: no recording).")
  private @Nullable Path name;

  /** Records what the framer is given, if that was asked for. Close it after the last poll. */
  Closeable start(Framer framer, LinkOptions links, FramingOptions framing, Consumer<String> log) {
    if (name == null) {
      return () -> {};
    }
    Path stamped = Path.of(name.toString().replace("{time}", TIME.format(Instant.now())));
    Recorder recorder = Recorder.start(stamped, RecordedSettings.of(links, framing), log);
    framer.tap(recorder);
    return recorder::close;
  }
}
