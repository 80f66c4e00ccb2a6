package org.polarflip.decode.vector;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.Calibration.MAX_STEPS;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import org.polarflip.decode.vector.Step.Op;

/** Runs steps a vector at a time, for up to {@link Simd#WIDTH} lanes. */
final class SimdSteps {
  private static final byte ZERO = 0;
  private static final byte ONES = -1;
  private static final byte HIGH = MAX_STEPS;
  private static final byte LOW = -MAX_STEPS;
  private static final byte WIDE = Step.WIDE_LIMIT;

  /** A vector of -1 and then one of 0: loaded at WIDTH - n, it masks all but the first n bytes. */
  private static final byte[] FIRST = new byte[2 * WIDTH];

  static {
    Arrays.fill(FIRST, 0, WIDTH, (byte) -1);
  }

  private SimdSteps() {}

  static void run(Step[] steps, byte[] m) {
    for (Step s : steps) {

      switch (s.op()) {
        case CHECK -> check(m, s);
        case ADD_SIGNED -> addSigned(m, s);
        case ADD -> add(m, s);
        case WIDE_ADD_SIGNED -> wideAddSigned(m, s);
        case WIDE_ADD -> wideAdd(m, s);
        case HALVE -> halve(m, s);
        case SLICE -> slice(m, s);
        case CLEAR -> clear(m, s);
        case COMBINE -> combine(m, s);
        case REPEAT -> repeat(m, s);
        case FOUR_LEAVES -> {
          firstTwoLeaves(m, s);
          lastTwoLeaves(m, s);
        }
        case FOUR_EQUAL -> fourEqual(m, s);
        case FOUR_EVEN -> fourEven(m, s);
        case LEAF -> leaf(m, s);
        case PARITY -> parity(m, s);
      }
    }
  }

  private static void check(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector a = fromArray(BYTES, m, llrs + i);
      ByteVector b = fromArray(BYTES, m, llrs + size + i);
      a.min(b).max(a.max(b).neg()).intoArray(m, out + i);
    }
  }

  private static void addSigned(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector a = fromArray(BYTES, m, llrs + i);
      ByteVector b = fromArray(BYTES, m, llrs + size + i);
      ByteVector bit = fromArray(BYTES, m, bits + i);
      a.lanewise(XOR, bit).add(b.sub(bit)).min(HIGH).max(LOW).intoArray(m, out + i);
    }
  }

  private static void add(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector a = fromArray(BYTES, m, llrs + i);
      a.add(fromArray(BYTES, m, llrs + size + i)).min(HIGH).max(LOW).intoArray(m, out + i);
    }
  }

  /** JDK 17 has no saturating add, so a is first clamped to the room that b leaves. */
  private static void wideAddSigned(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector bit = fromArray(BYTES, m, bits + i);
      ByteVector a = fromArray(BYTES, m, llrs + i).lanewise(XOR, bit).sub(bit);
      ByteVector b = fromArray(BYTES, m, llrs + size + i);
      a.min(b.max(ZERO).lanewise(XOR, WIDE))
          .max(b.min(ZERO).add(WIDE).neg())
          .add(b)
          .intoArray(m, out + i);
    }
  }

  private static void wideAdd(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector a = fromArray(BYTES, m, llrs + i);
      ByteVector b = fromArray(BYTES, m, llrs + size + i);
      a.min(b.max(ZERO).lanewise(XOR, WIDE))
          .max(b.min(ZERO).add(WIDE).neg())
          .add(b)
          .intoArray(m, out + i);
    }
  }

  private static void halve(byte[] m, Step s) {
    for (int i = s.llrs(); i < s.llrs() + s.size(); i += WIDTH) {
      ByteVector llr = fromArray(BYTES, m, i);
      llr.lanewise(ASHR, 1).or(llr.and((byte) 1)).intoArray(m, i);
    }
  }

  private static void slice(byte[] m, Step s) {
    int llrs = s.llrs();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      fromArray(BYTES, m, llrs + i).min(ZERO).max(ONES).intoArray(m, bits + i);
    }
  }

  private static void clear(byte[] m, Step s) {
    for (int i = s.bits(); i < s.bits() + s.size(); i += WIDTH) {
      ByteVector.zero(BYTES).intoArray(m, i);
    }
  }

  private static void combine(byte[] m, Step s) {
    int bits = s.bits();
    int size = s.size();
    ByteVector left = fromArray(BYTES, FIRST, Math.max(0, WIDTH - size));
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector right = fromArray(BYTES, m, bits + size + i).and(left);
      fromArray(BYTES, m, bits + i).lanewise(XOR, right).intoArray(m, bits + i);
    }
  }

  private static void repeat(byte[] m, Step s) {
    int bits = s.bits();
    int size = s.size();
    ByteVector left = fromArray(BYTES, FIRST, Math.max(0, WIDTH - size));
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector old = fromArray(BYTES, m, bits + i);
      ByteVector right = fromArray(BYTES, m, bits + size + i);
      old.lanewise(XOR, old.lanewise(XOR, right).and(left)).intoArray(m, bits + i);
    }
  }

  /**
   * Half of {@link Op#FOUR_LEAVES}, which is too long for JDK 17 to compile as one method. A frozen
   * leaf's LLR goes to the next information bit's row, which overwrites it.
   */
  private static void firstTwoLeaves(byte[] m, Step s) {
    int row = s.size();
    ByteVector a = fromArray(BYTES, m, s.llrs());
    ByteVector b = fromArray(BYTES, m, s.llrs() + row);
    ByteVector c = fromArray(BYTES, m, s.llrs() + 2 * row);
    ByteVector d = fromArray(BYTES, m, s.llrs() + 3 * row);
    ByteVector upper = a.min(c).max(a.max(c).neg());
    ByteVector lower = b.min(d).max(b.max(d).neg());
    ByteVector llr = upper.min(lower).max(upper.max(lower).neg());
    llr.intoArray(m, s.out());
    ByteVector u0 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, s.flips()));
    u0 = u0.and((byte) -(s.pattern() & 1));
    int at = (s.pattern() & 1) * row;
    llr = upper.lanewise(XOR, u0).sub(u0).min(lower.max(ZERO).lanewise(XOR, WIDE));
    llr = llr.max(lower.min(ZERO).add(WIDE).neg()).add(lower);
    llr.intoArray(m, s.out() + at);
    ByteVector u1 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, s.flips() + at));
    u1 = u1.and((byte) -(s.pattern() >> 1 & 1));
    u0.lanewise(XOR, u1).intoArray(m, s.bits());
    u1.intoArray(m, s.bits() + Layout.MAX_VECTOR_BYTES);
  }

  private static void lastTwoLeaves(byte[] m, Step s) {
    int row = s.size();
    ByteVector a = fromArray(BYTES, m, s.llrs());
    ByteVector b = fromArray(BYTES, m, s.llrs() + row);
    ByteVector c = fromArray(BYTES, m, s.llrs() + 2 * row);
    ByteVector d = fromArray(BYTES, m, s.llrs() + 3 * row);
    // A whole vector apart, so that each load is served by the store before it.
    ByteVector sum = fromArray(BYTES, m, s.bits());
    ByteVector u1 = fromArray(BYTES, m, s.bits() + Layout.MAX_VECTOR_BYTES);
    ByteVector upper = a.lanewise(XOR, sum).sub(sum).min(c.max(ZERO).lanewise(XOR, WIDE));
    upper = upper.max(c.min(ZERO).add(WIDE).neg()).add(c);
    ByteVector lower = b.lanewise(XOR, u1).sub(u1).min(d.max(ZERO).lanewise(XOR, WIDE));
    lower = lower.max(d.min(ZERO).add(WIDE).neg()).add(d);
    ByteVector llr = upper.min(lower).max(upper.max(lower).neg());
    int at = Integer.bitCount(s.pattern() & 3) * row;
    llr.intoArray(m, s.out() + at);
    ByteVector u2 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, s.flips() + at));
    u2 = u2.and((byte) -(s.pattern() >> 2 & 1));
    at += (s.pattern() >> 2 & 1) * row;
    llr = upper.lanewise(XOR, u2).sub(u2).min(lower.max(ZERO).lanewise(XOR, WIDE));
    llr = llr.max(lower.min(ZERO).add(WIDE).neg()).add(lower);
    llr.intoArray(m, s.out() + at);
    ByteVector u3 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, s.flips() + at));
    u3 = u3.and((byte) -(s.pattern() >> 3 & 1));
    ByteVector right = u2.lanewise(XOR, u3);
    sum.lanewise(XOR, right).intoArray(m, s.bits());
    u1.lanewise(XOR, u3).intoArray(m, s.bits() + row);
    right.intoArray(m, s.bits() + 2 * row);
    u3.intoArray(m, s.bits() + 3 * row);
  }

  private static void fourEqual(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    ByteVector upper = fromArray(BYTES, m, llrs).add(fromArray(BYTES, m, llrs + 2 * row));
    ByteVector lower = fromArray(BYTES, m, llrs + row).add(fromArray(BYTES, m, llrs + 3 * row));
    ByteVector bit = upper.min(HIGH).max(LOW).add(lower.min(HIGH).max(LOW)).min(ZERO).max(ONES);
    for (int k = 0; k < 4; k++) {
      bit.intoArray(m, s.bits() + k * row);
    }
  }

  private static void fourEven(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    int bits = s.bits();
    ByteVector a = fromArray(BYTES, m, llrs);
    ByteVector b = fromArray(BYTES, m, llrs + row);
    ByteVector c = fromArray(BYTES, m, llrs + 2 * row);
    ByteVector d = fromArray(BYTES, m, llrs + 3 * row);
    ByteVector sum = a.min(c).max(a.max(c).neg()).add(b.min(d).max(b.max(d).neg()));
    ByteVector left = sum.min(ZERO).max(ONES);
    ByteVector third = a.lanewise(XOR, left).add(c.sub(left)).min(ZERO).max(ONES);
    ByteVector fourth = b.lanewise(XOR, left).add(d.sub(left)).min(ZERO).max(ONES);
    left.lanewise(XOR, third).intoArray(m, bits);
    left.lanewise(XOR, fourth).intoArray(m, bits + row);
    third.intoArray(m, bits + 2 * row);
    fourth.intoArray(m, bits + 3 * row);
  }

  private static void leaf(byte[] m, Step s) {
    ByteVector llr = fromArray(BYTES, m, s.llrs());
    llr.intoArray(m, s.out());
    llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, s.flips())).intoArray(m, s.bits());
  }

  private static void parity(byte[] m, Step s) {
    ByteVector sign = fromArray(BYTES, m, s.llrs()).min(ZERO).max(ONES);
    ByteVector decision = sign.lanewise(XOR, fromArray(BYTES, m, s.flips()));
    fromArray(BYTES, m, s.bits()).lanewise(XOR, decision).intoArray(m, s.bits());
  }
}
