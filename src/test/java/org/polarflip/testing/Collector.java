package org.polarflip.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.frame.FrameIntake;
import org.polarflip.frame.SoftFrame;

/** Keeps all that a source hands over. */
public final class Collector implements FrameIntake {
  public final List<SoftFrame> frames = new ArrayList<>();
  public final List<String> malformed = new ArrayList<>();
  public final List<Long> gaps = new ArrayList<>();
  public final Map<String, String> notices = new LinkedHashMap<>();
  public final List<Boolean> connections = new ArrayList<>();
  public long syncMissed;

  @Override
  public void frame(SoftFrame frame) {
    frames.add(frame);
  }

  @Override
  public void malformed(String kind, String reason) {
    malformed.add(reason);
  }

  @Override
  public void gap(long lostValues) {
    gaps.add(lostValues);
  }

  @Override
  public void syncMissed(long frames) {
    syncMissed += frames;
  }

  @Override
  public void notice(String kind, String text) {
    notices.putIfAbsent(kind, text);
  }

  @Override
  public void connected(boolean connected) {
    connections.add(connected);
  }

  public static float[] values(SoftFrame frame) {
    return Arrays.copyOfRange(frame.values(), frame.offset(), frame.offset() + frame.length());
  }

  public List<Long> offsets() {
    return frames.stream().map(SoftFrame::streamOffset).toList();
  }

  /** Everything about each frame, in a form that can be compared. */
  public List<String> fingerprints() {
    return frames.stream()
        .map(
            frame ->
                "%d %d %x %s"
                    .formatted(
                        frame.streamOffset(),
                        frame.rotationDegrees(),
                        Arrays.hashCode(values(frame)),
                        frame.metadata()))
        .toList();
  }

  /** The payloads of the frames that decode, in hex. */
  public List<String> payloads(Decoder decoder) {
    List<String> payloads = new ArrayList<>();
    for (SoftFrame frame : frames) {
      Job job = decoder.decode(values(frame));
      if (job.status() == Status.OK) {
        payloads.add(HexFormat.of().formatHex(job.payload()));
      }
    }
    return payloads;
  }
}
