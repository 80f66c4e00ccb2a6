package org.polarflip.monitor;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.polarflip.Terminal;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.Value;

/** The last minutes of readings and the latest frames, for the page. Thread-safe and bounded. */
final class Recent {
  private static final int READINGS = 300;
  private static final int FRAMES = 10;
  private static final int MAX_BATCH_BYTES = 1 << 20;
  private static final int SHOWN_BYTES = 16;
  private static final int SHOWN_CHARACTERS = 120;

  private final Deque<Map<String, Object>> history = new ArrayDeque<>();

  /** Unread until a page asks, since nearly all are pushed out before one does. */
  private final Deque<byte[]> batches = new ArrayDeque<>();

  synchronized void add(Reading reading) {
    history.addLast(reading.json());
    if (history.size() > READINGS) {
      history.removeFirst();
    }
  }

  synchronized void addBatch(byte[] batch) {
    if (batch.length <= MAX_BATCH_BYTES) {
      batches.addFirst(batch);
    }
    if (batches.size() > FRAMES) {
      batches.removeLast();
    }
  }

  synchronized List<Map<String, Object>> history() {
    return List.copyOf(history);
  }

  /** The newest first. */
  List<Map<String, Object>> frames() {
    List<byte[]> newestFirst;
    synchronized (this) {
      newestFirst = List.copyOf(batches);
    }
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int next = 0; next < newestFirst.size() && rows.size() < FRAMES; next++) {
      List<Frame> frames = framesIn(newestFirst.get(next));
      for (int i = frames.size() - 1; i >= 0 && rows.size() < FRAMES; i--) {
        rows.add(row(frames.get(i)));
      }
    }
    return rows;
  }

  private static List<Frame> framesIn(byte[] batch) {
    try {
      return FrameBatch.parseFrom(batch).getFramesList();
    } catch (InvalidProtocolBufferException e) {
      return List.of();
    }
  }

  private static Map<String, Object> row(Frame frame) {
    int size = frame.getPayload().size();
    byte[] start = frame.getPayload().substring(0, Math.min(SHOWN_BYTES, size)).toByteArray();
    Map<String, Value> notes = new TreeMap<>(frame.getMetadataMap());
    notes.putAll(frame.getDetailsMap());
    String noted =
        notes.entrySet().stream()
            .map(note -> note.getKey() + "=" + text(note.getValue()))
            .collect(Collectors.joining(" "));
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("sequence", Long.toUnsignedString(frame.getSequence()));
    row.put("status", frame.getStatus().name().replace("STATUS_", "").toLowerCase(Locale.ROOT));
    row.put("extra_attempts", frame.getStats().getExtraAttempts());
    row.put("rescued_by", Terminal.safe(frame.getStats().getRescuedBy(), SHOWN_BYTES));
    row.put("flips", frame.getStats().getFlipsList().stream().limit(SHOWN_BYTES).toList());
    if (frame.getStats().hasSnrDb() && Float.isFinite(frame.getStats().getSnrDb())) {
      row.put("snr_db", frame.getStats().getSnrDb());
    }
    row.put("latency_ms", frame.getStats().getLatencyNanos() / 1e6);
    row.put("payload", HexFormat.of().formatHex(start) + (size > SHOWN_BYTES ? "..." : ""));
    row.put("notes", Terminal.safe((frame.getLink() + " " + noted).strip(), SHOWN_CHARACTERS));
    return row;
  }

  /** Whichever field is set. */
  private static String text(Value value) {
    return value.getAllFields().values().stream()
        .map(
            field ->
                field instanceof Message message
                    ? TextFormat.printer().emittingSingleLine(true).printToString(message)
                    : field instanceof ByteString bytes
                        ? bytes.size() + " bytes"
                        : field.toString())
        .collect(Collectors.joining());
  }
}
