package org.polarflip.cli.transmit;

import java.nio.file.Path;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Heading;
import org.polarflip.code.PayloadSize;
import org.polarflip.io.read.PayloadFile;
import org.polarflip.io.read.PayloadFile.Arrangement;
import org.polarflip.io.zmq.PayloadSocket;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.io.zmq.config.Security;
import org.polarflip.tool.transmit.PayloadMessages;
import org.polarflip.tool.transmit.Payloads;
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
      paramLabel = "FILE|EP",
      description =
          "Payloads in hex, one a line; - is standard input. Or the address of a PUB or PUSH socket"
              + " that sends one in each message, as a PDU or bare (default: random payloads).")
  private @Nullable String source;

  @Option(
      names = "--lines",
      paramLabel = "FILE",
      description =
          "Text, of which each line is one payload; - is standard input"
              + " (default: random payloads).")
  private @Nullable Path textFile;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Any file, cut into payloads; - is standard input (default: random payloads).")
  private @Nullable Path dataFile;

  /** Whether payloads come from a file or socket, which then sets their count and their pace. */
  boolean areRead() {
    return source != null || textFile != null || dataFile != null;
  }

  Payloads open(PayloadSize size, SplittableRandom random, Consumer<String> log) {
    if (Stream.of(hex, source, textFile, dataFile).filter(Objects::nonNull).count() > 1) {
      throw new BadInputException(
          "--payload, --payloads, --lines and --data each give the payloads; use one");
    }
    if (hex != null) {
      byte[] payload = PayloadFile.parse(hex, size, "--payload");
      return () -> payload;
    }
    if (source != null) {
      return source.contains("://")
          ? listenTo(Endpoint.parse(source), size, log)
          : Payloads.of(Path.of(source), Arrangement.HEX_LINES, size, log);
    }
    if (textFile != null) {
      return Payloads.of(textFile, Arrangement.TEXT_LINES, size, log);
    }
    return dataFile == null
        ? () -> size.random(random)
        : Payloads.of(dataFile, Arrangement.BYTES, size, log);
  }

  /** Connects without encryption, since GNU Radio's blocks have none. */
  private static Payloads listenTo(Endpoint sender, PayloadSize size, Consumer<String> log) {
    log.accept("waiting for payloads from " + sender);
    PayloadSocket socket = PayloadSocket.connect(new Sockets(Security.NONE, log), sender);
    return new PayloadMessages(socket::next, socket, size, log);
  }
}
