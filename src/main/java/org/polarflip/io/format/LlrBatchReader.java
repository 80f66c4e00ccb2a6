package org.polarflip.io.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.format.pmt.MalformedException;
import org.polarflip.io.format.pmt.Pdu;
import org.polarflip.io.format.pmt.Pmt;
import org.polarflip.proto.v1.LlrFrame;

/**
 * Reads {@code LlrBatch} within limits, and leaves only metadata to the generated classes. A batch
 * gives all its frames or none, so it is walked twice: to check it, and to lend them one by one.
 */
public final class LlrBatchReader {
  public static final int MAX_FRAMES = 1 << 16;

  /** Of all that is not soft bits, in one message. As objects it takes many times as much. */
  static final int MAX_OTHER_BYTES = 1 << 20;

  private static final int SINGLE_BIT =
      LlrFrame.SOFT_BITS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED32;
  private static final int ID = LlrFrame.ID_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_VARINT;
  private static final int TIME =
      LlrFrame.TIME_NANOS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_VARINT;
  private static final int LINK =
      LlrFrame.LINK_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final byte[] NO_BYTES = {};

  private final FrameScratch scratch = new FrameScratch();
  private final ByteArrayOutputStream otherFields = new ByteArrayOutputStream();

  // What the check has found of each frame.
  private final List<Map<String, Object>> metadata = new ArrayList<>();
  private int[] lengths = new int[16];

  /** The message as floats, from each of its first four bytes on; made when they are needed. */
  private final @Nullable FloatBuffer[] views = new FloatBuffer[Float.BYTES];

  private byte[] message = NO_BYTES;
  private int size;
  private int otherBytes;
  private String lastLink = "";
  private byte[] lastLinkBytes = NO_BYTES;

  /** Checks a message at the start of an array, and returns how many frames it has. */
  public int check(byte[] message, int size) throws MalformedException {
    this.message = message;
    this.size = size;
    otherBytes = 0;
    metadata.clear();
    try {
      walk(null);
    } catch (MalformedException e) {
      forget();
      throw e;
    }
    return metadata.size();
  }

  /** Lends the frames of the message that has just passed the check. */
  public void forEach(Consumer<SoftFrame> borrower) throws MalformedException {
    try {
      walk(borrower);
    } finally {
      forget();
    }
  }

  private void forget() {
    message = NO_BYTES;
    Arrays.fill(views, null);
    metadata.clear();
    scratch.clear();
  }

  private void walk(@Nullable Consumer<SoftFrame> borrower) throws MalformedException {
    CodedInputStream in = CodedInputStream.newInstance(message, 0, size);
    try {
      int index = 0;
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (tag != LlrBatchWriter.FRAME) {
          skip(in, tag);
          continue;
        }
        if (index == MAX_FRAMES) {
          throw new MalformedException("an LlrBatch has more than " + MAX_FRAMES + " frames");
        }
        int outer = in.pushLimit(readLength(in));
        if (borrower == null) {
          checkFrame(in, index++);
        } else {
          borrower.accept(readFrame(in, index++));
        }
        in.popLimit(outer);
      }
    } catch (IOException e) {
      throw new MalformedException("not an LlrBatch: " + e.getMessage());
    }
  }

  private void checkFrame(CodedInputStream in, int index) throws IOException, MalformedException {
    int count = 0;
    otherFields.reset();
    int start = in.getTotalBytesRead();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == LlrBatchWriter.PACKED_BITS || tag == SINGLE_BIT) {
        count += skipValues(in, tag, Pdu.MAX_VALUES - count);
      } else {
        checkOtherField(in, tag, start);
      }
      start = in.getTotalBytesRead();
    }
    lengths = index < lengths.length ? lengths : Arrays.copyOf(lengths, 2 * index);
    lengths[index] = count;
    metadata.add(otherFields.size() == 0 ? Map.of() : metadataIn(otherFields.toByteArray()));
  }

  private void checkOtherField(CodedInputStream in, int tag, int start)
      throws IOException, MalformedException {
    int body = in.getTotalBytesRead();
    skip(in, tag);
    int bytes = in.getTotalBytesRead() - start;
    otherBytes += bytes;
    if (otherBytes > MAX_OTHER_BYTES) {
      throw new MalformedException("an LlrBatch has more than 1 MiB of metadata");
    }
    // The generated class refuses a link that is not UTF-8.
    boolean harmless = tag == ID || tag == TIME || (tag == LINK && isAscii(body, start + bytes));
    if (!harmless) {
      otherFields.write(message, start, bytes);
    }
  }

  private boolean isAscii(int from, int to) {
    int seen = 0;
    for (int i = from; i < to; i++) {
      seen |= message[i];
    }
    return seen >= 0;
  }

  private static Map<String, Object> metadataIn(byte[] fields) throws IOException {
    CodedInputStream input = CodedInputStream.newInstance(fields);
    // A nested map costs three levels, and the frame must still be readable when it goes out.
    input.setRecursionLimit(3 * Pmt.MAX_DEPTH);
    return ProtobufValues.fromProto(LlrFrame.parseFrom(input).getMetadataMap());
  }

  /** The frame's own id, time and link win over those in its metadata. */
  private SoftFrame readFrame(CodedInputStream in, int index)
      throws IOException, MalformedException {
    SoftFrame frame = Metadata.attach(scratch.blank(lengths[index]), metadata.get(index));
    String link = "";
    int count = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case LlrBatchWriter.PACKED_BITS, SINGLE_BIT -> {
          int more = skipValues(in, tag, frame.length() - count);
          int at = in.getTotalBytesRead() - more * Float.BYTES;
          floatsAt(at).get(at / Float.BYTES, frame.values(), count, more);
          count += more;
        }
        case ID -> frame.id(in.readUInt64());
        case TIME -> frame.timeNanos(in.readInt64());
        case LINK -> link = readLink(in);
        default -> skip(in, tag);
      }
    }
    return link.isEmpty() ? frame : frame.link(link);
  }

  private FloatBuffer floatsAt(int at) {
    int first = at % Float.BYTES;
    FloatBuffer view = views[first];
    if (view == null) {
      view =
          ByteBuffer.wrap(message, first, size - first)
              .order(ByteOrder.LITTLE_ENDIAN)
              .asFloatBuffer();
      views[first] = view;
    }
    return view;
  }

  private String readLink(CodedInputStream in) throws IOException, MalformedException {
    int length = readLength(in);
    int at = in.getTotalBytesRead();
    in.skipRawBytes(length);
    if (!Arrays.equals(message, at, at + length, lastLinkBytes, 0, lastLinkBytes.length)) {
      lastLinkBytes = Arrays.copyOfRange(message, at, at + length);
      lastLink = new String(lastLinkBytes, StandardCharsets.UTF_8);
    }
    return lastLink;
  }

  /** Returns how many there were. */
  private int skipValues(CodedInputStream in, int tag, int most)
      throws IOException, MalformedException {
    int bytes = tag == SINGLE_BIT ? Float.BYTES : readLength(in);
    in.skipRawBytes(bytes);
    if (bytes % Float.BYTES != 0 || bytes / Float.BYTES > most) {
      throw new MalformedException(
          "soft_bits of %d bytes is not a whole number of floats up to %d"
              .formatted(bytes, Pdu.MAX_VALUES));
    }
    return bytes / Float.BYTES;
  }

  private int readLength(CodedInputStream in) throws IOException, MalformedException {
    int length = in.readRawVarint32();
    if (length < 0 || length > size - in.getTotalBytesRead()) {
      throw new MalformedException("not an LlrBatch: a field is longer than the message");
    }
    return length;
  }

  private static void skip(CodedInputStream in, int tag) throws IOException, MalformedException {
    if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_END_GROUP || !in.skipField(tag)) {
      throw new MalformedException("not an LlrBatch: a group ends that never began");
    }
  }
}
