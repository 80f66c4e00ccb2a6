package org.polarflip.frame;

import org.polarflip.frame.FrameTester.Verdict;

/** Tests one frame at a time. Not thread-safe. */
final class SingleFrameTester {
  private final FrameTester tester;
  private final int[] offsets = new int[1];
  private final Verdict[] verdicts = new Verdict[1];

  SingleFrameTester(FrameTester tester) {
    this.tester = tester;
  }

  Verdict at(float[] values, int offset) {
    offsets[0] = offset;
    tester.test(values, offsets, 1, verdicts);
    return verdicts[0];
  }
}
