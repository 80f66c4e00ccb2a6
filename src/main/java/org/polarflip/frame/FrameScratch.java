package org.polarflip.frame;

import org.polarflip.Internal;

/** One frame with values of its own, filled anew for each that a source lends. Not thread-safe. */
@Internal
public final class FrameScratch {
  private final SoftFrame frame;
  private float[] values;

  public FrameScratch() {
    this(0);
  }

  /** With room for so many values; it grows when it has to. */
  public FrameScratch(int capacity) {
    values = new float[capacity];
    frame = new SoftFrame(values, 0, 0);
  }

  public int capacity() {
    return values.length;
  }

  /** The frame as it was last filled. */
  public SoftFrame frame() {
    return frame;
  }

  /** The frame, with nothing known of it. The caller fills its values, from index 0. */
  public SoftFrame blank(int length) {
    if (values.length < length) {
      values = new float[length];
    }
    return frame.reset(values, 0, length);
  }

  /** The frame, made equal to another. */
  public SoftFrame copyOf(SoftFrame other) {
    blank(other.length()).describeAs(other);
    System.arraycopy(other.values(), other.offset(), values, 0, other.length());
    return frame;
  }

  /** Lets go of the frame's metadata, which may be large. */
  public void clear() {
    blank(0);
  }
}
