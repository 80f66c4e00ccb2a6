package org.polarflip.decode.vector.kernel;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.vector.kernel.ScalarKernels.LONG_AT;
import static org.polarflip.decode.vector.kernel.ScalarSteps.minSum;
import static org.polarflip.decode.vector.kernel.ScalarSteps.signedSum;
import static org.polarflip.decode.vector.kernel.Step.WIDE_LIMIT;

/**
 * The first pass below a node of 32 leaves, for a pass with a single frame. Steps there would fill
 * a fraction of a vector, and each would wait for the last one's store. So this keeps eight LLRs in
 * a long, and stays in registers. It gives the bits that the steps give, ties included.
 *
 * <p>Most nodes of a high rate need no decoding. If no LLR is 0 and their signs are a code word of
 * the node, then f gives the left child signs that are one of its code words, g only adds
 * magnitudes, and so SC returns those very signs. Lanes cannot use this, since one of them nearly
 * always has an error.
 *
 * <ul>
 *   <li><b>An LLR</b> is a byte that holds 64 more than its value, from 1 to 127. The free top bit
 *       takes carries and comparisons. Those only go upwards, so unused bytes may hold anything.
 *   <li><b>A node's bits</b> are one long, with bit 8 k + j of the node as bit k of byte j.
 *   <li><b>{@code info}</b> has bit i set if the node's leaf i carries information.
 * </ul>
 */
public final class SingleFrameNode {
  /** The leaves of such a node, whose LLRs fill four longs. */
  public static final int SIZE = 32;

  private static final int BIAS = MAX_UNITS + 1;
  private static final long EACH = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;

  private SingleFrameNode() {}

  static void decode(byte[] m, Step s) {
    long x0 = load(m, s.llrs());
    long x1 = load(m, s.llrs() + 8);
    long x2 = load(m, s.llrs() + 16);
    long x3 = load(m, s.llrs() + 24);
    long bits = thirtyTwo(x0, x1, x2, x3, s.pattern());
    for (int k = 0; k < SIZE / Long.BYTES; k++) {
      LONG_AT.set(m, s.bits() + k * Long.BYTES, (bits >>> k & EACH) * 0xFF);
    }
  }

  private static long thirtyTwo(long x0, long x1, long x2, long x3, int info) {
    if (Integer.bitCount(info) > 16
        && isCodeWord(inOrder(x0) | inOrder(x1) << 8 | inOrder(x2) << 16 | inOrder(x3) << 24, info)
        && (nonZero(x0) & nonZero(x1) & nonZero(x2) & nonZero(x3)) == TOPS) {
      return signs(x0) | signs(x1) << 1 | signs(x2) << 2 | signs(x3) << 3;
    }
    long left = (info & 0xFFFF) == 0 ? 0 : sixteen(f(x0, x2), f(x1, x3), info & 0xFFFF);
    long right = sixteen(g(x0, x2, left & EACH), g(x1, x3, left >>> 1 & EACH), info >>> 16);
    return (left ^ right) | right << 2;
  }

  private static long sixteen(long a, long b, int info) {
    if (info == 0xFFFF
        || (Integer.bitCount(info) > 6
            && isCodeWord(inOrder(a) | inOrder(b) << 8, info)
            && (nonZero(a) & nonZero(b)) == TOPS)) {
      return signs(a) | signs(b) << 1;
    }
    long left = (info & 0xFF) == 0 ? 0 : eight(f(a, b), info & 0xFF);
    long right = eight(g(a, b, left), info >>> 8);
    return (left ^ right) | right << 1;
  }

  private static long eight(long x, int info) {
    if (info == 0xFF
        || (Integer.bitCount(info) > 3 && isCodeWord(inOrder(x), info) && nonZero(x) == TOPS)) {
      return signs(x);
    }
    long left = (info & 0xF) == 0 ? 0 : four(f(x, x >>> 32), info & 0xF);
    long right =
        info >>> 4 == 0xF ? signsOfG(x, x >>> 32, left) : four(g(x, x >>> 32, left), info >>> 4);
    return ((left ^ right) & 0xFFFFFFFFL) | right << 32;
  }

  /** The bits in the upper four bytes mean nothing. */
  private static long four(long x, int info) {
    if (info == 0b1000) {
      return signOfSum(g(x, x >>> 16, 0));
    }
    if (info == 0b1110) {
      long left = signOfSum(f(x, x >>> 16));
      long right = signsOfG(x, x >>> 16, left);
      return ((left ^ right) & 0xFFFF) | right << 16;
    }
    return info == 0b1111 ? signs(x) : leafByLeaf(x, info);
  }

  /** {@link Step.Op#FOUR_LEAVES}, for the rarer patterns. */
  private static long leafByLeaf(long x, int info) {
    int a = (byte) x - BIAS;
    int b = (byte) (x >>> 8) - BIAS;
    int c = (byte) (x >>> 16) - BIAS;
    int d = (byte) (x >>> 24) - BIAS;
    int left = (info & 3) == 0 ? 0 : twoLeaves(minSum(a, c), minSum(b, d), info);
    int right =
        twoLeaves(
            signedSum(a, c, -(left & 1), WIDE_LIMIT),
            signedSum(b, d, -(left >> 8), WIDE_LIMIT),
            info >> 2);
    return (left ^ right) | right << 16;
  }

  private static int twoLeaves(int a, int b, int info) {
    int u0 = minSum(a, b) >>> 31 & info;
    int u1 = (b + (a ^ -u0) + u0) >>> 31 & info >> 1;
    return (u0 ^ u1) | u1 << 8;
  }

  /** Whether these bits, taken back through the polar transform, have 0 at every frozen leaf. */
  private static boolean isCodeWord(int bits, int info) {
    int u = bits ^ bits >>> 16;
    u ^= u >>> 8 & 0x00FF00FF;
    u ^= u >>> 4 & 0x0F0F0F0F;
    u ^= u >>> 2 & 0x33333333;
    u ^= u >>> 1 & 0x55555555;
    return (u & ~info) == 0;
  }

  /** The eight signs side by side, which the product collects in its top byte. */
  private static int inOrder(long x) {
    return (int) ((signs(x) * 0x0102040810204080L) >>> 56);
  }

  /** The top bit of each byte whose LLR is not 0. */
  private static long nonZero(long x) {
    return ((x ^ BIAS * EACH) + ~TOPS) & TOPS;
  }

  /** The seven low bits of a byte within +-63 are its value modulo 128. */
  private static long load(byte[] m, int at) {
    return ((long) LONG_AT.get(m, at) & ~TOPS) ^ BIAS * EACH;
  }

  /** max(min(a, b), -max(a, b)). Both swap by xor, where a mask allows it. */
  private static long f(long a, long b) {
    long swap = (a ^ b) & atLeast(a, b);
    long least = a ^ swap;
    long negated = TOPS - (b ^ swap);
    return negated ^ ((least ^ negated) & atLeast(least, negated));
  }

  /** 127 in the bytes where a is at least b: there the subtraction leaves the top bit set. */
  private static long atLeast(long a, long b) {
    return lowSeven(((a | TOPS) - b) & TOPS);
  }

  private static long lowSeven(long tops) {
    return tops - (tops >>> 7);
  }

  /** b + (-1)^u a, saturated. */
  private static long g(long a, long b, long u) {
    long sum = unsaturated(a, b, u);
    // The sums that fit lie from 65 to 191. Of the others, the top bit shows the side.
    long high = sum & sum << 1 & TOPS;
    long less = sum - EACH;
    long low = ~(less | less << 1) & TOPS;
    long fitting = (sum & ~TOPS) ^ BIAS * EACH;
    return ((fitting | lowSeven(high)) & ~lowSeven(low)) | low >>> 7;
  }

  /** 128 more than g's value. To negate is to take from 128, which is to invert and add 1. */
  private static long unsaturated(long a, long b, long u) {
    return (a ^ ((u << 7) - u)) + (b + u);
  }

  private static long signs(long x) {
    return ~x >>> 6 & EACH;
  }

  private static long signsOfG(long a, long b, long u) {
    return ~unsaturated(a, b, u) >>> 7 & EACH;
  }

  /** The bit that the two lowest LLRs decide together, in every byte. */
  private static long signOfSum(long x) {
    return (((x + (x >>> 8)) >>> 7 & 1) - 1) & EACH;
  }
}
