package org.polarflip.decode.vector.kernel;

import java.util.Arrays;
import org.polarflip.decode.guard.EvidenceBound;

/** For each lane, the sums from which the guard judges how well a code word fits its input. */
public final class FitSums {
  /**
   * Sums 0 to 2 add up the input's magnitudes, each capped at one of the {@link
   * EvidenceBound#knot}s.
   */
  static final int KNOTS = 3;

  /** The sum of the magnitudes that disagree with the code word, in quantised LLR units. */
  public static final int WRONG_UNITS = 3;

  /** The number of values that disagree with the code word. */
  public static final int WRONG_BITS = 4;

  static final int SUMS = 5;

  private final EvidenceBound bound;
  private final int lanes;
  private final int[] sums;

  /** Where a vector kernel unloads its accumulators. */
  private final short[] partial = new short[SUMS * Layout.MAX_VECTOR_BYTES];

  public FitSums(EvidenceBound bound, int lanes) {
    this.bound = bound;
    this.lanes = lanes;
    this.sums = new int[SUMS * lanes];
  }

  int lanes() {
    return lanes;
  }

  int knot(int index) {
    return bound.knot(index);
  }

  short[] partial() {
    return partial;
  }

  public void clear() {
    Arrays.fill(sums, 0);
  }

  void add(int sum, int lane, int amount) {
    sums[sum * lanes + lane] += amount;
  }

  /**
   * Adds what a vector kernel of this width has stored in {@link #partial}. Bytes would overflow,
   * so the kernel adds pairs of bytes as shorts, and the odd bytes again by themselves. The sum of
   * the even bytes follows from those two.
   */
  void addPartial(int width) {
    int pairs = width / 2;
    for (int sum = 0; sum < SUMS; sum++) {
      int total = 0;
      for (int pair = 0; pair < pairs; pair++) {
        int odd = partial[sum * width + pairs + pair] & 0xFFFF;
        int even = (partial[sum * width + pair] - (odd << 8)) & 0xFFFF;
        if (lanes == 1) {
          total += even + odd;
        } else {
          int at = sum * lanes + (2 * pair & (lanes - 1));
          sums[at] += even;
          sums[at + 1] += odd;
        }
      }
      sums[sum * lanes] += total;
    }
  }

  public int get(int sum, int lane) {
    return sums[sum * lanes + lane];
  }

  /** A lower bound on the guard's evidence. */
  public double evidence(int lane) {
    return bound.bits(get(0, lane), get(1, lane), get(2, lane), get(WRONG_UNITS, lane));
  }
}
