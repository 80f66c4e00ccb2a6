package org.polarflip.decode.vector.kernel;

import static org.polarflip.decode.guard.Calibration.quantise;

/**
 * Turns frames of one length into fixed point, eight values to a long and the lowest byte first.
 * This scalar kernel defines what {@link SimdQuantiser} has to match. Not thread-safe.
 */
public class Quantiser {
  final int length;

  Quantiser(int length) {
    this.length = length;
  }

  /**
   * Says where the frame after the next one lies, so that it can be prefetched. The place need not
   * be valid.
   */
  public void expect(float[] values, int offset) {}

  /**
   * Quantises floats to within a limit. Byte 4 j + k gets value j of the frame's quarter k, an
   * order that vectors can produce by shifts alone.
   */
  public void pack(float[] values, int offset, float gain, int limit, long[] packed, int at) {
    int quarter = length / 4;
    for (int i = 0; i < length / 8; i++) {
      long bytes = 0;
      for (int k = 0; k < 8; k++) {
        bytes |=
            (quantise(values[offset + 2 * i + (k >> 2) + (k & 3) * quarter], gain, limit) & 0xFFL)
                << (8 * k);
      }
      packed[at + i] = bytes;
    }
  }

  /** Packs bytes in their own order. */
  public void pack(byte[] values, int offset, float gain, long[] packed, int at) {
    for (int i = 0; i < length / 8; i++) {
      long bytes = 0;
      for (int k = 0; k < 8; k++) {
        bytes |= (quantise(values[offset + 8 * i + k], gain) & 0xFFL) << (8 * k);
      }
      packed[at + i] = bytes;
    }
  }
}
