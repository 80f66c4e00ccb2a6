package org.polarflip.tool.transmit;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.frame.SoftFrame;
import org.polarflip.util.Pacer;

/** Sends payloads as numbered frames, at a pace and in batches. */
public final class Transmitter {
  /** About this many values are written at a time, a round figure. */
  private static final int BATCH_VALUES = 1 << 16;

  /** Takes frames. */
  public interface FrameWriter {
    void write(List<SoftFrame> frames) throws IOException;
  }

  private final Modulator modulator;
  private final String link;
  private final FrameWriter out;
  private final @Nullable OutputStream sent;
  private final List<SoftFrame> batch = new ArrayList<>();
  private final StringBuilder batchPayloads = new StringBuilder();

  /** Frames carry the link's name; their payloads also go to {@code sent}, in hex. */
  public Transmitter(
      Modulator modulator, String link, FrameWriter out, @Nullable OutputStream sent) {
    this.modulator = modulator;
    this.link = link;
    this.out = out;
    this.sent = sent;
  }

  /** Sends up to {@code count} frames, and returns how many it did. */
  public long send(Payloads payloads, long count, double perSecond) throws IOException {
    Pacer pacer = new Pacer();
    // If the next payload may be long in coming, a frame must not wait for it in a batch.
    int batchFrames = payloads.mayWait() ? 1 : BATCH_VALUES / modulator.length();
    long id = 0;
    try {
      for (byte[] payload; id < count && (payload = payloads.next()) != null; id++) {
        SoftFrame frame = new SoftFrame(modulator.modulate(payload)).id(id).link(link);
        while (!pacer.due(id / perSecond)) {
          flush();
          pacer.sleepTowards(id / perSecond);
        }
        batch.add(frame.timeNanos(ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now())));
        if (sent != null) {
          batchPayloads.append(HexFormat.of().formatHex(payload)).append('\n');
        }
        if (batch.size() >= batchFrames) {
          flush();
        }
      }
    } catch (BadInputException e) {
      flush();
      throw e;
    }
    flush();
    if (id == 0) {
      // The files of a run that sent nothing must not hold an earlier run's frames.
      write();
    }
    return id;
  }

  private void flush() throws IOException {
    if (!batch.isEmpty()) {
      write();
    }
  }

  private void write() throws IOException {
    if (sent != null) {
      sent.write(batchPayloads.toString().getBytes(StandardCharsets.US_ASCII));
    }
    out.write(batch);
    batch.clear();
    batchPayloads.setLength(0);
  }
}
