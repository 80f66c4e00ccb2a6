package org.polarflip.decode;

import java.util.Arrays;
import org.polarflip.Internal;

/** The masks that a sender may have added to the CRC, as 5G does with the RNTI. Immutable. */
@Internal
public final class CrcMasks {
  /** The plain CRC. */
  public static final CrcMasks NONE = anyOf(0);

  private final long[] sorted;
  private final long checkedBits;
  private final double bits;

  private CrcMasks(long[] sorted, long checkedBits) {
    this.sorted = sorted;
    this.checkedBits = checkedBits;
    this.bits = Long.bitCount(~checkedBits) + StrictMath.log(sorted.length) / StrictMath.log(2);
  }

  /** Any of these; the last CRC bit is a mask's lowest. */
  public static CrcMasks anyOf(long... masks) {
    return new CrcMasks(Arrays.stream(masks).distinct().sorted().toArray(), -1);
  }

  /** Any mask at all on the last {@code bits} bits. */
  public static CrcMasks anyOnLast(int bits) {
    return new CrcMasks(new long[] {0}, bits == Long.SIZE ? 0 : -1L << bits);
  }

  public boolean accepts(long syndrome) {
    long checked = syndrome & checkedBits;
    return sorted.length == 1 ? checked == sorted[0] : Arrays.binarySearch(sorted, checked) >= 0;
  }

  /** log2 of the number of masks: the bits that the CRC loses to them. */
  public double bits() {
    return bits;
  }
}
