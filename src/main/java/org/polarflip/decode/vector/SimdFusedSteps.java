package org.polarflip.decode.vector;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.guard.Calibration.MAX_STEPS;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;

/**
 * Steps that do the work of several of {@link SimdSteps}: most nodes are so small that a call costs
 * as much as its work. Each stores its upper half first, so that the lower one overwrites what a
 * vector has written past it.
 */
final class SimdFusedSteps {
  private static final byte ZERO = 0;
  private static final byte ONES = -1;
  private static final byte HIGH = MAX_STEPS;
  private static final byte LOW = -MAX_STEPS;

  private SimdFusedSteps() {}

  static void checkTwice(byte[] m, Step s) {
    int llrs = s.llrs();
    int quarter = s.size() >> 1;
    for (int i = 0; i < quarter; i += WIDTH) {
      ByteVector first = fromArray(BYTES, m, llrs + i);
      ByteVector second = fromArray(BYTES, m, llrs + quarter + i);
      ByteVector third = fromArray(BYTES, m, llrs + 2 * quarter + i);
      ByteVector fourth = fromArray(BYTES, m, llrs + 3 * quarter + i);
      ByteVector upper = first.min(third).max(first.max(third).neg());
      ByteVector lower = second.min(fourth).max(second.max(fourth).neg());
      upper.intoArray(m, s.out() + i);
      lower.intoArray(m, s.out() + quarter + i);
      upper.min(lower).max(upper.max(lower).neg()).intoArray(m, s.flips() + i);
    }
  }

  static void addThenCheck(byte[] m, Step s) {
    int llrs = s.llrs();
    int quarter = s.size() >> 1;
    for (int i = 0; i < quarter; i += WIDTH) {
      ByteVector bit = fromArray(BYTES, m, s.bits() + i);
      ByteVector upper = fromArray(BYTES, m, llrs + i).lanewise(XOR, bit).sub(bit);
      upper = upper.add(fromArray(BYTES, m, llrs + 2 * quarter + i)).min(HIGH).max(LOW);
      bit = fromArray(BYTES, m, s.bits() + quarter + i);
      ByteVector lower = fromArray(BYTES, m, llrs + quarter + i).lanewise(XOR, bit).sub(bit);
      lower = lower.add(fromArray(BYTES, m, llrs + 3 * quarter + i)).min(HIGH).max(LOW);
      upper.intoArray(m, s.out() + i);
      lower.intoArray(m, s.out() + quarter + i);
      upper.min(lower).max(upper.max(lower).neg()).intoArray(m, s.flips() + i);
    }
  }

  static void sliceRight(byte[] m, Step s) {
    int llrs = s.llrs();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector left = fromArray(BYTES, m, bits + i);
      ByteVector upper = fromArray(BYTES, m, llrs + i).lanewise(XOR, left).sub(left);
      ByteVector right = upper.add(fromArray(BYTES, m, llrs + size + i)).min(ZERO).max(ONES);
      left.lanewise(XOR, right).intoArray(m, bits + i);
      right.intoArray(m, bits + size + i);
    }
  }
}
