package org.polarflip.file;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.polarflip.Internal;
import org.polarflip.frame.InputTap;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;

/**
 * Writes a receiver's input as SigMF, on a thread of its own. The input never waits for the disk:
 * what a slow one cannot take becomes a gap in the recording, and a failing one ends it.
 */
@Internal
public final class Recorder implements InputTap, AutoCloseable {
  /** The annotation's key under which a call to the framer is kept. */
  static final String EVENT = "polarflip:event";

  private static final long BACKLOG_BYTES = 16 << 20;
  private static final int ENTRY_BYTES = 96;
  private static final int WRITE_BYTES = 1 << 18;
  private static final long CLOSE_PATIENCE_MILLIS = 5000;
  private static final byte[] NO_VALUES = {};
  private static final Entry END = new Entry("", NO_VALUES);

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(String annotation, byte[] values) {
    long cost() {
      return ENTRY_BYTES + 2L * annotation.length() + values.length;
    }
  }

  private final String name;
  private final SigMfFiles files;
  private final long backlogLimit;
  private final Consumer<String> log;
  private final BlockingQueue<Entry> entries = new LinkedBlockingQueue<>();
  private final AtomicLong backlog = new AtomicLong();
  private final Thread writer = new Thread(this::writeAll, "polarflip-recorder");
  private volatile boolean failed;

  // The input's thread owns these.
  private long recordedValues;
  private long position;
  private long recordedPosition;
  private long skippedFrameValues;
  private long skippedValues;
  private boolean skipping;

  Recorder(String name, SigMfFiles files, long backlogLimit, Consumer<String> log) {
    this.name = name;
    this.files = files;
    this.backlogLimit = backlogLimit;
    this.log = log;
    writer.setDaemon(true);
    writer.start();
  }

  /**
   * Creates the two files.
   *
   * @param name either file's name, or their stem
   * @param settings keyed as in a profile
   */
  public static Recorder start(Path name, JsonNode settings, Consumer<String> log) {
    SigMfFiles files = SigMfFiles.create(name, settings);
    String meta = SigMfMeta.sibling(name, SigMfMeta.META).toString();
    log.accept("recording to " + meta);
    return new Recorder(meta, files, BACKLOG_BYTES, log);
  }

  @Override
  public void values(float[] values, int offset, int count) {
    boolean room = hasRoom();
    position += count;
    if (room) {
      add("", bytes(values, offset, count));
    } else {
      skippedValues += count;
    }
  }

  @Override
  public void tag(long index, String key, Object value) {
    if (hasRoom()) {
      add(annotation("tag", 0, Map.of("index", index, "key", key, "value", value)), NO_VALUES);
    }
  }

  @Override
  public void gap(long lostValues) {
    boolean room = hasRoom();
    position += lostValues;
    if (room) {
      add(annotation("gap", 0, Map.of("lost", lostValues)), NO_VALUES);
    }
  }

  @Override
  public void restart(long index) {
    boolean room = hasRoom();
    position = index;
    if (room) {
      add(annotation("restart", 0, Map.of("index", index)), NO_VALUES);
    }
  }

  @Override
  public void frame(SoftFrame frame) {
    if (!hasRoom()) {
      skippedFrameValues += frame.length();
      skippedValues += frame.length();
      return;
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    frame.id().ifPresent(id -> fields.put("id", id));
    frame.timeNanos().ifPresent(time -> fields.put("time_nanos", time));
    if (frame.streamOffset() >= 0) {
      fields.put("offset", frame.streamOffset());
    }
    if (!frame.link().isEmpty()) {
      fields.put("link", frame.link());
    }
    if (!frame.metadata().isEmpty()) {
      fields.put("metadata", frame.metadata());
    }
    add(
        annotation("frame", frame.length(), fields),
        bytes(frame.values(), frame.offset(), frame.length()));
  }

  /** Once behind, it waits for half the room, so that the recording has few gaps, not many. */
  private boolean hasRoom() {
    if (failed) {
      return false;
    }
    boolean room = backlog.get() < (skipping ? backlogLimit / 2 : backlogLimit);
    if (!room && !skipping && skippedValues == 0) {
      log.accept("the disk is too slow for " + name + "; it will have gaps, but decoding goes on");
    }
    if (room && skipping) {
      markSkipped();
    }
    skipping = !room;
    return room;
  }

  private void markSkipped() {
    if (position > recordedPosition) {
      add(annotation("gap", 0, Map.of("lost", position - recordedPosition)), NO_VALUES);
    } else if (position < recordedPosition) {
      add(annotation("restart", 0, Map.of("index", position)), NO_VALUES);
    }
    if (skippedFrameValues > 0) {
      add(annotation("unrecorded", 0, Map.of("lost", skippedFrameValues)), NO_VALUES);
      skippedFrameValues = 0;
    }
  }

  private void add(String annotation, byte[] values) {
    Entry entry = new Entry(annotation, values);
    recordedValues += values.length / Float.BYTES;
    recordedPosition = position;
    backlog.addAndGet(entry.cost());
    entries.add(entry);
  }

  private static byte[] bytes(float[] values, int offset, int count) {
    byte[] bytes = new byte[count * Float.BYTES];
    SampleType.F32.write(values, offset, count, bytes, 0);
    return bytes;
  }

  private String annotation(String kind, int count, Map<String, Object> fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = SigMfMeta.JSON.getFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("core:sample_start", recordedValues);
      json.writeNumberField("core:sample_count", count);
      json.writeObjectFieldStart(EVENT);
      json.writeStringField("kind", kind);
      for (String key : fields.keySet().stream().sorted().toList()) {
        json.writeFieldName(key);
        MetadataJson.write(fields.getOrDefault(key, ""), json);
      }
      json.writeEndObject();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void writeAll() {
    try (files) {
      ByteBuffer values = ByteBuffer.allocateDirect(WRITE_BYTES);
      boolean more = true;
      while (more) {
        more = writeSome(values.clear());
      }
    } catch (IOException e) {
      log.accept(
          "cannot write %s: %s; the recording ends here and can be replayed, and decoding goes on"
              .formatted(name, FileErrors.reason(e)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      failed = true;
      entries.clear();
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean writeSome(ByteBuffer values) throws IOException, InterruptedException {
    List<String> annotations = new ArrayList<>();
    long cost = 0;
    Entry entry = entries.take();
    for (; entry != null && entry != END; entry = cost < WRITE_BYTES ? entries.poll() : null) {
      cost += entry.cost();
      if (!entry.annotation().isEmpty()) {
        annotations.add(entry.annotation());
      }
      for (int done = 0; done < entry.values().length; ) {
        if (!values.hasRemaining()) {
          files.append(annotations, values.flip());
          annotations.clear();
          values.clear();
        }
        int step = Math.min(values.remaining(), entry.values().length - done);
        values.put(entry.values(), done, step);
        done += step;
      }
    }
    files.append(annotations, values.flip());
    backlog.addAndGet(-cost);
    return entry != END;
  }

  /** Bytes that wait for the disk. */
  long backlog() {
    return backlog.get();
  }

  /** Writes what is left, unless the disk has stopped answering. Call it after the last input. */
  @Override
  public void close() {
    if (skipping) {
      markSkipped();
    }
    entries.add(END);
    try {
      for (long before = -1; writer.isAlive() && before != backlog.get(); ) {
        before = backlog.get();
        writer.join(CLOSE_PATIENCE_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (writer.isAlive()) {
      log.accept("the disk does not answer; the end of " + name + " is not written");
    }
    if (skippedValues > 0) {
      log.accept("%s lacks %d values that the disk did not take".formatted(name, skippedValues));
    }
  }
}
