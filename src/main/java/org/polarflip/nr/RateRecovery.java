package org.polarflip.nr;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Undoes TS 38.212 clause 5.4.1: reads E values and writes N. Not thread-safe.
 *
 * <p>The loops use one index for all arrays, since the JIT vectorises no others.
 */
final class RateRecovery {
  private final int length;
  private final int sentBits;
  private final int @Nullable [] sendingOrder;

  /** Where each run of neighbouring code bits starts in the selection, and where the last ends. */
  private final int[] runStarts;

  private final int[] runCodeBits;
  private final float[] selection;
  private final float[] sums;
  private final float[] lap;
  private final float[] zeros;

  RateRecovery(RateMatching matching) {
    length = matching.length();
    sentBits = matching.sentBits();
    sendingOrder = matching.direction() == Direction.UPLINK ? matching.sendingOrder() : null;
    int distinct = Math.min(length, sentBits);
    runStarts =
        IntStream.rangeClosed(0, distinct)
            .filter(
                i ->
                    i % distinct == 0 || matching.selectedBit(i) != matching.selectedBit(i - 1) + 1)
            .toArray();
    runCodeBits =
        Arrays.stream(runStarts, 0, runStarts.length - 1).map(matching::selectedBit).toArray();
    selection = new float[sendingOrder == null ? 0 : sentBits];
    sums = new float[length];
    lap = new float[length];
    zeros = new float[length];
  }

  /**
   * Writes the sum of each code bit's copies, and leaves the bits that are not sent as they are.
   *
   * @return false if NaNs or infinities were added up, so that the output no longer tells how many
   *     there were
   */
  boolean recover(float[] values, int offset, float[] codeBits) {
    float[] source = values;
    int first = offset;
    if (sendingOrder != null) {
      for (int i = 0; i < sendingOrder.length; i++) {
        selection[sendingOrder[i]] = values[offset + i];
      }
      source = selection;
      first = 0;
    }
    boolean finite = true;
    if (sentBits > length) {
      finite = addCopies(source, first);
      if (!finite) {
        addUsableCopies(source, first);
      }
      source = sums;
      first = 0;
    }
    for (int run = 0; run < runCodeBits.length; run++) {
      int start = runStarts[run];
      System.arraycopy(
          source, first + start, codeBits, runCodeBits[run], runStarts[run + 1] - start);
    }
    return finite;
  }

  /** Returns whether all sums are finite. */
  private boolean addCopies(float[] source, int first) {
    System.arraycopy(source, first, sums, 0, length);
    for (int start = length; start < sentBits; start += length) {
      int count = Math.min(length, sentBits - start);
      System.arraycopy(source, first + start, lap, 0, count);
      for (int i = 0; i < count; i++) {
        sums[i] += lap[i];
      }
    }
    // Times 0, a finite value gives a zero, and any other NaN.
    for (int i = 0; i < length; i++) {
      lap[i] = Math.abs(sums[i] * 0);
    }
    return Arrays.equals(lap, zeros);
  }

  /** A NaN erases one copy, not the others; opposite infinities cancel. */
  private void addUsableCopies(float[] source, int first) {
    for (int bit = 0; bit < length; bit++) {
      float sum = 0;
      int certainty = 0;
      for (int i = bit; i < sentBits; i += length) {
        float value = source[first + i];
        if (Float.isFinite(value)) {
          sum += value;
        } else if (!Float.isNaN(value)) {
          certainty += value > 0 ? 1 : -1;
        }
      }
      sums[bit] = certainty == 0 ? sum : certainty * Float.POSITIVE_INFINITY;
    }
  }
}
