package org.polarflip.util;

/**
 * The SplitMix64 generator of Steele, Lea and Flood: its n-th output is {@code mix(seed + n *
 * GAMMA)}. It is written out here because interleavers and saved simulations depend on its stream,
 * which no library promises to keep.
 */
public final class SplitMix64 {
  /** What the state grows by for each output: 2^64 over the golden ratio. */
  public static final long GAMMA = 0x9E3779B97F4A7C15L;

  private SplitMix64() {}

  /** The output for a state. It also serves as a hash of any value. */
  public static long mix(long state) {
    return finishMix(beginMix(state));
  }

  /** The first half of {@link #mix}, for loops that must be short for the JIT to vectorise them. */
  public static long beginMix(long state) {
    return (state ^ state >>> 30) * 0xBF58476D1CE4E5B9L;
  }

  /** The second half of {@link #mix}. */
  public static long finishMix(long begun) {
    long z = (begun ^ begun >>> 27) * 0x94D049BB133111EBL;
    return z ^ z >>> 31;
  }
}
