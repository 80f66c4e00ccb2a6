package org.polarflip.decode.vector;

import java.util.Arrays;
import org.polarflip.decode.guard.Guard;

/** For each lane, the sums that tell how well its word fits its input. */
final class Fit {
  /** Sums 0 to 2 are of the magnitudes, capped at the guard's knots. */
  static final int KNOTS = 3;

  static final int WRONG_STEPS = 3;
  static final int WRONG_BITS = 4;
  static final int SUMS = 5;

  private final Guard guard;
  private final int lanes;
  private final int[] sums;

  /** Where a vector kernel unloads its accumulators. */
  private final short[] partial = new short[SUMS * Layout.MAX_VECTOR_BYTES];

  Fit(Guard guard, int lanes) {
    this.guard = guard;
    this.lanes = lanes;
    this.sums = new int[SUMS * lanes];
  }

  int lanes() {
    return lanes;
  }

  int knot(int index) {
    return guard.knot(index);
  }

  short[] partial() {
    return partial;
  }

  void clear() {
    Arrays.fill(sums, 0);
  }

  void add(int sum, int lane, int amount) {
    sums[sum * lanes + lane] += amount;
  }

  /** Adds what a kernel with vectors of this width has unloaded: even bytes' sums, then odd. */
  void addPartial(int width) {
    for (int sum = 0; sum < SUMS; sum++) {
      if (lanes == 1) {
        int total = 0;
        for (int i = sum * width; i < (sum + 1) * width; i++) {
          total += partial[i] & 0xFFFF;
        }
        sums[sum] += total;
      } else {
        for (int pair = 0; pair < width / 2; pair++) {
          int at = sum * lanes + (2 * pair & (lanes - 1));
          sums[at] += partial[sum * width + pair] & 0xFFFF;
          sums[at + 1] += partial[sum * width + width / 2 + pair] & 0xFFFF;
        }
      }
    }
  }

  int get(int sum, int lane) {
    return sums[sum * lanes + lane];
  }

  /** A lower bound on the guard's evidence. */
  double evidence(int lane) {
    return guard.quickEvidence(get(0, lane), get(1, lane), get(2, lane), get(WRONG_STEPS, lane));
  }
}
