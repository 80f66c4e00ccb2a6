package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import org.polarflip.decode.vector.kernel.Step.Op;

/**
 * Runs steps a vector at a time, for up to {@link Simd#WIDTH} lanes. {@code m} is the pass's
 * memory.
 *
 * <p>A node's LLRs are an upper half a and a lower half b. SC gives its left child f(a, b) and,
 * once that child's bits u are known, its right child g(a, b, u) = b + (-1)^u a. A bit is a byte of
 * 0 or -1. Four tricks recur, written out each time since a call would box the vectors (see {@link
 * Simd}):
 *
 * <ul>
 *   <li><b>f</b> is sign(a) sign(b) min(|a|, |b|), which equals max(min(a, b), -max(a, b)).
 *   <li><b>Negating by a bit.</b> (a xor u) - u is a for u = 0, and ~a + 1 = -a for u = -1.
 *   <li><b>Deciding.</b> An LLR clamped to [-1, 0] is its bit; xor with a mask of flips inverts it.
 *   <li><b>Saturating.</b> JDK 17 has no saturating add, so a is first clamped to the room that b
 *       leaves: at most 127 - max(b, 0), which is max(b, 0) xor 127, and at least -(127 + min(b,
 *       0)).
 * </ul>
 */
final class SimdSteps {
  private static final byte ZERO = 0;
  private static final byte ONES = -1;
  private static final byte HIGH = MAX_UNITS;
  private static final byte LOW = -MAX_UNITS;
  private static final byte WIDE = Step.WIDE_LIMIT;

  /** A vector of -1 and then one of 0: loaded at WIDTH - n, it masks all but the first n bytes. */
  private static final byte[] FIRST = new byte[2 * WIDTH];

  static {
    Arrays.fill(FIRST, 0, WIDTH, (byte) -1);
  }

  private SimdSteps() {}

  /**
   * Dispatches by a chain of comparisons, with the commonest steps first. A switch would be slower:
   * it looks its case up in two tables, and its indirect jump is predicted worse.
   */
  static void run(Step[] steps, byte[] m) {
    for (Step s : steps) {
      Op op = s.op();
      if (op == Op.ADD_THEN_CHECK) {
        SimdFusedSteps.addThenCheck(m, s);
      } else if (op == Op.FOUR_LEAVES) {
        firstTwoLeaves(m, s);
        lastTwoLeaves(m, s);
      } else if (op == Op.SLICE_RIGHT) {
        SimdFusedSteps.sliceRight(m, s);
      } else if (op == Op.COMBINE) {
        combine(m, s);
      } else if (op == Op.WIDE_ADD_THEN_CHECK) {
        SimdFusedSteps.wideAddThenCheck(m, s);
      } else if (op == Op.COMBINE_TWICE) {
        SimdFusedSteps.combineTwice(m, s);
      } else if (op == Op.REPEAT) {
        repeat(m, s);
      } else if (op == Op.CHECK) {
        check(m, s.llrs(), s.out(), s.size());
      } else if (op == Op.WIDE_ADD_SIGNED) {
        wideAddSigned(m, s);
      } else if (op == Op.ADD) {
        add(m, s);
      } else if (op == Op.CHECK_TWICE) {
        SimdFusedSteps.checkTwice(m, s);
      } else if (op == Op.FOUR_PARITY_CHECK) {
        fourParityCheck(m, s);
      } else if (op == Op.FOUR_REPETITION) {
        fourRepetition(m, s);
      } else {
        runRarer(m, s);
      }
    }
  }

  private static void runRarer(byte[] m, Step s) {
    switch (s.op()) {
      case SINGLE_FRAME_NODE -> SingleFrameNode.decode(m, s);
      case ADD_SIGNED -> addSigned(m, s);
      case WIDE_ADD -> wideAdd(m, s);
      case HALVE -> halve(m, s.llrs(), s.size());
      case SLICE -> slice(m, s);
      case CLEAR -> clear(m, s);
      case LEAF -> leaf(m, s);
      case PARITY -> parity(m, s);
      default -> throw new AssertionError(s.op());
    }
  }

  /** f: the left child's LLRs. */
  static void check(byte[] m, int from, int to, int half) {
    int llrs = Layout.bounded(from);
    int out = Layout.bounded(to);
    int size = Layout.bounded(half);
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector upper = fromArray(BYTES, m, llrs + i);
      ByteVector lower = fromArray(BYTES, m, llrs + size + i);
      upper.min(lower).max(upper.max(lower).neg()).intoArray(m, out + i);
    }
  }

  /**
   * g within +-63, where a sum cannot overflow. The negation's "- u" is taken from the lower half:
   * the left child's LLRs.
   */
  private static void addSigned(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector upper = fromArray(BYTES, m, llrs + i);
      ByteVector lower = fromArray(BYTES, m, llrs + size + i);
      ByteVector bit = fromArray(BYTES, m, bits + i);
      upper.lanewise(XOR, bit).add(lower.sub(bit)).min(HIGH).max(LOW).intoArray(m, out + i);
    }
  }

  /** g for u = 0. */
  private static void add(byte[] m, Step s) {
    int llrs = s.llrs();
    int out = s.out();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector upper = fromArray(BYTES, m, llrs + i);
      upper.add(fromArray(BYTES, m, llrs + size + i)).min(HIGH).max(LOW).intoArray(m, out + i);
    }
  }

  /** g within +-127: negates by the bit, then adds with saturation. */
  private static void wideAddSigned(byte[] m, Step s) {
    ByteVector least = ByteVector.broadcast(BYTES, (byte) -WIDE);
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector bit = fromArray(BYTES, m, bits + i);
      ByteVector upper = fromArray(BYTES, m, llrs + i).lanewise(XOR, bit).sub(bit);
      ByteVector lower = fromArray(BYTES, m, llrs + size + i);
      upper
          .min(lower.max(ZERO).lanewise(XOR, WIDE))
          .max(least.sub(lower.min(ZERO)))
          .add(lower)
          .intoArray(m, out + i);
    }
  }

  /** The same for u = 0. */
  private static void wideAdd(byte[] m, Step s) {
    ByteVector least = ByteVector.broadcast(BYTES, (byte) -WIDE);
    int llrs = s.llrs();
    int out = s.out();
    int size = s.size();
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector upper = fromArray(BYTES, m, llrs + i);
      ByteVector lower = fromArray(BYTES, m, llrs + size + i);
      upper
          .min(lower.max(ZERO).lanewise(XOR, WIDE))
          .max(least.sub(lower.min(ZERO)))
          .add(lower)
          .intoArray(m, out + i);
    }
  }

  /** The bit that is shifted out is kept in the lowest: no bias, and no LLR becomes 0. */
  static void halve(byte[] m, int llrs, int size) {
    for (int i = llrs; i < llrs + size; i += WIDTH) {
      ByteVector llr = fromArray(BYTES, m, i);
      llr.lanewise(ASHR, 1).or(llr.and((byte) 1)).intoArray(m, i);
    }
  }

  /** With nothing frozen, SC's code word is the signs of the node's LLRs. */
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

  /**
   * Left xor right. Where half a node is shorter than a vector, the mask spares what follows it.
   */
  private static void combine(byte[] m, Step s) {
    int bits = s.bits();
    int size = s.size();
    ByteVector inLeftHalf = fromArray(BYTES, FIRST, Math.max(0, WIDTH - size));
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector right = fromArray(BYTES, m, bits + size + i).and(inLeftHalf);
      fromArray(BYTES, m, bits + i).lanewise(XOR, right).intoArray(m, bits + i);
    }
  }

  /** Copies right to left: old xor (old xor right) is right, within the same mask. */
  private static void repeat(byte[] m, Step s) {
    int bits = s.bits();
    int size = s.size();
    ByteVector inLeftHalf = fromArray(BYTES, FIRST, Math.max(0, WIDTH - size));
    for (int i = 0; i < size; i += WIDTH) {
      ByteVector old = fromArray(BYTES, m, bits + i);
      ByteVector right = fromArray(BYTES, m, bits + size + i);
      old.lanewise(XOR, old.lanewise(XOR, right).and(inLeftHalf)).intoArray(m, bits + i);
    }
  }

  /**
   * Half of {@link Op#FOUR_LEAVES}, which is too long for JDK 17 to compile as one method. A frozen
   * leaf's LLR goes to the next information bit's row, which overwrites it. The step is read first,
   * since late in so long a method the JIT inlines no more calls.
   */
  private static void firstTwoLeaves(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int flips = s.flips();
    int pattern = s.pattern();
    ByteVector llr0 = fromArray(BYTES, m, llrs);
    ByteVector llr1 = fromArray(BYTES, m, llrs + row);
    ByteVector llr2 = fromArray(BYTES, m, llrs + 2 * row);
    ByteVector llr3 = fromArray(BYTES, m, llrs + 3 * row);
    // The left pair's LLRs, by f; and by f again, leaf 0's.
    ByteVector upper = llr0.min(llr2).max(llr0.max(llr2).neg());
    ByteVector lower = llr1.min(llr3).max(llr1.max(llr3).neg());
    ByteVector llr = upper.min(lower).max(upper.max(lower).neg());
    llr.intoArray(m, out);
    ByteVector u0 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, flips));
    // A frozen leaf is masked to 0, and takes no row among the decisions and flips.
    u0 = u0.and((byte) -(pattern & 1));
    int at = (pattern & 1) * row;
    // Leaf 1's LLR is g(upper, lower, u0), saturated.
    llr = upper.lanewise(XOR, u0).sub(u0).min(lower.max(ZERO).lanewise(XOR, WIDE));
    llr = llr.max(lower.min(ZERO).add(WIDE).neg()).add(lower);
    llr.intoArray(m, out + at);
    ByteVector u1 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, flips + at));
    u1 = u1.and((byte) -(pattern >> 1 & 1));
    // The left pair's bits, parked for the other half.
    u0.lanewise(XOR, u1).intoArray(m, bits);
    u1.intoArray(m, bits + Layout.MAX_VECTOR_BYTES);
  }

  /** The right pair's LLRs by g from the left pair's bits; then leaves 2 and 3 as 0 and 1. */
  private static void lastTwoLeaves(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    int out = s.out();
    int bits = s.bits();
    int flips = s.flips();
    int pattern = s.pattern();
    ByteVector llr0 = fromArray(BYTES, m, llrs);
    ByteVector llr1 = fromArray(BYTES, m, llrs + row);
    ByteVector llr2 = fromArray(BYTES, m, llrs + 2 * row);
    ByteVector llr3 = fromArray(BYTES, m, llrs + 3 * row);
    // A whole vector apart, so that each load is served by the store before it.
    ByteVector u0XorU1 = fromArray(BYTES, m, bits);
    ByteVector u1 = fromArray(BYTES, m, bits + Layout.MAX_VECTOR_BYTES);
    ByteVector upper =
        llr0.lanewise(XOR, u0XorU1).sub(u0XorU1).min(llr2.max(ZERO).lanewise(XOR, WIDE));
    upper = upper.max(llr2.min(ZERO).add(WIDE).neg()).add(llr2);
    ByteVector lower = llr1.lanewise(XOR, u1).sub(u1).min(llr3.max(ZERO).lanewise(XOR, WIDE));
    lower = lower.max(llr3.min(ZERO).add(WIDE).neg()).add(llr3);
    ByteVector llr = upper.min(lower).max(upper.max(lower).neg());
    int at = Integer.bitCount(pattern & 3) * row;
    llr.intoArray(m, out + at);
    ByteVector u2 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, flips + at));
    u2 = u2.and((byte) -(pattern >> 2 & 1));
    at += (pattern >> 2 & 1) * row;
    llr = upper.lanewise(XOR, u2).sub(u2).min(lower.max(ZERO).lanewise(XOR, WIDE));
    llr = llr.max(lower.min(ZERO).add(WIDE).neg()).add(lower);
    llr.intoArray(m, out + at);
    ByteVector u3 = llr.min(ZERO).max(ONES).lanewise(XOR, fromArray(BYTES, m, flips + at));
    u3 = u3.and((byte) -(pattern >> 3 & 1));
    // The node's bits are u times the polar matrix of size 4.
    ByteVector right = u2.lanewise(XOR, u3);
    u0XorU1.lanewise(XOR, right).intoArray(m, bits);
    u1.lanewise(XOR, u3).intoArray(m, bits + row);
    right.intoArray(m, bits + 2 * row);
    u3.intoArray(m, bits + 3 * row);
  }

  /** A repetition code: all four bits take the sign of the LLRs' sum. */
  private static void fourRepetition(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    ByteVector upper = fromArray(BYTES, m, llrs).add(fromArray(BYTES, m, llrs + 2 * row));
    ByteVector lower = fromArray(BYTES, m, llrs + row).add(fromArray(BYTES, m, llrs + 3 * row));
    ByteVector bit = upper.min(HIGH).max(LOW).add(lower.min(HIGH).max(LOW)).min(ZERO).max(ONES);
    for (int k = 0; k < 4; k++) {
      bit.intoArray(m, s.bits() + k * row);
    }
  }

  /**
   * A single parity check. The left pair repeats one bit, decided by the sum of its two f values;
   * the right pair has nothing frozen, so its bits are the signs of its two g values.
   */
  private static void fourParityCheck(byte[] m, Step s) {
    int row = s.size();
    int llrs = s.llrs();
    int bits = s.bits();
    ByteVector llr0 = fromArray(BYTES, m, llrs);
    ByteVector llr1 = fromArray(BYTES, m, llrs + row);
    ByteVector llr2 = fromArray(BYTES, m, llrs + 2 * row);
    ByteVector llr3 = fromArray(BYTES, m, llrs + 3 * row);
    ByteVector sum =
        llr0.min(llr2).max(llr0.max(llr2).neg()).add(llr1.min(llr3).max(llr1.max(llr3).neg()));
    ByteVector left = sum.min(ZERO).max(ONES);
    ByteVector third = llr0.lanewise(XOR, left).add(llr2.sub(left)).min(ZERO).max(ONES);
    ByteVector fourth = llr1.lanewise(XOR, left).add(llr3.sub(left)).min(ZERO).max(ONES);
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

  /** Makes an earlier decision again, from its kept LLR and flip, and adds it to the parity bit. */
  private static void parity(byte[] m, Step s) {
    ByteVector sign = fromArray(BYTES, m, s.llrs()).min(ZERO).max(ONES);
    ByteVector decision = sign.lanewise(XOR, fromArray(BYTES, m, s.flips()));
    fromArray(BYTES, m, s.bits()).lanewise(XOR, decision).intoArray(m, s.bits());
  }
}
