package org.polarflip.code;

import java.util.Arrays;
import org.polarflip.Internal;

/** Bits that are added to a frame as it is sent. Immutable. */
@Internal
public final class Scrambling {
  private final float[] signs;
  private final long[] packed;

  /** From zeros and ones. */
  public Scrambling(int[] bits) {
    signs = new float[bits.length];
    packed = new long[Bits.longsFor(bits.length)];
    for (int i = 0; i < bits.length; i++) {
      signs[i] = 1 - 2 * bits[i];
      packed[i >> 6] |= (long) bits[i] << i;
    }
  }

  public Scrambling part(int from, int length) {
    int[] bits = new int[length];
    Arrays.setAll(bits, i -> bit(from + i));
    return new Scrambling(bits);
  }

  public int bit(int index) {
    return Bits.get(packed, index);
  }

  /** Scrambles or descrambles soft values in place. */
  public void apply(float[] values) {
    apply(values, values);
  }

  /** The same from the start of one array into another. */
  public void apply(float[] from, float[] to) {
    for (int i = 0; i < signs.length; i++) {
      to[i] = from[i] * signs[i];
    }
  }

  /** The same for packed {@link Bits}. */
  public void apply(long[] bits) {
    for (int i = 0; i < packed.length; i++) {
      bits[i] ^= packed[i];
    }
  }
}
