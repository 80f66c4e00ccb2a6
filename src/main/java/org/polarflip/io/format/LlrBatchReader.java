package org.polarflip.io.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pdu;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.proto.v1.LlrBatch;
import org.polarflip.proto.v1.LlrFrame;

/**
 * The frames of one {@code LlrBatch} message.
 *
 * <p>The message is cut up by hand because {@code LlrBatch.parseFrom} has no limits: 16 MiB of
 * empty frames or of metadata would become millions of objects, and fill the heap. So this class
 * counts the frames, gathers the soft bits, and gives the generated class a frame's other fields
 * only once their size is known to be within the limit.
 */
public final class LlrBatchReader {
  /** The most frames in one message. */
  public static final int MAX_FRAMES = 1 << 16;

  /** The most bytes of a message's frames that are not soft bits. */
  private static final int MAX_OTHER_BYTES = 1 << 20;

  // A tag on the wire is the field's number, followed by three bits of wire type.
  private static final int FRAME_TAG =
      LlrBatch.FRAMES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int PACKED_VALUES_TAG =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SINGLE_VALUE_TAG =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED32;

  /** A frame whose soft bits lie side by side, as floats from a byte offset in the message. */
  private record CheckedFrame(LlrFrame otherFields, int valuesAt, int valueCount) {}

  private final byte[] message;
  private final int size;
  private final CodedInputStream in;
  private final List<CheckedFrame> frames = new ArrayList<>();
  private int otherBytes;

  /**
   * Checks the whole message, so that a batch gives all its frames or none. The message fills the
   * start of the array, which the reader may change and needs until {@link #forEach} returns.
   */
  public LlrBatchReader(byte[] message, int size) throws MalformedException {
    this.message = message;
    this.size = size;
    in = CodedInputStream.newInstance(message, 0, size);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (tag != FRAME_TAG) {
          skip(tag);
        } else if (frames.size() == MAX_FRAMES) {
          throw new MalformedException("an LlrBatch has more than " + MAX_FRAMES + " frames");
        } else {
          int outerLimit = in.pushLimit(readLength());
          frames.add(checkFrame());
          in.popLimit(outerLimit);
        }
      }
    } catch (IOException e) {
      throw new MalformedException("not an LlrBatch: " + e.getMessage());
    }
  }

  public boolean isEmpty() {
    return frames.isEmpty();
  }

  /** Puts each frame into the scratch frame, which is valid only until the consumer returns. */
  public void forEach(FrameScratch scratch, Consumer<SoftFrame> consumer) {
    for (CheckedFrame checked : frames) {
      LlrFrame fields = checked.otherFields();
      SoftFrame frame = scratch.blank(checked.valueCount());
      SampleType.F32.read(message, checked.valuesAt(), frame.values(), 0, frame.length());
      // The frame's own id, time and link come last, so that they win over those in its metadata.
      Metadata.attach(frame, ProtobufValues.fromProto(fields.getMetadataMap()));
      if (fields.hasId()) {
        frame.id(fields.getId());
      }
      if (fields.hasTimeNanos()) {
        frame.timeNanos(fields.getTimeNanos());
      }
      consumer.accept(fields.getLink().isEmpty() ? frame : frame.link(fields.getLink()));
    }
    scratch.clear();
  }

  private CheckedFrame checkFrame() throws IOException, MalformedException {
    ByteArrayOutputStream otherFields = new ByteArrayOutputStream();
    int valuesAt = 0;
    int valueBytes = 0;
    while (!in.isAtEnd()) {
      int fieldAt = in.getTotalBytesRead();
      int tag = in.readTag();
      if (tag == PACKED_VALUES_TAG || tag == SINGLE_VALUE_TAG) {
        int bytes = skipValues(tag, Pdu.MAX_VALUES - valueBytes / Float.BYTES);
        int at = in.getTotalBytesRead() - bytes;
        if (valueBytes == 0) {
          valuesAt = at;
        } else {
          // Protobuf lets a sender split the values. Join them, over bytes that are already read.
          System.arraycopy(message, at, message, valuesAt + valueBytes, bytes);
        }
        valueBytes += bytes;
      } else {
        skip(tag);
        int bytes = in.getTotalBytesRead() - fieldAt;
        otherBytes += bytes;
        if (otherBytes > MAX_OTHER_BYTES) {
          throw new MalformedException("an LlrBatch has more than 1 MiB of metadata");
        }
        otherFields.write(message, fieldAt, bytes);
      }
    }
    CodedInputStream fields = CodedInputStream.newInstance(otherFields.toByteArray());
    // A nested map costs three levels, and the frame must still be readable when it goes out.
    fields.setRecursionLimit(3 * Pmt.MAX_DEPTH);
    return new CheckedFrame(LlrFrame.parseFrom(fields), valuesAt, valueBytes / Float.BYTES);
  }

  /** Moves past a field of soft bits, and returns the bytes of its values. */
  private int skipValues(int tag, int maxValues) throws IOException, MalformedException {
    int bytes = tag == SINGLE_VALUE_TAG ? Float.BYTES : readLength();
    in.skipRawBytes(bytes);
    if (bytes % Float.BYTES != 0 || bytes / Float.BYTES > maxValues) {
      throw new MalformedException(
          "soft_bits of %d bytes is not a whole number of floats up to %d"
              .formatted(bytes, Pdu.MAX_VALUES));
    }
    return bytes;
  }

  private int readLength() throws IOException, MalformedException {
    int length = in.readRawVarint32();
    if (length < 0 || length > size - in.getTotalBytesRead()) {
      throw new MalformedException("not an LlrBatch: a field is longer than the message");
    }
    return length;
  }

  private void skip(int tag) throws IOException, MalformedException {
    if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_END_GROUP || !in.skipField(tag)) {
      throw new MalformedException("not an LlrBatch: a group ends that never began");
    }
  }
}
