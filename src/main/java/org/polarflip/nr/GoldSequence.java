package org.polarflip.nr;

import org.polarflip.code.Scrambling;

/** The scrambling sequence of TS 38.211 clause 5.2.1. */
final class GoldSequence {
  /** N_c in the standard: the bits that are discarded before the sequence begins. */
  private static final int DISCARDED_BITS = 1600;

  private static final int TOP_BIT = 30;

  private GoldSequence() {}

  /** The first bits of the sequence whose c_init is the low 31 bits of a seed. */
  static Scrambling of(int seed, int length) {
    int[] bits = new int[length];
    int x1 = 1;
    int x2 = seed & Integer.MAX_VALUE;
    for (int n = -DISCARDED_BITS; n < length; n++) {
      if (n >= 0) {
        bits[n] = (x1 ^ x2) & 1;
      }
      x1 = x1 >>> 1 | (Integer.bitCount(x1 & 0b1001) & 1) << TOP_BIT;
      x2 = x2 >>> 1 | (Integer.bitCount(x2 & 0b1111) & 1) << TOP_BIT;
    }
    return new Scrambling(bits);
  }
}
