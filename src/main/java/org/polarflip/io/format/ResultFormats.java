package org.polarflip.io.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.polarflip.decode.RescuedBy;
import org.polarflip.receiver.FrameResult;
import org.polarflip.util.Terminal;

/** Results as JSON lines, as lines for people, and as bare payloads. */
public final class ResultFormats {
  private static final int JSON_VERSION = 1;
  private static final HexFormat HEX = HexFormat.of();

  // The keys that nearly every line has are encoded once, and not for each line.
  private static final SerializedString SEQUENCE = new SerializedString("sequence");
  private static final SerializedString STATUS = new SerializedString("status");
  private static final SerializedString PAYLOAD = new SerializedString("payload");
  private static final SerializedString EXTRA_ATTEMPTS = new SerializedString("extra_attempts");
  private static final SerializedString FLIPS = new SerializedString("flips");
  private static final SerializedString PAYLOAD_BITS = new SerializedString("payload_bits");
  private static final SerializedString SNR_DB = new SerializedString("snr_db");
  private static final SerializedString CORRECTED_BITS = new SerializedString("corrected_bits");
  private static final SerializedString INVERTED = new SerializedString("inverted");
  private static final SerializedString STREAM_OFFSET = new SerializedString("stream_offset");
  private static final SerializedString VERSION = new SerializedString("version");

  private ResultFormats() {}

  /** One object a line. Without the times, the same input always gives the same bytes. */
  public static ResultFormat jsonLines(boolean withTimes) {
    return results -> {
      ByteArrayBuilder bytes = new ByteArrayBuilder();
      try (JsonGenerator json = JsonValues.JSON.createGenerator(bytes)) {
        json.setRootValueSeparator(null);
        for (FrameResult result : results) {
          json.writeStartObject();
          writeOutcome(result, json);
          writeOrigin(result, json);
          if (withTimes) {
            json.writeNumberField("latency_nanos", result.latencyNanos());
          }
          json.writeFieldName(VERSION);
          json.writeNumber(JSON_VERSION);
          json.writeEndObject();
          json.writeRaw('\n');
        }
      }
      return bytes.toByteArray();
    };
  }

  private static void writeOutcome(FrameResult result, JsonGenerator json) throws IOException {
    json.writeFieldName(SEQUENCE);
    json.writeNumber(result.sequence());
    json.writeFieldName(STATUS);
    json.writeString(result.status().label());
    json.writeFieldName(PAYLOAD);
    byte[] hex = hexDigits(result.payload());
    json.writeRawUTF8String(hex, 0, hex.length);
    json.writeFieldName(EXTRA_ATTEMPTS);
    json.writeNumber(result.extraAttempts());
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      json.writeStringField("rescued_by", result.rescuedBy().label());
    }
    json.writeFieldName(FLIPS);
    json.writeArray(result.flips(), 0, result.flips().length);
    json.writeFieldName(PAYLOAD_BITS);
    json.writeNumber(result.payloadBits());
    if (!Double.isNaN(result.snrDb())) {
      json.writeFieldName(SNR_DB);
      json.writeNumber(BigDecimal.valueOf(Math.round(100 * result.snrDb()), 2));
    }
    json.writeFieldName(CORRECTED_BITS);
    json.writeNumber(result.correctedBits());
    json.writeFieldName(INVERTED);
    json.writeBoolean(result.inverted());
    if (!result.details().isEmpty()) {
      json.writeFieldName("details");
      JsonValues.write(result.details(), json);
    }
  }

  /** As ASCII, which Jackson can copy without looking for characters to escape. */
  private static byte[] hexDigits(byte[] payload) {
    byte[] digits = new byte[2 * payload.length];
    for (int i = 0; i < payload.length; i++) {
      digits[2 * i] = (byte) HEX.toHighHexDigit(payload[i]);
      digits[2 * i + 1] = (byte) HEX.toLowHexDigit(payload[i]);
    }
    return digits;
  }

  private static void writeOrigin(FrameResult result, JsonGenerator json) throws IOException {
    if (!Double.isNaN(result.carrierOffset())) {
      json.writeNumberField("carrier_offset", (float) result.carrierOffset());
    }
    if (result.rotationDegrees() != 0) {
      json.writeNumberField("rotation_degrees", result.rotationDegrees());
    }
    if (result.streamOffset() >= 0) {
      json.writeFieldName(STREAM_OFFSET);
      json.writeNumber(result.streamOffset());
    }
    if (result.id().isPresent()) {
      json.writeFieldName("id");
      json.writeNumber(Long.toUnsignedString(result.id().getAsLong()));
    }
    if (result.timeNanos().isPresent()) {
      json.writeNumberField("time_nanos", result.timeNanos().getAsLong());
    }
    if (!result.link().isEmpty()) {
      json.writeStringField("link", result.link());
    }
    if (!result.metadata().isEmpty()) {
      json.writeFieldName("metadata");
      JsonValues.write(result.metadata(), json);
    }
  }

  /** For people: sequence, status and payload, then what else there is to say. */
  public static byte[] text(List<FrameResult> results) {
    StringBuilder text = new StringBuilder();
    for (FrameResult result : results) {
      text.append(result.sequence()).append(' ').append(result.status().label());
      if (result.payload().length > 0) {
        text.append(' ').append(HEX.formatHex(result.payload()));
      }
      if (result.extraAttempts() > 0) {
        text.append(" extra_attempts=").append(result.extraAttempts());
      }
      for (int i = 0; i < result.flips().length; i++) {
        text.append(i == 0 ? " flips=" : ",").append(result.flips()[i]);
      }
      if (result.rescuedBy() != RescuedBy.NOTHING) {
        text.append(" rescued_by=").append(result.rescuedBy().label());
      }
      if (!Double.isNaN(result.carrierOffset())) {
        text.append(String.format(Locale.ROOT, " carrier_offset=%.5f", result.carrierOffset()));
      }
      if (!result.link().isEmpty()) {
        text.append(" link=").append(Terminal.safe(result.link()));
      }
      result.details().forEach((key, value) -> text.append(Terminal.safe(" " + key + "=" + value)));
      text.append('\n');
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  /** The payloads of the OK frames with nothing between, each padded to whole bytes. */
  public static byte[] payloads(List<FrameResult> results) {
    ByteBuffer bytes =
        ByteBuffer.allocate(results.stream().mapToInt(result -> result.payload().length).sum());
    results.forEach(result -> bytes.put(result.payload()));
    return bytes.array();
  }
}
