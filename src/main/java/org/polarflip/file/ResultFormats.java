package org.polarflip.file;

import java.io.IOException;
import java.util.List;
import org.polarflip.Internal;
import org.polarflip.OutputBytes;
import org.polarflip.Terminal;
import org.polarflip.decode.RescuedBy;
import org.polarflip.receiver.FrameResult;

/** Results as JSON lines, as lines to read, and as bare payloads. */
@Internal
public final class ResultFormats {
  private static final int JSON_VERSION = 1;

  private ResultFormats() {}

  /** One object a line. Without the times, the same input always gives the same bytes. */
  public static ResultStream.Format jsonLines(boolean withTimes) {
    return (results, out) -> {
      for (int i = 0; i < results.size(); i++) {
        FrameResult result = results.get(i);
        writeOutcome(result, out);
        writeOrigin(result, out);
        if (withTimes) {
          out.text(",\"latency_nanos\":").decimal(result.latencyNanos());
        }
        out.text(",\"version\":" + JSON_VERSION + "}\n");
      }
    };
  }

  private static void writeOutcome(FrameResult result, OutputBytes out) throws IOException {
    out.text("{\"sequence\":").decimal(result.sequence());
    out.text(",\"status\":\"").text(result.status().label());
    out.text("\",\"payload\":\"").hex(result.payload());
    out.text("\",\"extra_attempts\":").decimal(result.extraAttempts());
    if (result.rescuedBy() != RescuedBy.NOTHING) {
      out.text(",\"rescued_by\":\"").text(result.rescuedBy().label()).write('"');
    }
    writeFlips(result, out.text(",\"flips\":["));
    out.text("],\"payload_bits\":").decimal(result.payloadBits());
    if (!Double.isNaN(result.snrDb())) {
      writeHundredths(Math.round(100 * result.snrDb()), out.text(",\"snr_db\":"));
    }
    out.text(",\"corrected_bits\":").decimal(result.correctedBits());
    out.text(result.inverted() ? ",\"inverted\":true" : ",\"inverted\":false");
    if (!result.details().isEmpty()) {
      JsonValues.write(result.details(), out.text(",\"details\":"));
    }
  }

  private static void writeFlips(FrameResult result, OutputBytes out) {
    for (int i = 0; i < result.flipCount(); i++) {
      out.text(i == 0 ? "" : ",").decimal(result.flip(i));
    }
  }

  private static void writeHundredths(long hundredths, OutputBytes out) {
    if (hundredths < 0) {
      out.write('-');
    }
    long magnitude = Math.abs(hundredths);
    out.decimal(magnitude / 100).write('.');
    out.decimal(magnitude / 10 % 10).decimal(magnitude % 10);
  }

  private static void writeOrigin(FrameResult result, OutputBytes out) throws IOException {
    if (result.rotationDegrees() != 0) {
      out.text(",\"rotation_degrees\":").decimal(result.rotationDegrees());
    }
    if (result.streamOffset() >= 0) {
      out.text(",\"stream_offset\":").decimal(result.streamOffset());
    }
    if (result.hasId()) {
      // An id is unsigned, and all but its last digit fit a signed number.
      long tens = Long.divideUnsigned(result.idOrZero(), 10);
      out.text(",\"id\":");
      if (tens > 0) {
        out.decimal(tens);
      }
      out.decimal(result.idOrZero() - 10 * tens);
    }
    if (result.hasTime()) {
      out.text(",\"time_nanos\":").decimal(result.timeNanosOrZero());
    }
    if (!isPlain(result.link())) {
      JsonValues.write(result.link(), out.text(",\"link\":"));
    } else if (!result.link().isEmpty()) {
      out.text(",\"link\":\"").text(result.link()).write('"');
    }
    if (!result.metadata().isEmpty()) {
      JsonValues.write(result.metadata(), out.text(",\"metadata\":"));
    }
  }

  /** Whether neither JSON nor a terminal needs any of it escaped. */
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character < ' ' || character > '~' || character == '"' || character == '\\') {
        return false;
      }
    }
    return true;
  }

  /** For people: sequence, status and payload, then what else there is to say. */
  public static void text(List<FrameResult> results, OutputBytes out) {
    for (int i = 0; i < results.size(); i++) {
      FrameResult result = results.get(i);
      out.decimal(result.sequence()).write(' ');
      out.text(result.status().label());
      if (result.payload().length > 0) {
        out.write(' ');
        out.hex(result.payload());
      }
      if (result.extraAttempts() > 0) {
        out.text(" extra_attempts=").decimal(result.extraAttempts());
      }
      if (result.flipCount() > 0) {
        writeFlips(result, out.text(" flips="));
      }
      if (result.rescuedBy() != RescuedBy.NOTHING) {
        out.text(" rescued_by=").text(result.rescuedBy().label());
      }
      String link = result.link();
      if (!link.isEmpty()) {
        out.text(" link=").text(isPlain(link) ? link : Terminal.safe(link));
      }
      if (!result.details().isEmpty()) {
        result.details().forEach((key, value) -> out.text(Terminal.safe(" " + key + "=" + value)));
      }
      out.write('\n');
    }
  }

  /** The payloads of the OK frames with nothing between, each padded to whole bytes. */
  public static void payloads(List<FrameResult> results, OutputBytes out) {
    for (int i = 0; i < results.size(); i++) {
      out.write(results.get(i).payload());
    }
  }
}
