package org.polarflip.zmq;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Map;
import org.polarflip.OutputBytes;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.frame.Unsigned;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.FrameStats;
import org.polarflip.proto.v1.Value;
import org.polarflip.receiver.FrameResult;

/**
 * Writes a result as a {@code Frame}, in the very bytes that the generated classes would: fields by
 * rising number, and none that has its default. Only metadata other than single numbers and text is
 * left to them.
 */
final class FrameWriter {
  private static final int ENTRY_KEY = 1;
  private static final int ENTRY_VALUE = 2;

  private FrameWriter() {}

  /** A FrameBatch of this frame alone. Such batches, put end to end, are one batch. */
  static void batchOf(FrameResult result, OutputBytes out) throws IOException {
    tag(out, FrameBatch.FRAMES_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    delimited(result, 0, out);
  }

  /** The frame after its length. */
  static void delimited(FrameResult result, int fileVersion, OutputBytes out) throws IOException {
    int start = out.beginDelimited();
    unlessZero(out, Frame.SEQUENCE_FIELD_NUMBER, result.sequence());
    unlessZero(out, Frame.STATUS_FIELD_NUMBER, status(result.status()).getNumber());
    byte[] payload = result.payload();
    if (payload.length > 0) {
      tag(out, Frame.PAYLOAD_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      out.varint(payload.length).write(payload);
    }
    unlessZero(out, Frame.PAYLOAD_BITS_FIELD_NUMBER, result.payloadBits());
    stats(result, out);
    map(out, Frame.METADATA_FIELD_NUMBER, result.metadata());
    if (result.hasId()) {
      number(out, Frame.ID_FIELD_NUMBER, result.idOrZero());
    }
    if (result.hasTime()) {
      number(out, Frame.TIME_NANOS_FIELD_NUMBER, result.timeNanosOrZero());
    }
    if (!result.link().isEmpty()) {
      text(out, Frame.LINK_FIELD_NUMBER, result.link());
    }
    map(out, Frame.DETAILS_FIELD_NUMBER, result.details());
    unlessZero(out, Frame.FILE_VERSION_FIELD_NUMBER, fileVersion);
    out.endDelimited(start);
  }

  private static void stats(FrameResult result, OutputBytes out) {
    int start = begin(out, Frame.STATS_FIELD_NUMBER);
    unlessZero(out, FrameStats.EXTRA_ATTEMPTS_FIELD_NUMBER, result.extraAttempts());
    if (result.flipCount() > 0) {
      int flips = begin(out, FrameStats.FLIPS_FIELD_NUMBER);
      for (int i = 0; i < result.flipCount(); i++) {
        out.varint(result.flip(i));
      }
      out.endDelimited(flips);
    }
    unlessZero(out, FrameStats.LATENCY_NANOS_FIELD_NUMBER, result.latencyNanos());
    unlessZero(out, FrameStats.QUEUE_NANOS_FIELD_NUMBER, result.queueNanos());
    unlessZero(out, FrameStats.DECODE_NANOS_FIELD_NUMBER, result.decodeNanos());
    if (!Double.isNaN(result.snrDb())) {
      tag(out, FrameStats.SNR_DB_FIELD_NUMBER, WireFormat.WIRETYPE_FIXED32);
      out.bigEndianInt(Integer.reverseBytes(Float.floatToRawIntBits((float) result.snrDb())));
    }
    unlessZero(out, FrameStats.CORRECTED_BITS_FIELD_NUMBER, result.correctedBits());
    unlessZero(out, FrameStats.INVERTED_FIELD_NUMBER, result.inverted() ? 1 : 0);
    if (result.streamOffset() >= 0) {
      number(out, FrameStats.STREAM_OFFSET_FIELD_NUMBER, result.streamOffset());
    }
    unlessZero(
        out,
        FrameStats.ROTATION_DEGREES_FIELD_NUMBER,
        Integer.toUnsignedLong(result.rotationDegrees()));
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      text(out, FrameStats.RESCUED_BY_FIELD_NUMBER, result.rescuedBy().label());
    }
    out.endDelimited(start);
  }

  private static void map(OutputBytes out, int field, Map<String, Object> map) throws IOException {
    if (map.isEmpty()) {
      return; // Even an empty map's iterator is an object.
    }
    for (Map.Entry<String, Object> entry : map.entrySet()) {
      int start = begin(out, field);
      text(out, ENTRY_KEY, entry.getKey());
      int value = begin(out, ENTRY_VALUE);
      value(out, entry.getValue());
      out.endDelimited(value);
      out.endDelimited(start);
    }
  }

  private static void value(OutputBytes out, Object item) throws IOException {
    if (item instanceof Long signed) {
      number(out, Value.INT_VALUE_FIELD_NUMBER, CodedOutputStream.encodeZigZag64(signed));
    } else if (item instanceof Unsigned unsigned) {
      number(out, Value.UINT_VALUE_FIELD_NUMBER, unsigned.bits());
    } else if (item instanceof Boolean flag) {
      number(out, Value.BOOL_VALUE_FIELD_NUMBER, flag ? 1 : 0);
    } else if (item instanceof String text) {
      text(out, Value.STRING_VALUE_FIELD_NUMBER, text);
    } else if (item instanceof Double real) {
      tag(out, Value.DOUBLE_VALUE_FIELD_NUMBER, WireFormat.WIRETYPE_FIXED64);
      out.bigEndianLong(Long.reverseBytes(Double.doubleToRawLongBits(real)));
    } else {
      Value value = Values.toValue(item);
      out.reserve(value.getSerializedSize());
      value.writeTo(out);
    }
  }

  private static void unlessZero(OutputBytes out, int field, long value) {
    if (value != 0) {
      number(out, field, value);
    }
  }

  private static void number(OutputBytes out, int field, long value) {
    tag(out, field, WireFormat.WIRETYPE_VARINT);
    out.varint(value);
  }

  private static void text(OutputBytes out, int field, String text) {
    int start = begin(out, field);
    out.text(text).endDelimited(start);
  }

  private static int begin(OutputBytes out, int field) {
    tag(out, field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    return out.beginDelimited();
  }

  private static void tag(OutputBytes out, int field, int wireType) {
    out.varint(field << 3 | wireType);
  }

  private static org.polarflip.proto.v1.Status status(Status status) {
    return switch (status) {
      case OK -> org.polarflip.proto.v1.Status.STATUS_OK;
      case CRC_FAILED -> org.polarflip.proto.v1.Status.STATUS_CRC_FAILED;
      case DEADLINE -> org.polarflip.proto.v1.Status.STATUS_DEADLINE;
      case DROPPED -> org.polarflip.proto.v1.Status.STATUS_DROPPED;
      case NO_SIGNAL -> org.polarflip.proto.v1.Status.STATUS_NO_SIGNAL;
      case REJECTED -> org.polarflip.proto.v1.Status.STATUS_REJECTED;
    };
  }
}
