package org.polarflip.cli.receive;

import static org.polarflip.io.write.RunFiles.DASH;

import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.code.PayloadSize;
import org.polarflip.io.format.ResultFormat;
import org.polarflip.io.format.ResultFormats;
import org.polarflip.io.format.ResultMessages;
import org.polarflip.io.write.Outputs;
import org.polarflip.io.write.Outputs.Earlier;
import org.polarflip.io.write.PayloadGaps;
import org.polarflip.io.write.WholeRecords;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.proto.v1.Frame;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that write results to standard output and to files, or publish them as PDUs. */
@Heading("Results")
final class OutputOptions {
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
      names = "--keep-places",
      description =
          "In --write-payloads, write a full payload of zeros for each missing frame, so that the"
              + " others keep their place. Default: only warn.")
  boolean keepPlaces;

  @Option(
      names = "--append",
      description =
          "Continue result files that exist. Default: receive moves them aside, replay replaces"
              + " them.")
  boolean append;

  @Option(
      names = "--pdu-out",
      paramLabel = "EP",
      description =
          "Publish OK payloads as PDUs, for GNU Radio's ZMQ SUB Message Source. Default: off.")
  @Nullable String pduAddress;

  boolean hasFiles() {
    return Stream.of(protobuf, payloads).anyMatch(file -> file != null && !file.equals(DASH));
  }

  /**
   * Adds the files and standard output.
   *
   * @param text whether to print lines for people if nothing else takes standard output
   * @param live whether the results cannot be had again: then an earlier file is kept, and JSON has
   *     the times, which differ from run to run
   */
  void addTo(Outputs outputs, CommandLine command, LinkSpec link, boolean text, boolean live) {
    long writers =
        Stream.of(jsonl && !quiet, DASH.equals(protobuf), DASH.equals(payloads))
            .filter(takes -> takes)
            .count();
    if (writers > 1) {
      throw new BadInputException(
          "standard output takes one form of results; give only one of --jsonl, --write-protobuf - and --write-payloads -");
    }
    PayloadGaps gaps = gaps(link, command);
    Earlier earlier = append ? Earlier.APPEND : live ? Earlier.MOVE_ASIDE : Earlier.REPLACE;
    if (protobuf != null && !protobuf.equals(DASH)) {
      WholeRecords frames = WholeRecords.delimited(OutputOptions::isFrame);
      outputs.addFile(protobuf, "--write-protobuf", ResultMessages::delimited, frames, earlier);
    }
    if (payloads != null && !payloads.equals(DASH)) {
      WholeRecords sized = WholeRecords.ofSize(payloadBytes(link));
      outputs.addFile(payloads, "--write-payloads", gaps::bytes, sized, earlier);
      outputs.wrapLast(gaps::watching);
    }
    if (DASH.equals(protobuf)) {
      outputs.addStandardOutput(StandardOutput.forBytes(), ResultMessages::delimited);
    } else if (DASH.equals(payloads)) {
      outputs.addStandardOutput(StandardOutput.forBytes(), gaps::bytes);
      outputs.wrapLast(gaps::watching);
    } else if (!quiet && (jsonl || text)) {
      ResultFormat format = jsonl ? ResultFormats.jsonLines(live) : ResultFormats::text;
      outputs.addStandardOutput(StandardOutput.forText(command), format);
    }
  }

  private PayloadGaps gaps(LinkSpec link, CommandLine command) {
    if (keepPlaces && payloads == null) {
      throw new BadInputException("--keep-places is for a file of payloads; add --write-payloads");
    }
    if (keepPlaces && !link.hasOnePayloadSize()) {
      throw new BadInputException(
          "--keep-places needs payloads of one size, which several links or 5G's sizes for each"
              + " frame do not give; use --jsonl, which numbers the frames");
    }
    if (keepPlaces
        && Boolean.TRUE.equals(command.getCommandSpec().findOption("--unordered").getValue())) {
      throw new BadInputException("--keep-places needs results in order; drop --unordered");
    }
    boolean marked =
        link.find(FramingSettings.SYNC_WORD) != null || link.find(FramingSettings.SYNC_TAG) != null;
    return new PayloadGaps(
        link.scheme().frameLength(),
        marked,
        keepPlaces ? link.scheme().payloadSize().maxBytes() : 0);
  }

  private static boolean isFrame(byte[] bytes) {
    try {
      return Frame.parseFrom(bytes).getFileVersion() > 0;
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  /** The size of every payload; 1 where sizes may differ, so that no end counts as torn. */
  private static int payloadBytes(LinkSpec link) {
    PayloadSize size = link.scheme().payloadSize();
    return link.hasOnePayloadSize() && !size.marked() ? size.maxBytes() : 1;
  }
}
