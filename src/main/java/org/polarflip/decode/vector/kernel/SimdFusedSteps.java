package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;

/**
 * Steps that do the work of several of {@link SimdSteps}: most nodes are so small that a call costs
 * as much as its work. Each stores its upper half first, so that the lower one overwrites what a
 * vector has written past it.
 */
final class SimdFusedSteps {
  private static final byte ZERO = 0;
  private static final byte ONES = -1;
  private static final byte HIGH = MAX_UNITS;
  private static final byte LOW = -MAX_UNITS;
  private static final byte WIDE = Step.WIDE_LIMIT;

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

  static void wideAddThenCheck(byte[] m, Step s) {
    int llrs = s.llrs();
    int quarter = s.size() >> 1;
    ByteVector least = ByteVector.broadcast(BYTES, (byte) -WIDE);
    for (int i = 0; i < quarter; i += WIDTH) {
      ByteVector bit = fromArray(BYTES, m, s.bits() + i);
      ByteVector a = fromArray(BYTES, m, llrs + i).lanewise(XOR, bit).sub(bit);
      ByteVector b = fromArray(BYTES, m, llrs + 2 * quarter + i);
      ByteVector upper = a.min(b.max(ZERO).lanewise(XOR, WIDE)).max(least.sub(b.min(ZERO))).add(b);
      bit = fromArray(BYTES, m, s.bits() + quarter + i);
      a = fromArray(BYTES, m, llrs + quarter + i).lanewise(XOR, bit).sub(bit);
      b = fromArray(BYTES, m, llrs + 3 * quarter + i);
      ByteVector lower = a.min(b.max(ZERO).lanewise(XOR, WIDE)).max(least.sub(b.min(ZERO))).add(b);
      upper.intoArray(m, s.out() + i);
      lower.intoArray(m, s.out() + quarter + i);
      upper.min(lower).max(upper.max(lower).neg()).intoArray(m, s.flips() + i);
    }
  }

  /** The last quarter does not change, but a vector may have written into it. */
  static void combineTwice(byte[] m, Step s) {
    int bits = s.bits();
    int quarter = s.size() >> 1;
    for (int i = 0; i < quarter; i += WIDTH) {
      ByteVector fourth = fromArray(BYTES, m, bits + 3 * quarter + i);
      ByteVector third = fromArray(BYTES, m, bits + 2 * quarter + i).lanewise(XOR, fourth);
      ByteVector second = fromArray(BYTES, m, bits + quarter + i).lanewise(XOR, fourth);
      fromArray(BYTES, m, bits + i).lanewise(XOR, third).intoArray(m, bits + i);
      second.intoArray(m, bits + quarter + i);
      third.intoArray(m, bits + 2 * quarter + i);
      fourth.intoArray(m, bits + 3 * quarter + i);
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
