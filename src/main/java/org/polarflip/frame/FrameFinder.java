package org.polarflip.frame;

/** One way to find frames in a stream. What it finds must not depend on how values are grouped. */
interface FrameFinder {
  /** Hands over every frame that the window now completes. */
  void advance(StreamWindow window, FrameIntake intake);

  /** The index of the oldest value that may still be read. */
  long keepFrom(StreamWindow window);

  /**
   * The stream broke, and goes on at an index.
   *
   * @param lostValues how many values went missing; 0 if that is unknown, and -1 for a new stream
   */
  void resume(long index, long lostValues);

  /** How many values belong to a frame that has begun but is not whole. */
  int unfinished(StreamWindow window);

  /** A tag on a value that has not come yet. */
  default void tag(long index, String key, Object value) {}

  /**
   * Names the way of finding frames. Only a finder of the same kind can load a saved state.
   * Recordings store the name.
   */
  String kind();

  /** Saves all that decides which frames come next, except for the values and the tags. */
  void save(Checkpoint state);

  /** Goes on where a finder of this kind was saved. The values come again from an index. */
  void load(Checkpoint state, long from);
}
