package org.polarflip.cli.config;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.Framer;
import org.polarflip.frame.SampleType;
import org.polarflip.io.zmq.InputSettings;
import org.polarflip.io.zmq.InputSettings.Form;
import org.polarflip.io.zmq.InputSettings.Sender;
import org.polarflip.io.zmq.SocketSource;
import org.polarflip.io.zmq.Sockets;
import org.polarflip.io.zmq.config.Endpoint;
import picocli.CommandLine.Option;

/** The flags that say where live soft bits come from. */
@Heading("The input socket")
public final class SocketInputOptions {
  private static final int MAX_VECTOR_LENGTH = 1 << 20;

  @Option(
      names = "--in",
      paramLabel = "EP",
      description = "The sender of soft bits. Default: ${DEFAULT-VALUE}.")
  public String address = "tcp://127.0.0.1:5555";

  @Option(
      names = "--in-bind",
      description = "Listen on --in, for a sender that connects. Default: connect to it.")
  boolean bind;

  @Option(
      names = "--sender",
      paramLabel = "TYPE",
      description = "The sender's socket: pub, push or rep. Default: auto, which detects it.")
  Sender sender = Sender.AUTO;

  @Option(
      names = "--in-form",
      paramLabel = "FORM",
      description =
          "What its messages hold: stream, tagged (Pass Tags is on), pdu or llr (LlrBatch)."
              + " Default: auto, which detects it.")
  Form form = Form.AUTO;

  @Option(
      names = "--key",
      paramLabel = "KEY",
      description = "Take only messages with this key. Default: the first key that is seen.")
  @Nullable String key;

  @Option(
      names = "--vlen",
      paramLabel = "VALUES",
      description =
          "The vector length of a sink with Pass Tags. Default: detected; with --shared, a frame.")
  @Nullable Integer vectorLength;

  @Option(
      names = "--shared",
      description =
          "Other receivers pull from the same PUSH sender, so each message must hold whole"
              + " frames. Default: off.")
  boolean shared;

  @Option(
      names = "--in-plain",
      description = "Leave the input unencrypted, whatever the --curve flags say. Default: off.")
  boolean plain;

  /**
   * Binds or connects.
   *
   * @param format the sample type of a stream; any but f32 is also that of a PDU's bytes
   */
  public SocketSource open(Sockets sockets, Framer framer, SampleType format) {
    return new SocketSource(plain ? sockets.unencrypted() : sockets, settings(format), framer);
  }

  /** Refuses now what {@link #open} would refuse later. */
  public void check(SampleType format) throws IOException {
    Endpoint endpoint = settings(format).endpoint();
    if (bind) {
      SocketSource.checkFree(endpoint);
    }
  }

  private InputSettings settings(SampleType format) {
    if (vectorLength != null && (vectorLength < 1 || vectorLength > MAX_VECTOR_LENGTH)) {
      throw new BadInputException(
          "--vlen " + vectorLength + " is out of range; use 1 to " + MAX_VECTOR_LENGTH);
    }
    if (shared && sender == Sender.PUB) {
      throw new BadInputException(
          "--shared needs a PUSH sender, since PUB gives every receiver everything; drop one of"
              + " --shared and --sender pub");
    }
    return new InputSettings(
        Endpoint.parse(address),
        bind,
        shared && sender == Sender.AUTO ? Sender.PUSH : sender,
        form,
        format == SampleType.F32 ? null : format,
        key == null || key.isEmpty() ? null : key,
        vectorLength == null ? 0 : vectorLength,
        shared);
  }
}
