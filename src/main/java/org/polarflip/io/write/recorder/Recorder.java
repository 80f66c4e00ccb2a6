package org.polarflip.io.write.recorder;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.polarflip.frame.Framer;
import org.polarflip.frame.InputTap;
import org.polarflip.frame.MetadataSize;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;
import org.polarflip.io.write.Rotation;
import org.polarflip.io.write.recorder.SigMfFiles.Annotation;

/**
 * Writes a framer's input as SigMF: its values as the data, and every other call, such as a tag or
 * a gap, as an annotation. The input never waits for the disk. What a slow disk cannot take becomes
 * a gap in the recording, and a failing disk ends the recording.
 *
 * <p>A part may end anywhere in the stream. The next begins with the framer's state and the values
 * that it still holds, so each part replays to just the frames that were found while it was open.
 */
public final class Recorder implements InputTap, AutoCloseable {
  /** The most that may wait for the disk: 16 MiB, a round figure, or an eighth of a small heap. */
  public static final long BACKLOG_BYTES = Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 8);

  /** About what an annotation takes on disk, the sender's metadata apart. */
  private static final int ANNOTATION_BYTES = 200;

  /** About what the start of the metadata takes on disk. */
  private static final int HEADER_BYTES = 1024;

  private static final byte[] NO_VALUES = {};

  private final RecordingWriter writer;
  private final Framer framer;
  private final JsonNode settings;
  private final Supplier<Map<String, Object>> changes;
  private final Rotation rotation;
  private final long backlogLimit;
  private final Consumer<String> log;

  private long recordedValues;
  private long position;
  private long recordedPosition;
  private long skippedFrameValues;
  private long skippedValues;
  private boolean skipping;
  private long partBytes = HEADER_BYTES;
  private long partBeganNanos;
  private boolean partHasInput;
  private Map<String, Object> recordedChanges = Map.of();

  /**
   * Creates the first part, and taps the framer.
   *
   * @param changes the settings that have been changed since the start; asked before each input
   */
  public Recorder(
      RecordingTarget place,
      Framer framer,
      JsonNode settings,
      Supplier<Map<String, Object>> changes,
      Rotation rotation,
      long backlogLimit,
      Consumer<String> log)
      throws IOException {
    this.framer = framer;
    this.settings = settings;
    this.changes = changes;
    this.rotation = rotation;
    this.backlogLimit = backlogLimit;
    this.log = log;
    writer = new RecordingWriter(place, settings, log);
    partBeganNanos = rotation.clock().getAsLong();
    framer.tap(this);
  }

  /** The name of the part that is being written. */
  public String name() {
    return writer.name();
  }

  @Override
  public void values(float[] values, int offset, int count) {
    boolean room = admit((long) count * Float.BYTES);
    position += count;
    if (room) {
      addValues(values, offset, count);
    } else {
      skippedValues += count;
    }
  }

  @Override
  public void tag(long index, String key, Object value) {
    if (admit(ANNOTATION_BYTES + key.length() + MetadataSize.of(value))) {
      addEvent("tag", Map.of("index", index, "key", key, "value", value), NO_VALUES);
    }
  }

  @Override
  public void gap(long lostValues) {
    boolean room = admit(ANNOTATION_BYTES);
    position += lostValues;
    if (room) {
      addEvent("gap", Map.of("lost", lostValues), NO_VALUES);
    }
  }

  @Override
  public void restart(long index) {
    boolean room = admit(ANNOTATION_BYTES);
    position = index;
    if (room) {
      addEvent("restart", Map.of("index", index), NO_VALUES);
    }
  }

  /** Noted even while the disk is behind, since all later values depend on it. */
  @Override
  public void complex() {
    addEvent("complex", Map.of(), NO_VALUES);
  }

  @Override
  public void frame(SoftFrame frame) {
    addFrame(frame, false);
  }

  @Override
  public void complexFrame(SoftFrame frame) {
    addFrame(frame, true);
  }

  private void addFrame(SoftFrame frame, boolean complex) {
    long valueBytes = (long) frame.length() * Float.BYTES;
    if (!admit(ANNOTATION_BYTES + valueBytes + MetadataSize.of(frame.metadata()))) {
      skippedFrameValues += frame.length();
      skippedValues += frame.length();
      return;
    }
    Map<String, Object> fields = new HashMap<>();
    if (complex) {
      fields.put("complex", true);
    }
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
    addEvent("frame", fields, bytes(frame.values(), frame.offset(), frame.length()));
  }

  /**
   * Whether there is room to record input of about so many bytes. If so, this begins a new part
   * when one is due.
   */
  private boolean admit(long bytes) {
    Map<String, Object> changed = changes.get();
    if (!hasRoom()) {
      return false;
    }
    if (partHasInput && rotation.ends(partBeganNanos, partBytes + bytes)) {
      beginPart();
    }
    record(changed);
    partHasInput = true;
    partBytes += bytes;
    return true;
  }

  private void record(Map<String, Object> changed) {
    if (!changed.equals(recordedChanges)) {
      recordedChanges = changed;
      addEvent("settings", Map.of("changed", changed), NO_VALUES);
    }
  }

  private void beginPart() {
    addEvent("continued", Map.of(), NO_VALUES);
    writer.nextPart(settings);
    recordedValues = 0;
    recordedChanges = Map.of();
    Framer.Handover handover = framer.handover();
    addEvent("resume", Map.of("state", handover.state()), NO_VALUES);
    addValues(handover.values(), 0, handover.values().length);
    // Half of a part is always new input, however much had to be repeated.
    partBytes = Math.min(HEADER_BYTES + recordedValues * Float.BYTES, rotation.partBytes() / 2);
    partBeganNanos = rotation.clock().getAsLong();
  }

  /**
   * Whether the queue has room. Once it was full it must empty by half, so that the recording has a
   * few long gaps and not many short ones.
   */
  private boolean hasRoom() {
    if (writer.hasEnded()) {
      return false;
    }
    boolean room = backlog() < (skipping ? backlogLimit / 2 : backlogLimit);
    if (!room && !skipping && skippedValues == 0) {
      log.accept(
          "the disk is too slow for " + name() + "; it will have gaps, but decoding goes on");
    }
    if (room && skipping) {
      markSkipped();
    }
    skipping = !room;
    return room;
  }

  private void markSkipped() {
    if (position > recordedPosition) {
      addEvent("gap", Map.of("lost", position - recordedPosition), NO_VALUES);
    } else if (position < recordedPosition) {
      addEvent("restart", Map.of("index", position), NO_VALUES);
    }
    if (skippedFrameValues > 0) {
      addEvent("unrecorded", Map.of("lost", skippedFrameValues), NO_VALUES);
      skippedFrameValues = 0;
    }
  }

  /** The metadata is shared, not copied: it becomes text only on its way to the disk. */
  private void addEvent(String kind, Map<String, Object> fields, byte[] values) {
    int count = values.length / Float.BYTES;
    writer.add(
        new Annotation(recordedValues, count, kind, fields), values, MetadataSize.of(fields));
    recordedValues += count;
    recordedPosition = position;
  }

  private void addValues(float[] values, int offset, int count) {
    writer.add(null, bytes(values, offset, count), 0);
    recordedValues += count;
    recordedPosition = position;
  }

  private static byte[] bytes(float[] values, int offset, int count) {
    byte[] bytes = new byte[count * Float.BYTES];
    SampleType.F32.write(values, offset, count, bytes, 0);
    return bytes;
  }

  /** Bytes that wait for the disk. */
  long backlog() {
    return writer.backlog();
  }

  /** Writes what is left, unless the disk has stopped answering. Call it after the last input. */
  @Override
  public void close() {
    if (skipping) {
      markSkipped();
    }
    record(changes.get());
    writer.close();
    if (skippedValues > 0) {
      log.accept(
          "the recording lacks %d values that the disk did not take".formatted(skippedValues));
    }
  }
}
