package org.polarflip.frame;

import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.polarflip.Internal;
import org.polarflip.frame.FrameTester.Verdict;

/**
 * Finds the boundary of back-to-back frames by trying offsets against the CRC.
 *
 * <p>A polar code word that is cut at a wrong offset can still fit the code well, so the guard may
 * not refuse it. Only the CRC does, which is why a short CRC needs a sync word or a tag.
 */
@Internal
public final class BoundarySearch {
  /** A sweep over all wrong offsets may succeed by chance about once in 2^this. A round figure. */
  private static final int CONFIDENCE_BITS = 16;

  /** A round bound on the frames that must pass, for links with next to no check bits. */
  private static final int MAX_PASSES = 8;

  private final FrameTester tester;
  private final int length;
  private final int passesNeeded;
  private final int[] offsets = new int[FrameTester.BATCH];
  private final Verdict[] verdicts = new Verdict[FrameTester.BATCH];

  public BoundarySearch(FrameTester tester) {
    this.tester = tester;
    this.length = tester.frameLength();
    double bits = Integer.SIZE - Integer.numberOfLeadingZeros(length - 1) + CONFIDENCE_BITS;
    this.passesNeeded =
        (int) Math.min(MAX_PASSES, Math.ceil(bits / Math.max(1, tester.checkBits())));
  }

  /** How many frames must pass at a boundary before it is believed. */
  public int passesNeeded() {
    return passesNeeded;
  }

  /**
   * The first offset from {@code from} on at which a frame passes, confirmed by the frames after it
   * where the CRC is short.
   *
   * @param to the end of the values
   * @param maxTrials how many offsets to try; {@code frameLength} tries each boundary once
   */
  public OptionalInt find(float[] values, int from, int to, int maxTrials) {
    int trials = Math.min(maxTrials, to - from - length + 1);
    return sweep(
        values,
        trials,
        trial -> from + trial,
        offset ->
            passesNeeded == 1
                || passes(testSpaced(values, offset, length, (to - offset) / length))
                    >= passesNeeded);
  }

  /** The first of some offsets at which a frame passes and is confirmed. */
  OptionalInt sweep(float[] values, int trials, IntUnaryOperator offsetOf, IntPredicate confirm) {
    for (int done = 0; done < trials; done += offsets.length) {
      int count = Math.min(offsets.length, trials - done);
      for (int i = 0; i < count; i++) {
        offsets[i] = offsetOf.applyAsInt(done + i);
      }
      tester.sweep(values, offsets, count, verdicts);
      for (int i = 0; i < count; i++) {
        if (verdicts[i] == Verdict.PASS && confirm.test(offsets[i])) {
          return OptionalInt.of(offsets[i]);
        }
      }
    }
    return OptionalInt.empty();
  }

  /** The verdicts on up to a batch of frames, {@code step} apart. */
  Verdict[] testSpaced(float[] values, int first, int step, int frames) {
    int[] starts = new int[Math.min(frames, FrameTester.BATCH)];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = first + i * step;
    }
    Verdict[] results = new Verdict[starts.length];
    tester.test(values, starts, starts.length, results);
    return results;
  }

  static int passes(Verdict[] results) {
    int passes = 0;
    for (Verdict verdict : results) {
      passes += verdict == Verdict.PASS ? 1 : 0;
    }
    return passes;
  }
}
