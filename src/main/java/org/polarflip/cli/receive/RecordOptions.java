package org.polarflip.cli.receive;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Heading;
import org.polarflip.frame.Framer;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Rotation;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.RecordedSpec;
import org.polarflip.receiver.Receiver;
import org.polarflip.util.Durations;
import picocli.CommandLine.Option;

/** The flags that record a live receiver's input, and cut what it writes into parts. */
@Heading("Recording and rotation")
final class RecordOptions {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,18}(?:\\.\\d{1,18})?) ?(?:([kmgt])(i?))?b?");
  private static final long LEAST_BYTES = 1000;
  private static final long MOST_BYTES = 1_000_000_000_000_000L;

  @Option(
      names = "--record",
      paramLabel = "NAME",
      description =
          "Write the input and the settings to NAME.sigmf-data and NAME.sigmf-meta, which replay"
              + " reads with no flags; {time} becomes the UTC time (default: no recording).")
  private @Nullable Path name;

  @Option(
      names = "--rotate-size",
      paramLabel = "SIZE",
      description =
          "Cut the recording and the result files into numbered parts of this size, such as 500MB."
              + " Default: off; a tenth of --max-total if that is given.")
  private @Nullable String partSize;

  @Option(
      names = "--rotate-time",
      paramLabel = "TIME",
      description = "Begin a new part after this time, such as 1h. Default: off.")
  private String partTime = "off";

  @Option(
      names = "--max-total",
      paramLabel = "SIZE",
      description =
          "Delete the oldest parts to keep all of them together under this size. Default: off.")
  private @Nullable String totalSize;

  /** The rotation of the recording, and of the result files if there are any. */
  Rotation rotation(boolean hasResultFiles) {
    Duration time = Durations.parseOrOff("--rotate-time", partTime);
    Rotation rotation =
        new Rotation(
            bytes("--rotate-size", partSize),
            time,
            bytes("--max-total", totalSize),
            System::nanoTime);
    if (rotation.isOn() && name == null && !hasResultFiles) {
      throw new BadInputException(
          "there is no file to rotate; add --record, --write-protobuf or --write-payloads with a name");
    }
    return rotation;
  }

  /** Records what the framer is given, if that was asked for. */
  void addTo(Outputs outputs, Framer framer, LinkSpec link, Receiver receiver) {
    if (name != null) {
      outputs.addRecording(name, framer, RecordedSpec.write(link), receiver::pinChanges);
    }
  }

  /** Zero for off. */
  private static long bytes(String flag, @Nullable String text) {
    String word = text == null ? "off" : text.strip().toLowerCase(Locale.ROOT);
    if (word.equals("off")) {
      return 0;
    }
    Matcher size = SIZE.matcher(word);
    if (!size.matches()) {
      throw new BadInputException(
          "%s '%s' is not a size; use one such as 500MB, 1.5GB or 2GiB, or off"
              .formatted(flag, text));
    }
    int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    BigDecimal unit = BigDecimal.valueOf("i".equals(size.group(3)) ? 1024 : 1000).pow(power);
    double bytes = new BigDecimal(size.group(1)).multiply(unit).doubleValue();
    if (bytes < LEAST_BYTES || bytes > MOST_BYTES) {
      throw new BadInputException(
          "%s %s is out of range; use 1kB to 1000TB, or off".formatted(flag, text));
    }
    return (long) bytes;
  }
}
