package org.polarflip.zmq;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.gnuradio.MalformedException;
import org.polarflip.gnuradio.Pdu;
import org.polarflip.gnuradio.Pmt;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;

/**
 * Reads and writes {@code LlrBatch}. The generated classes take floats one at a time and know no
 * limits, so they get every field but the soft bits, which are converted in bulk.
 */
final class LlrBatches {
  static final String TOPIC = "polarflip.llr";
  static final int MAX_FRAMES = 1 << 16;

  /** Of all that is not soft bits, in one message. As objects it takes many times as much. */
  static final int MAX_OTHER_BYTES = 1 << 20;

  private static final byte[] TOPIC_BYTES = TOPIC.getBytes(StandardCharsets.US_ASCII);
  private static final int FRAME =
      LlrBatch.FRAMES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int PACKED_BITS =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SINGLE_BIT =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED32;
  private static final float[] NO_VALUES = {};

  private final byte[] message;
  private final CodedInputStream in;
  private final ByteArrayOutputStream otherFields = new ByteArrayOutputStream();
  private int otherBytes;
  private float[] values = NO_VALUES;
  private int count;

  private LlrBatches(byte[] message) {
    this.message = message;
    this.in = CodedInputStream.newInstance(message);
  }

  static boolean isTopic(byte[] part) {
    return Arrays.equals(part, TOPIC_BYTES);
  }

  static byte[] topic() {
    return TOPIC_BYTES.clone();
  }

  /** All frames of a batch, or none. */
  static List<SoftFrame> read(byte[] message) throws MalformedException {
    try {
      return new LlrBatches(message).readBatch();
    } catch (IOException e) {
      throw new MalformedException("not an LlrBatch: " + e.getMessage());
    }
  }

  private List<SoftFrame> readBatch() throws IOException, MalformedException {
    List<SoftFrame> frames = new ArrayList<>();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag != FRAME) {
        skip(tag);
        continue;
      }
      if (frames.size() == MAX_FRAMES) {
        throw new MalformedException("an LlrBatch has more than " + MAX_FRAMES + " frames");
      }
      int outer = in.pushLimit(readLength());
      frames.add(readFrame());
      in.popLimit(outer);
    }
    return frames;
  }

  private SoftFrame readFrame() throws IOException, MalformedException {
    values = NO_VALUES;
    count = 0;
    otherFields.reset();
    int start = in.getTotalBytesRead();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == PACKED_BITS || tag == SINGLE_BIT) {
        readValues(tag == PACKED_BITS ? readLength() : Float.BYTES);
      } else {
        skip(tag);
        otherBytes += in.getTotalBytesRead() - start;
        if (otherBytes > MAX_OTHER_BYTES) {
          throw new MalformedException("an LlrBatch has more than 1 MiB of metadata");
        }
        otherFields.write(message, start, in.getTotalBytesRead() - start);
      }
      start = in.getTotalBytesRead();
    }
    SoftFrame frame = new SoftFrame(values, 0, count);
    return otherFields.size() == 0 ? frame : describe(frame, otherFields.toByteArray());
  }

  private void readValues(int bytes) throws IOException, MalformedException {
    int at = in.getTotalBytesRead();
    in.skipRawBytes(bytes);
    int more = bytes / Float.BYTES;
    if (bytes % Float.BYTES != 0 || more > Pdu.MAX_VALUES - count) {
      throw new MalformedException(
          "soft_bits of %d bytes is not a whole number of floats up to %d"
              .formatted(bytes, Pdu.MAX_VALUES));
    }
    if (count + more > values.length) {
      values = Arrays.copyOf(values, 2 * count + more);
    }
    SampleType.F32.read(message, at, values, count, more);
    count += more;
  }

  private static SoftFrame describe(SoftFrame frame, byte[] fields) throws IOException {
    CodedInputStream input = CodedInputStream.newInstance(fields);
    // A nested map costs three levels, and the frame must still be readable when it goes out.
    input.setRecursionLimit(3 * Pmt.MAX_DEPTH);
    LlrFrame head = LlrFrame.parseFrom(input);
    if (head.getMetadataCount() > 0) {
      Metadata.attach(frame, Values.fromProto(head.getMetadataMap()));
    }
    if (head.hasId()) {
      frame.id(head.getId());
    }
    if (head.hasTimeNanos()) {
      frame.timeNanos(head.getTimeNanos());
    }
    return head.getLink().isEmpty() ? frame : frame.link(head.getLink());
  }

  private int readLength() throws IOException, MalformedException {
    int length = in.readRawVarint32();
    if (length < 0 || length > message.length - in.getTotalBytesRead()) {
      throw new MalformedException("not an LlrBatch: a field is longer than the message");
    }
    return length;
  }

  private void skip(int tag) throws IOException, MalformedException {
    if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_END_GROUP || !in.skipField(tag)) {
      throw new MalformedException("not an LlrBatch: a group ends that never began");
    }
  }

  static byte[] write(List<SoftFrame> frames) {
    List<LlrFrame> heads = frames.stream().map(LlrBatches::head).toList();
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
      head.putAllMetadata(Values.toProto(frame.metadata()));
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
