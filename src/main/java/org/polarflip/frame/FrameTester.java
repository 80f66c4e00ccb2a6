package org.polarflip.frame;

import org.polarflip.Internal;

/** Tests whether a frame starts at an offset, by one pass of a decoder. Not thread-safe. */
@Internal
public interface FrameTester {
  /** The most offsets in one call. */
  int BATCH = 64;

  /** What one pass made of the values. */
  enum Verdict {
    /** A frame: it passed its CRC. */
    PASS,
    /** Perhaps a signal, but misaligned or too noisy for one pass. */
    FAIL,
    /** Silence or noise. */
    NOISE
  }

  /** Soft values in a frame. */
  int frameLength();

  /** A wrong offset passes about once in 2^this tries. */
  double checkBits();

  /** Tests the frames at the first {@code count} offsets. */
  void test(float[] values, int[] offsets, int count, Verdict[] verdicts);

  /** The same for a caller that wants only the passes: noise may come out as a plain failure. */
  default void sweep(float[] values, int[] offsets, int count, Verdict[] verdicts) {
    test(values, offsets, count, verdicts);
  }
}
