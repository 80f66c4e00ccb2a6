package org.polarflip.cli.transmit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.CurveOptions;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.process.StandardOutput;
import org.polarflip.frame.SampleType;
import org.polarflip.io.write.RunFiles;
import org.polarflip.io.write.SoftBitFile;
import org.polarflip.io.zmq.SoftBitSender;
import org.polarflip.io.zmq.SoftBitSender.Form;
import org.polarflip.io.zmq.SoftBitSender.Pattern;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.tool.transmit.Transmitter;
import org.polarflip.util.Terminal;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say where a transmitter's soft bits go. */
@Heading("Where frames go")
final class SoftBitOutputOptions {
  private static final Duration FOREVER = Duration.ofDays(36_500);

  /** An open file or socket. */
  record Output(Transmitter.FrameWriter writer, Closeable resource) implements Closeable {
    @Override
    public void close() throws IOException {
      resource.close();
    }
  }

  @Option(
      names = "--out",
      paramLabel = "FILE|EP",
      description =
          "A file (raw; text if .txt or .csv; .gz packs it), or an address such as"
              + " tcp://127.0.0.1:5555 to listen on (default: -, standard output).")
  private String target = "-";

  @Option(
      names = "--out-form",
      paramLabel = "llr|stream|pdu",
      description =
          "What a socket's messages hold: an LlrBatch, bare values, or a GNU Radio PDU (default:"
              + " llr; stream for symbols, with --format or with a sync word).")
  private @Nullable Form form;

  @Option(
      names = "--out-socket",
      paramLabel = "pub|push",
      description = "Send to every receiver, or to each in turn (default: pub).")
  private Pattern pattern = Pattern.PUB;

  @Option(
      names = "--out-connect",
      description = "Connect to a receiver that has --in-bind (default: listen).")
  private boolean connect;

  @Mixin private final CurveOptions curve = new CurveOptions();

  boolean isSocket() {
    return target.contains("://");
  }

  /** The file that is written, if it is one. */
  private @Nullable Path file() {
    return isSocket() || target.equals("-") ? null : Path.of(target);
  }

  SampleType type(LinkSpec link) {
    SampleType type =
        SoftBitFile.typeOf(isSocket() ? "" : target, link.find(FramingSettings.FORMAT));
    return SymbolSettings.statesComplex(link) ? type.asComplex() : type;
  }

  private Form form(LinkSpec link) {
    if (form != null) {
      return form;
    }
    boolean plain = type(link) == SampleType.F32 && link.find(FramingSettings.SYNC_WORD) == null;
    return plain ? Form.LLR : Form.STREAM;
  }

  /** Whether each frame travels by itself, and not in a stream. */
  boolean sendsWholeFrames(LinkSpec link) {
    return isSocket() && form(link) != Form.STREAM;
  }

  /** Opens it; a socket then waits for its first receiver. */
  Output open(LinkSpec link, boolean withLink, RunFiles files, Consumer<String> log) {
    SampleType type = type(link);
    Form chosen = form(link);
    if (withLink && !sendsWholeFrames(link)) {
      throw new BadInputException(
          "--link travels only in an LlrBatch or a PDU; send to a socket, in --out-form llr or pdu");
    }
    if (!isSocket()) {
      SoftBitFile file = openFile(type, files);
      return new Output(file::write, file);
    }
    boolean fits = type == SampleType.F32 || (type == SampleType.CF32 && chosen == Form.PDU);
    if (!fits && chosen != Form.STREAM) {
      throw new BadInputException(
          "an LlrBatch or a PDU holds whole frames of floats, and only a PDU complex ones; for other values use --out-form stream");
    }
    SoftBitSender sender =
        SoftBitSender.open(
            curve.sockets(log), Endpoint.parse(target), pattern, !connect, chosen, type);
    log.accept("waiting for a receiver");
    sender.awaitReceiver(FOREVER);
    return new Output(sender::send, sender::close);
  }

  private SoftBitFile openFile(SampleType type, RunFiles files) {
    Path file = file();
    if (file != null) {
      if (target.matches("[\\w.*-]*:\\d+")) {
        throw new BadInputException(
            "--out %s looks like an address; write tcp://%s, or ./%s for a file"
                .formatted(target, target, target));
      }
      return SoftBitFile.create(file, type, files);
    }
    if (Terminal.isOut()) {
      throw new BadInputException(
          "soft bits are not for a terminal; give --out FILE or --out tcp://127.0.0.1:5555, or use a pipe");
    }
    files.writesStandardOutput();
    return SoftBitFile.on(StandardOutput.forBytes(), type);
  }
}
