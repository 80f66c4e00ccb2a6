package org.polarflip.frame;

import org.polarflip.Internal;

/**
 * A reusable frame with an array of its own, for a source that {@linkplain FrameIntake#lend lends}
 * its frames. Not thread-safe.
 */
@Internal
public final class FrameScratch {
  private final SoftFrame frame;
  private float[] values;

  public FrameScratch() {
    this(0);
  }

  /** Starts with room for so many values, and grows when it has to. */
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

  /**
   * Returns the frame with no link, id, time or metadata. The caller fills its values, from index
   * 0.
   */
  public SoftFrame blank(int length) {
    if (values.length < length) {
      values = new float[length];
    }
    return frame.reset(values, 0, length);
  }

  /** Makes the frame a copy of another, and returns it. */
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
