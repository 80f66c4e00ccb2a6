package org.polarflip.signal;

/** Read access to a frame's soft values, however they are stored. */
@FunctionalInterface
public interface FrameValues {
  float value(int index);
}
