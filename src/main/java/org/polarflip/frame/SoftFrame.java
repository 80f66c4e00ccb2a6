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
  private static final SoftFrame UNKNOWN = new SoftFrame(new float[0]);

  private float[] values;
  private int offset;
  private int length;
  private String link = "";
  private boolean hasId;
  private long id;
  private boolean hasTime;
  private long timeNanos;
  private long streamOffset = -1;
  private int rotationDegrees;
  private boolean holdsSymbols;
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

  /** A frame of other values, with this one's link, id, time, metadata and so on. */
  @Internal
  public SoftFrame withValues(float[] others) {
    return new SoftFrame(others).describeAs(this);
  }

  /** Copies everything from another frame except its values. */
  SoftFrame describeAs(SoftFrame other) {
    link = other.link;
    hasId = other.hasId;
    id = other.id;
    hasTime = other.hasTime;
    timeNanos = other.timeNanos;
    streamOffset = other.streamOffset;
    rotationDegrees = other.rotationDegrees;
    holdsSymbols = other.holdsSymbols;
    metadata = other.metadata;
    changedSettings = other.changedSettings;
    return this;
  }

  /** Points the frame at other values, and clears all else. Only for frames that are lent. */
  SoftFrame reset(float[] values, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, values.length);
    this.values = values;
    this.offset = offset;
    this.length = length;
    return describeAs(UNKNOWN);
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

  /**
   * Whether the values are complex symbols, I and Q in turn, for a link that has a modulation or
   * searches the carrier. The link's sync word may stand before them.
   */
  public boolean holdsSymbols() {
    return holdsSymbols;
  }

  public SoftFrame holdsSymbols(boolean holdsSymbols) {
    this.holdsSymbols = holdsSymbols;
    return this;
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
    return hasId ? OptionalLong.of(id) : OptionalLong.empty();
  }

  public SoftFrame id(long id) {
    this.hasId = true;
    this.id = id;
    return this;
  }

  /** The sender's time for the frame, in nanoseconds since its epoch. */
  public OptionalLong timeNanos() {
    return hasTime ? OptionalLong.of(timeNanos) : OptionalLong.empty();
  }

  public SoftFrame timeNanos(long timeNanos) {
    this.hasTime = true;
    this.timeNanos = timeNanos;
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
