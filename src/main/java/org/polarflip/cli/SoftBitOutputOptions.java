package org.polarflip.cli;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Terminal;
import org.polarflip.file.RunFiles;
import org.polarflip.file.SoftBitFile;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.zmq.Endpoint;
import org.polarflip.zmq.SoftBitSender;
import org.polarflip.zmq.SoftBitSender.Form;
import org.polarflip.zmq.SoftBitSender.Pattern;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say where a transmitter's soft bits go. */
final class SoftBitOutputOptions {
  private static final Duration FOREVER = Duration.ofDays(36_500);

  /** Takes frames. */
  interface Writer {
    void write(List<SoftFrame> frames) throws IOException;
  }

  /** An open file or socket. */
  record Output(Writer writer, Closeable resource) implements Closeable {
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
      names = "--format",
      paramLabel = "TYPE",
      description =
          "Sample type of a file or stream: f32, i8, u8, i16, f64, ... (default: from the file's"
              + " name, or f32).")
  private @Nullable String format;

  @Option(
      names = "--out-form",
      paramLabel = "llr|stream|pdu",
      description =
          "What a socket's messages hold: an LlrBatch, bare values, or a GNU Radio PDU (default:"
              + " llr; stream with --format or --sync-word).")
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

  SampleType type() {
    return SoftBitFile.typeOf(
        isSocket() ? "" : target, format == null ? null : SampleType.parse(format));
  }

  /** Opens it; a socket then waits for its first receiver. */
  Output open(boolean withSyncWord, boolean withLink, RunFiles files, Consumer<String> log) {
    boolean needsStream = withSyncWord || type() != SampleType.F32;
    Form chosen = form != null ? form : needsStream ? Form.STREAM : Form.LLR;
    if (withLink && (!isSocket() || chosen == Form.STREAM)) {
      throw new BadInputException(
          "--link travels only in an LlrBatch or a PDU; send to a socket, in --out-form llr or pdu");
    }
    if (!isSocket()) {
      SoftBitFile file = openFile(files);
      return new Output(file::write, file);
    }
    if (needsStream && chosen != Form.STREAM) {
      throw new BadInputException(
          "an LlrBatch or a PDU holds whole frames of floats; with --sync-word or --format use --out-form stream");
    }
    SoftBitSender sender =
        SoftBitSender.open(
            curve.sockets(log), Endpoint.parse(target), pattern, !connect, chosen, type());
    log.accept("waiting for a receiver");
    sender.awaitReceiver(FOREVER);
    return new Output(sender::send, sender::close);
  }

  private SoftBitFile openFile(RunFiles files) {
    Path file = file();
    if (file != null) {
      if (target.matches("[\\w.*-]*:\\d+")) {
        throw new BadInputException(
            "--out %s looks like an address; write tcp://%s, or ./%s for a file"
                .formatted(target, target, target));
      }
      return SoftBitFile.create(file, type(), files);
    }
    if (Terminal.isOut()) {
      throw new BadInputException(
          "soft bits are not for a terminal; give --out FILE or --out tcp://127.0.0.1:5555, or use a pipe");
    }
    files.writesStandardOutput();
    return SoftBitFile.on(StandardOutput.forBytes(), type());
  }
}
