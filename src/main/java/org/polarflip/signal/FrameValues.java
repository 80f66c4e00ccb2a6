package org.polarflip.signal;

import org.polarflip.Internal;

/** Read access to a frame's soft values, however they are stored. */
@FunctionalInterface
public interface FrameValues {
  @Internal
  float value(int index);
}
