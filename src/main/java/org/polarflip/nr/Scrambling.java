package org.polarflip.nr;

import java.util.Arrays;

/** A stretch of the Gold sequence of TS 38.211 clause 5.2.1, as signs. Immutable. */
final class Scrambling {
  private static final int WARM_UP = 1600;
  private static final int TOP_BIT = 30;

  private final float[] signs;

  private Scrambling(float[] signs) {
    this.signs = signs;
  }

  /** The first bits of the sequence whose c_init is the low 31 bits of a seed. */
  static Scrambling gold(int seed, int length) {
    float[] signs = new float[length];
    int x1 = 1;
    int x2 = seed & Integer.MAX_VALUE;
    for (int n = -WARM_UP; n < length; n++) {
      if (n >= 0) {
        signs[n] = 1 - 2 * ((x1 ^ x2) & 1);
      }
      x1 = x1 >>> 1 | (Integer.bitCount(x1 & 0b1001) & 1) << TOP_BIT;
      x2 = x2 >>> 1 | (Integer.bitCount(x2 & 0b1111) & 1) << TOP_BIT;
    }
    return new Scrambling(signs);
  }

  Scrambling part(int from, int length) {
    return new Scrambling(Arrays.copyOfRange(signs, from, from + length));
  }

  int bit(int index) {
    return signs[index] < 0 ? 1 : 0;
  }

  /** Scrambles or descrambles soft values in place. */
  void apply(float[] values) {
    for (int i = 0; i < signs.length; i++) {
      values[i] *= signs[i];
    }
  }
}
