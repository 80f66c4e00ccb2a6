package org.polarflip.frame;

import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.polarflip.Internal;

/**
 * One frame of soft values, as the sender signed and ordered them. It shares its array, which must
 * not change until the frame's result is out.
 */
public final class SoftFrame {
  private final float[] values;
  private final int offset;
  private final int length;
  private String link = "";
  private OptionalLong id = OptionalLong.empty();
  private OptionalLong timeNanos = OptionalLong.empty();
  private long streamOffset = -1;
  private int rotationDegrees;
  private Map<String, Object> metadata = Map.of();
  private Map<String, Object> changedSettings = Map.of();

  public SoftFrame(float[] values) {
    this(values, 0, values.length);
  }

  public SoftFrame(float[] values, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, values.length);
    this.values = values;
    this.offset = offset;
    this.length = length;
  }

  /** A frame of other values, of which all else is known that is known of this one. */
  @Internal
  public SoftFrame withValues(float[] others) {
    SoftFrame frame = new SoftFrame(others);
    frame.link = link;
    frame.id = id;
    frame.timeNanos = timeNanos;
    frame.streamOffset = streamOffset;
    frame.rotationDegrees = rotationDegrees;
    frame.metadata = metadata;
    frame.changedSettings = changedSettings;
    return frame;
  }

  public float[] values() {
    return values;
  }

  public int offset() {
    return offset;
  }

  public int length() {
    return length;
  }

  /** The name of the link that the frame belongs to; empty for the default one. */
  public String link() {
    return link;
  }

  public SoftFrame link(String link) {
    this.link = link;
    return this;
  }

  /** The sender's number for the frame. */
  public OptionalLong id() {
    return id;
  }

  public SoftFrame id(long id) {
    this.id = OptionalLong.of(id);
    return this;
  }

  /** The sender's time for the frame, in nanoseconds since its epoch. */
  public OptionalLong timeNanos() {
    return timeNanos;
  }

  public SoftFrame timeNanos(long timeNanos) {
    this.timeNanos = OptionalLong.of(timeNanos);
    return this;
  }

  /** The index of the first value in the sender's stream, or -1. */
  public long streamOffset() {
    return streamOffset;
  }

  public SoftFrame streamOffset(long streamOffset) {
    this.streamOffset = streamOffset;
    return this;
  }

  /** The carrier phase that synchronisation found and has already undone: 0, 90, 180 or 270. */
  public int rotationDegrees() {
    return rotationDegrees;
  }

  public SoftFrame rotationDegrees(int rotationDegrees) {
    this.rotationDegrees = rotationDegrees;
    return this;
  }

  /**
   * The sender's metadata, by key. A value is a Boolean, Long, Double, String, byte[], {@link
   * Unsigned}, {@link Complex} or {@link Nil}, or a List or a Map by String of such values.
   */
  public Map<String, Object> metadata() {
    return metadata;
  }

  public SoftFrame metadata(Map<String, Object> metadata) {
    this.metadata = metadata;
    return this;
  }

  /** In a replay: what had been changed in the running receiver when this frame came. */
  @Internal
  public Map<String, Object> changedSettings() {
    return changedSettings;
  }

  @Internal
  public SoftFrame changedSettings(Map<String, Object> changedSettings) {
    this.changedSettings = changedSettings;
    return this;
  }
}
