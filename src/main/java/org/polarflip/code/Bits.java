package org.polarflip.code;

import java.util.random.RandomGenerator;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/** Operations on bits that are packed into longs: bit i is bit i % 64 of long i / 64. */
@Internal
public final class Bits {
  private static final long[] LOWER_HALVES = {
    0x5555555555555555L, 0x3333333333333333L, 0x0F0F0F0F0F0F0F0FL,
    0x00FF00FF00FF00FFL, 0x0000FFFF0000FFFFL, 0x00000000FFFFFFFFL
  };

  private Bits() {}

  public static int longsFor(int bits) {
    return (bits + 63) >> 6;
  }

  public static int bytesFor(int bits) {
    return (bits + 7) >> 3;
  }

  /** Fills a payload of so many bits, and pads its last byte with zeros. */
  public static byte[] randomPayload(byte[] payload, int bits, RandomGenerator random) {
    random.nextBytes(payload);
    payload[payload.length - 1] &= (byte) (0xFF << (-bits & 7));
    return payload;
  }

  /** Refuses a payload that has fewer bits. */
  public static void checkPayload(byte[] payload, int bits) {
    if (payload.length < bytesFor(bits)) {
      throw new BadInputException(
          "a payload of %d bytes is too short for K = %d bits; give %d bytes"
              .formatted(payload.length, bits, bytesFor(bits)));
    }
  }

  public static int get(long[] packed, int index) {
    return (int) (packed[index >> 6] >>> index) & 1;
  }

  public static void toggle(long[] packed, int index) {
    packed[index >> 6] ^= 1L << index;
  }

  /** The index with its bits in reverse order, among {@code length} indices. */
  public static int reversedIndex(int index, int length) {
    return Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(length) + 1);
  }

  /** Moves each of {@code length} bits to its {@link #reversedIndex}. */
  public static void reverseIndices(long[] packed, int length) {
    for (int low = 0, high = Integer.numberOfTrailingZeros(length) - 1; low < high; low++, high--) {
      swapIndexBits(packed, low, high);
    }
  }

  /** Bits whose index has only the low one of two bits set trade places with their opposites. */
  private static void swapIndexBits(long[] packed, int low, int high) {
    int inLong = LOWER_HALVES.length;
    if (high < inLong) {
      int distance = (1 << high) - (1 << low);
      long movers = ~LOWER_HALVES[low] & LOWER_HALVES[high];
      for (int i = 0; i < packed.length; i++) {
        long change = (packed[i] ^ packed[i] >>> distance) & movers;
        packed[i] ^= change | change << distance;
      }
      return;
    }
    int far = 1 << (high - inLong);
    int near = low < inLong ? 0 : 1 << (low - inLong);
    int shift = low < inLong ? 1 << low : 0;
    long movers = low < inLong ? LOWER_HALVES[low] : -1;
    for (int i = 0; i < packed.length; i = ((i | far | near) + 1) & ~(far | near)) {
      long change = (packed[i + near] >>> shift ^ packed[i + far]) & movers;
      packed[i + near] ^= change << shift;
      packed[i + far] ^= change;
    }
  }

  /** Where a bit lands when each byte, a short last one too, is read from its other end. */
  public static int mirroredInByte(int index, int bits) {
    int first = index & ~7;
    return first + Math.min(8, bits - first) - 1 - (index & 7);
  }

  /** Multiplies by the polar matrix, which is its own inverse: u to x, or x to u. */
  public static void transform(long[] packed) {
    for (int i = 0; i < packed.length; i++) {
      long bits = packed[i];
      bits ^= bits >>> 1 & 0x5555555555555555L;
      bits ^= bits >>> 2 & 0x3333333333333333L;
      bits ^= bits >>> 4 & 0x0F0F0F0F0F0F0F0FL;
      bits ^= bits >>> 8 & 0x00FF00FF00FF00FFL;
      bits ^= bits >>> 16 & 0x0000FFFF0000FFFFL;
      packed[i] = bits ^ bits >>> 32;
    }
    int pairs = packed.length / 2;
    for (int half = 1; half < packed.length; half *= 2) {
      for (int pair = 0; pair < pairs; pair++) {
        int lower = pair + (pair & -half);
        packed[lower] ^= packed[lower + half];
      }
    }
  }

  /** Turns a parity check on u into the same check on x. */
  static void transformCheck(long[] check, int length) {
    for (int stage = 0; stage < LOWER_HALVES.length && 1 << stage < length; stage++) {
      for (int i = 0; i < check.length; i++) {
        check[i] ^= (check[i] & LOWER_HALVES[stage]) << (1 << stage);
      }
    }
    for (int half = 1; half < check.length; half *= 2) {
      for (int i = 0; i < check.length; i++) {
        if ((i & half) != 0) {
          check[i] ^= check[i - half];
        }
      }
    }
  }
}
