package org.polarflip.io.format;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;

/**
 * Writes {@code LlrBatch}, which {@link LlrBatchReader} reads. The generated classes take floats
 * one at a time, so they get every field but the soft bits, which are converted in bulk.
 */
public final class LlrBatchWriter {
  static final String TOPIC = "polarflip.llr";

  private static final byte[] TOPIC_BYTES = TOPIC.getBytes(StandardCharsets.US_ASCII);
  static final int FRAME = LlrBatch.FRAMES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  static final int PACKED_BITS =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private LlrBatchWriter() {}

  public static boolean isTopic(byte[] part) {
    return Arrays.equals(part, TOPIC_BYTES);
  }

  public static byte[] topic() {
    return TOPIC_BYTES.clone();
  }

  public static byte[] write(List<SoftFrame> frames) {
    List<LlrFrame> heads = frames.stream().map(LlrBatchWriter::head).toList();
    int size = 0;
    for (int i = 0; i < frames.size(); i++) {
      size += delimitedSize(frameSize(heads.get(i), frames.get(i)));
    }
    byte[] message = new byte[size];
    try {
      int at = 0;
      for (int i = 0; i < frames.size(); i++) {
        SoftFrame frame = frames.get(i);
        CodedOutputStream out = CodedOutputStream.newInstance(message, at, size - at);
        out.writeUInt32NoTag(FRAME);
        out.writeUInt32NoTag(frameSize(heads.get(i), frame));
        heads.get(i).writeTo(out);
        out.writeUInt32NoTag(PACKED_BITS);
        out.writeUInt32NoTag(frame.length() * Float.BYTES);
        at += out.getTotalBytesWritten();
        SampleType.F32.write(frame.values(), frame.offset(), frame.length(), message, at);
        at += frame.length() * Float.BYTES;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return message;
  }

  private static LlrFrame head(SoftFrame frame) {
    LlrFrame.Builder head = LlrFrame.newBuilder().setLink(frame.link());
    frame.id().ifPresent(head::setId);
    frame.timeNanos().ifPresent(head::setTimeNanos);
    if (!frame.metadata().isEmpty()) {
      head.putAllMetadata(ProtobufValues.toProto(frame.metadata()));
    }
    return head.build();
  }

  private static int frameSize(LlrFrame head, SoftFrame frame) {
    return head.getSerializedSize() + delimitedSize(frame.length() * Float.BYTES);
  }

  private static int delimitedSize(int bytes) {
    return 1 + CodedOutputStream.computeUInt32SizeNoTag(bytes) + bytes;
  }
}
