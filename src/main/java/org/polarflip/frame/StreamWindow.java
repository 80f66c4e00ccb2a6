package org.polarflip.frame;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.util.BufferPool;

/**
 * The newest part of a stream, addressed by stream index. When the array is full, what is still
 * needed moves to its front, so a frame that is cut from it can only be lent.
 */
final class StreamWindow {
  /**
   * The least room for new values. It fits the first-level cache, so copying through it is cheap.
   */
  private static final int MIN_ROOM = 1 << 12;

  private final TagStore tags = new TagStore();
  private float[] values = new float[0];
  private final SoftFrame view = new SoftFrame(values);
  private int size;

  /** The stream index of the array's first element. */
  private long base;

  private long origin;

  /** Set if its frames stay complex symbols. */
  private @Nullable SymbolFraming symbolFraming;

  void holdSymbols(SymbolFraming framing) {
    symbolFraming = framing;
  }

  float[] values() {
    return values;
  }

  TagStore tags() {
    return tags;
  }

  /** Where the value with a stream index lies in {@link #values}. */
  int at(long index) {
    return (int) (index - base);
  }

  /** The index of the first value since the stream last broke. */
  long origin() {
    return origin;
  }

  /** The index that the next value will have. */
  long end() {
    return base + size;
  }

  /** Makes room, keeping what lies from an index on, and returns how many values now fit. */
  int room(long keepFrom) {
    if (size == values.length) {
      long from = Math.min(end(), Math.max(origin, keepFrom));
      int kept = (int) (end() - from);
      int wanted = kept + Math.max(MIN_ROOM, 3 * kept);
      float[] next = wanted <= values.length ? values : new float[BufferPool.capacityFor(wanted)];
      System.arraycopy(values, at(from), next, 0, kept);
      values = next;
      size = kept;
      base = from;
      tags.release(from);
    }
    return values.length - size;
  }

  /** Takes in the values that the caller has written at the end. */
  void grow(int count) {
    size += count;
  }

  /** Forgets what came before; the next value has this index. */
  void jumpTo(long index) {
    base = index - size;
    origin = index;
    tags.clear();
  }

  /** Lends a frame straight from the array. */
  void lend(long start, int length, FrameIntake intake) {
    lend(view.reset(values, at(start), length), start, intake);
  }

  float[] copy(long start, int length) {
    return Arrays.copyOfRange(values, at(start), at(start) + length);
  }

  /** Lends a frame that was cut at an index, with its offset and its tags. */
  void lend(SoftFrame frame, long start, FrameIntake intake) {
    SoftFrame placed =
        symbolFraming == null ? frame.streamOffset(start) : symbolFraming.mark(frame, start);
    intake.lend(Metadata.attach(placed, tags.take(start, start + frame.length())));
    frame.metadata(Map.of()); // It may be large.
  }
}
