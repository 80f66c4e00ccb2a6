package org.polarflip.chain;

import org.polarflip.BadInputException;

/** The sequences that scramble and whiten, as zeros and ones. */
public final class BitSequences {
  private static final int XORSHIFT_SEED = (int) 2463534242L;

  private BitSequences() {}

  /** The randomiser of CCSDS 131.0-B, x^8 + x^7 + x^5 + x^3 + 1 from all ones: FF 48 0E C0. */
  public static int[] ccsds(int count) {
    return shiftRegister(0x1A9, 0xFF, count);
  }

  /**
   * The seed's bits, lowest first; after them each bit is the sum of those earlier ones that the
   * polynomial's lower terms name.
   *
   * @param polynomial with its top term
   */
  public static int[] shiftRegister(long polynomial, long seed, int count) {
    int degree = Long.SIZE - 1 - Long.numberOfLeadingZeros(polynomial);
    if (degree < 1 || seed == 0 || seed >>> degree != 0) {
      throw new BadInputException(
          "the seed 0x%x does not suit the polynomial 0x%x; give the polynomial with its top term, and a smaller seed that is not 0, as in 0x1a9,0xff"
              .formatted(seed, polynomial));
    }
    int[] bits = new int[count];
    long register = seed;
    for (int i = 0; i < count; i++) {
      bits[i] = (int) register & 1;
      register = register >>> 1 | (Long.bitCount(register & polynomial) & 1L) << (degree - 1);
    }
    return bits;
  }

  /** The low byte of each value of Marsaglia's 32-bit xorshift, highest bit first. */
  public static int[] xorshift32(int count) {
    int[] bits = new int[count];
    int state = XORSHIFT_SEED;
    for (int i = 0; i < count; i++) {
      if (i % Byte.SIZE == 0) {
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
      }
      bits[i] = state >> (7 - i % Byte.SIZE) & 1;
    }
    return bits;
  }
}
