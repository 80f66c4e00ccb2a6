package org.polarflip.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.file.ResultFormats;
import org.polarflip.file.ResultStream;
import org.polarflip.zmq.ResultMessages;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that write results to standard output and to files, or publish them as PDUs. */
final class OutputOptions {
  private static final Path DASH = Path.of("-");
  private static final String STANDARD_OUTPUT = "standard output";

  @Option(names = "--jsonl", description = "Print one JSON object for each frame. Default: off.")
  boolean jsonl;

  @Option(
      names = "--quiet",
      description = "Print no frames and no progress, only the summary. Default: off.")
  boolean quiet;

  @Option(
      names = "--write-protobuf",
      paramLabel = "FILE",
      description =
          "Write every Frame as length-delimited protobuf; - is standard output. Default: off.")
  @Nullable Path protobuf;

  @Option(
      names = "--write-payloads",
      paramLabel = "FILE",
      description =
          "Write the bytes of the OK payloads, with nothing between; - is standard output. Default: off.")
  @Nullable Path payloads;

  @Option(
      names = "--pdu-out",
      paramLabel = "EP",
      description =
          "Publish OK payloads as PDUs, for GNU Radio's ZMQ SUB Message Source. Default: off.")
  @Nullable String pduAddress;

  /**
   * Opens the files and standard output.
   *
   * @param text whether to print lines for people if nothing else takes standard output
   * @param live whether JSON has the times, which differ from run to run
   * @param inputs files that must not be overwritten
   */
  void addTo(Outputs outputs, CommandLine command, boolean text, boolean live, List<Path> inputs) {
    long takers =
        Stream.of(jsonl && !quiet, DASH.equals(protobuf), DASH.equals(payloads))
            .filter(takes -> takes)
            .count();
    if (takers > 1) {
      throw new BadInputException(
          "standard output takes one form of results; give only one of --jsonl, --write-protobuf - and --write-payloads -");
    }
    if (protobuf != null && payloads != null && isSameFile(protobuf, payloads)) {
      throw new BadInputException(
          "--write-protobuf and --write-payloads both name " + payloads + "; give two files");
    }
    checkSpared(protobuf, inputs);
    checkSpared(payloads, inputs);
    add(outputs, protobuf, ResultMessages::delimited);
    add(outputs, payloads, ResultFormats::payloads);
    if (!quiet && (jsonl || (text && takers == 0))) {
      ResultStream.Format format = jsonl ? ResultFormats.jsonLines(live) : ResultFormats::text;
      outputs.add(new ResultStream(StandardOutput.forText(command), STANDARD_OUTPUT, format));
    }
  }

  private static void add(Outputs outputs, @Nullable Path file, ResultStream.Format format) {
    if (file != null) {
      outputs.add(
          file.equals(DASH)
              ? new ResultStream(StandardOutput.forBytes(), STANDARD_OUTPUT, format)
              : ResultStream.create(file, format));
    }
  }

  private static void checkSpared(@Nullable Path output, List<Path> inputs) {
    if (output != null
        && !output.equals(DASH)
        && inputs.stream().anyMatch(input -> isSameFile(input, output))) {
      throw new BadInputException(
          output + " is an input, and writing results would destroy it; choose another name");
    }
  }

  private static boolean isSameFile(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException oneDoesNotExist) {
      return a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    }
  }
}
