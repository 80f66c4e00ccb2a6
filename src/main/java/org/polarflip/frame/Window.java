package org.polarflip.frame;

import java.util.Arrays;

/**
 * The newest part of a stream, addressed by stream index. Values are only ever appended to an
 * array, and a full array is replaced, so frames can share it with the decoders without a copy.
 */
final class Window {
  private static final int MIN_ROOM = 1 << 15;

  private final TagStore tags = new TagStore();
  private float[] values = new float[0];
  private int size;
  private long base;
  private long origin;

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
      float[] next = new float[kept + Math.max(MIN_ROOM, 3 * kept)];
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

  /** A frame that shares the array: for dense frames, which hold no memory but their own. */
  SoftFrame share(long start, int length) {
    return describe(new SoftFrame(values, at(start), length), start);
  }

  float[] copy(long start, int length) {
    return Arrays.copyOfRange(values, at(start), at(start) + length);
  }

  /** Gives a frame that was cut at an index its offset and its tags. */
  SoftFrame describe(SoftFrame frame, long start) {
    return Metadata.attach(frame.streamOffset(start), tags.take(start, start + frame.length()));
  }
}
