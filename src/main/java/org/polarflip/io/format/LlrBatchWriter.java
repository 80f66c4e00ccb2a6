package org.polarflip.io.format;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.SoftFrame;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;

/** Writes frames of soft bits as an {@code LlrBatch}, which {@link LlrBatchReader} reads. */
public final class LlrBatchWriter {
  private static final byte[] TOPIC = "polarflip.llr".getBytes(StandardCharsets.US_ASCII);

  private LlrBatchWriter() {}

  /** The message part that comes before a batch, and by which a receiver recognises it. */
  public static byte[] topic() {
    return TOPIC.clone();
  }

  public static boolean isTopic(byte[] part) {
    return Arrays.equals(part, TOPIC);
  }

  public static byte[] write(List<SoftFrame> frames) {
    LlrBatch.Builder batch = LlrBatch.newBuilder();
    frames.forEach(frame -> batch.addFrames(toProto(frame)));
    return batch.build().toByteArray();
  }

  private static LlrFrame toProto(SoftFrame frame) {
    LlrFrame.Builder proto =
        LlrFrame.newBuilder()
            .setLink(frame.link())
            .putAllMetadata(ProtobufValues.toProto(frame.metadata()));
    frame.id().ifPresent(proto::setId);
    frame.timeNanos().ifPresent(proto::setTimeNanos);
    for (int i = 0; i < frame.length(); i++) {
      proto.addSoftBits(frame.values()[frame.offset() + i]);
    }
    return proto.build();
  }
}
