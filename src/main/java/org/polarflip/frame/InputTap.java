package org.polarflip.frame;

import org.polarflip.Internal;

/**
 * Sees everything that a {@link Framer} is given, in order and on its thread. The same calls to
 * another framer give the same frames. Of complex symbols it sees both parts, I and Q in turn, and
 * its indices count both.
 */
@Internal
public interface InputTap {
  /** The next values of the stream. The array is valid only during the call. */
  void values(float[] values, int offset, int count);

  /** A tag on the value with this stream index, which has not come yet. */
  default void tag(long index, String key, Object value) {}

  /** See {@link Framer#gap}. */
  default void gap(long lostValues) {}

  /** See {@link Framer#restart}. */
  default void restart(long index) {}

  /** A frame that came whole, outside the stream. It is valid only during the call. */
  default void frame(SoftFrame frame) {}

  /** The stream's type says that it is complex, from here on. */
  default void complex() {}

  /** A frame of complex symbols that came whole. */
  default void complexFrame(SoftFrame frame) {
    frame(frame);
  }
}
