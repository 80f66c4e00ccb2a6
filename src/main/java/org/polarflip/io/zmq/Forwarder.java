package org.polarflip.io.zmq;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.zmq.config.Endpoint;
import org.polarflip.receiver.FrameSource;

/** Sends a source's frames to a running receiver, with their ids and metadata. */
public final class Forwarder implements FrameIntake {
  private final List<SoftFrame> frames = new ArrayList<>();
  private final Consumer<String> log;

  private Forwarder(Consumer<String> log) {
    this.log = log;
  }

  public static void send(
      FrameSource source, Sockets sockets, Endpoint endpoint, Consumer<String> log)
      throws IOException {
    Forwarder forwarder = new Forwarder(log);
    long sent = 0;
    try (SoftBitSender sender =
        SoftBitSender.open(
            sockets,
            endpoint,
            SoftBitSender.Pattern.PUB,
            true,
            SoftBitSender.Form.LLR,
            SampleType.F32)) {
      log.accept("waiting for a receiver");
      for (boolean more = true; more && sender.awaitReceiver(Duration.ofDays(365)); ) {
        more = source.poll(forwarder);
        sender.send(forwarder.frames);
        sent += forwarder.frames.size();
        forwarder.frames.clear();
      }
    }
    log.accept("sent " + sent + " frames");
  }

  @Override
  public void frame(SoftFrame frame) {
    frames.add(frame);
  }

  @Override
  public void malformed(String kind, String reason) {
    log.accept(reason);
  }

  @Override
  public void notice(String kind, String text) {
    log.accept(text);
  }
}
