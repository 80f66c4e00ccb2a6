package org.polarflip.tool.monitor;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.polarflip.proto.v1.Frame;
import org.polarflip.proto.v1.FrameBatch;
import org.polarflip.proto.v1.Status;
import org.polarflip.proto.v1.Value;
import org.polarflip.util.Terminal;

/**
 * The last five minutes of snapshots and the latest frames, for the page. Thread-safe and bounded.
 */
final class History {
  private static final int SNAPSHOTS = 300;
  private static final int FRAMES = 10;
  private static final int MAX_BATCH_BYTES = 1 << 20;
  private static final int SHOWN_FLIPS = 16;
  private static final int SHOWN_NAME = 16;
  private static final int SHOWN_CHARACTERS = 120;

  private final Deque<Map<String, Object>> history = new ArrayDeque<>();

  /** Batches stay unparsed until a page asks, since nearly all are replaced before one does. */
  private final Deque<byte[]> batches = new ArrayDeque<>();

  /** Kept apart, or the noise between two bursts would push the last payloads out. */
  private final Deque<byte[]> batchesWithPayloads = new ArrayDeque<>();

  /** Kept apart too, since a good link's last failure may be long ago. */
  private final Deque<byte[]> batchesWithFailures = new ArrayDeque<>();

  synchronized void add(Snapshot snapshot) {
    Map<String, Object> entry = snapshot.json();
    // No chart needs them, and the page fetches the whole history each second.
    entry.remove("links");
    history.addLast(entry);
    if (history.size() > SNAPSHOTS) {
      history.removeFirst();
    }
  }

  synchronized void addBatch(byte[] batch) {
    if (batch.length > MAX_BATCH_BYTES) {
      return;
    }
    push(batches, batch);
    if (holds(batch, true)) {
      push(batchesWithPayloads, batch);
    }
    if (holds(batch, false)) {
      push(batchesWithFailures, batch);
    }
  }

  private static void push(Deque<byte[]> kept, byte[] batch) {
    kept.addFirst(batch);
    if (kept.size() > FRAMES) {
      kept.removeLast();
    }
  }

  /** Whether a batch has a frame that is ok, or one that is not. */
  private static boolean holds(byte[] batch, boolean ok) {
    CodedInputStream in = CodedInputStream.newInstance(batch);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) != FrameBatch.FRAMES_FIELD_NUMBER) {
          in.skipField(tag);
        } else if (nextFrameIsOk(in) == ok) {
          return true;
        }
      }
      return false;
    } catch (IOException e) {
      return false;
    }
  }

  /** Reads the status alone, since every frame that the receiver publishes passes through here. */
  private static boolean nextFrameIsOk(CodedInputStream in) throws IOException {
    int outerLimit = in.pushLimit(in.readRawVarint32());
    int tag = in.readTag();
    while (tag != 0 && WireFormat.getTagFieldNumber(tag) != Frame.STATUS_FIELD_NUMBER) {
      in.skipField(tag);
      tag = in.readTag();
    }
    boolean ok = tag != 0 && in.readEnum() == Status.STATUS_OK_VALUE;
    in.skipRawBytes(in.getBytesUntilLimit());
    in.popLimit(outerLimit);
    return ok;
  }

  private static boolean isOk(Frame frame) {
    return frame.getStatus() == Status.STATUS_OK;
  }

  synchronized List<Map<String, Object>> history() {
    return List.copyOf(history);
  }

  /** The newest first. */
  List<Map<String, Object>> frames() {
    return latest(batches, frame -> true);
  }

  /** Only the good frames, the newest first. */
  List<Map<String, Object>> payloads() {
    return latest(batchesWithPayloads, History::isOk);
  }

  /** Only the frames that are not ok, the newest first. */
  List<Map<String, Object>> failures() {
    return latest(batchesWithFailures, frame -> !isOk(frame));
  }

  private List<Map<String, Object>> latest(Deque<byte[]> kept, Predicate<Frame> wanted) {
    List<byte[]> newestFirst;
    synchronized (this) {
      newestFirst = List.copyOf(kept);
    }
    List<Map<String, Object>> rows = new ArrayList<>();
    for (int next = 0; next < newestFirst.size() && rows.size() < FRAMES; next++) {
      List<Frame> frames = framesIn(newestFirst.get(next)).stream().filter(wanted).toList();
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
    row.put("rescued_by", Terminal.safe(frame.getStats().getRescuedBy(), SHOWN_NAME));
    row.put("flips", frame.getStats().getFlipsList().stream().limit(SHOWN_FLIPS).toList());
    if (frame.getStats().hasSnrDb() && Float.isFinite(frame.getStats().getSnrDb())) {
      row.put("snr_db", frame.getStats().getSnrDb());
    }
    row.put("latency_ms", frame.getStats().getLatencyNanos() / 1e6);
    byte[] payload = frame.getPayload().toByteArray();
    PayloadText text = PayloadText.of(payload);
    row.put("payload", HexFormat.of().formatHex(payload));
    row.put("text", text.shown());
    row.put("is_text", text.plain());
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
