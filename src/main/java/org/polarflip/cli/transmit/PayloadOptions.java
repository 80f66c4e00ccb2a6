package org.polarflip.cli.transmit;

import java.nio.file.Path;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Heading;
import org.polarflip.code.Bits;
import org.polarflip.file.PayloadFile;
import org.polarflip.transmit.Payloads;
import picocli.CommandLine.Option;

/** The flags that say what a transmitter sends. */
@Heading("Payloads")
final class PayloadOptions {
  @Option(
      names = "--payload",
      paramLabel = "HEX",
      description = "The payload of every frame, first bit highest (default: random payloads).")
  private @Nullable String hex;

  @Option(
      names = "--payloads",
      paramLabel = "FILE",
      description = "Payloads in hex, one a line; - is standard input (default: random payloads).")
  private @Nullable Path hexFile;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Any file, cut into payloads; - is standard input (default: random payloads).")
  private @Nullable Path dataFile;

  /** The file that payloads are read from, if any. */
  @Nullable Path file() {
    return hexFile != null ? hexFile : dataFile;
  }

  Payloads open(int bits, SplittableRandom random, Consumer<String> log) {
    if (Stream.of(hex, hexFile, dataFile).filter(Objects::nonNull).count() > 1) {
      throw new BadInputException(
          "--payload, --payloads and --data each give the payloads; use one");
    }
    if (hex != null) {
      byte[] payload = PayloadFile.parse(hex, bits, "--payload");
      return () -> payload;
    }
    Path file = file();
    return file == null
        ? () -> Bits.randomPayload(new byte[Bits.bytesFor(bits)], bits, random)
        : Payloads.of(file, hexFile != null, bits, log);
  }
}
