package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.guard.Calibration.ROUNDER;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.FLOATS;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** The quantiser on vectors, for frames that fill at least one. */
public final class SimdQuantiser extends Quantiser {
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  /** Rounds as {@code ROUNDER} does, and leaves 128 more in the low byte, so that none borrows. */
  private static final float BIASED_ROUNDER = ROUNDER + 128;

  private static final int SIGN_BITS = 0x80808080;

  /** What rounders and biases leave in an int into which four rounded floats are shifted. */
  private static final int RESIDUE = ROUNDER_BITS ^ ROUNDER_BITS << 8 ^ SIGN_BITS;

  /** A mask like {@link Layout#bounded}'s, for the caller's arrays. */
  private static final int MAX_OFFSET = (1 << 30) - 1;

  private static final int FLOATS_IN_CACHE_LINE = 16;
  private static final float[] NONE = {};

  private float[] next = NONE;
  private int nextOffset;

  /** Never read, but without it the JIT would leave out the reading ahead. */
  @SuppressWarnings("unused")
  private int readAhead;

  SimdQuantiser(int length) {
    super(length);
  }

  @Override
  public void expect(float[] values, int offset) {
    next = offset >= 0 && offset <= values.length - length ? values : NONE;
    nextOffset = offset;
  }

  /** Also prefetches the next frame, so that waiting for memory overlaps with this arithmetic. */
  @Override
  public void pack(float[] values, int offset, float gain, int limit, long[] packed, int at) {
    if (offset > MAX_OFFSET) {
      super.pack(values, offset, gain, limit, packed, at);
      return;
    }
    float[] ahead = next == NONE ? values : next;
    int aheadOffset = next == NONE ? offset : nextOffset;
    next = NONE;
    int lines = 0;
    // Rounded floats are clamped by their bits, since integer minima are much the quicker.
    int high = ROUNDER_BITS + 128 + limit;
    int low = ROUNDER_BITS + 128 - limit;
    int quarter = Layout.bounded(length) >> 2;
    int to = Layout.bounded(at);
    for (int j = 0; j < quarter; j += FLOATS.length()) {
      for (int line = 0; line < 4 * FLOATS.length(); line += FLOATS_IN_CACHE_LINE) {
        lines ^= Float.floatToRawIntBits(ahead[aheadOffset + 4 * j + line]);
      }
      int from = (offset & MAX_OFFSET) + j;
      FloatVector top = FloatVector.fromArray(FLOATS, values, from + 3 * quarter);
      IntVector quads = top.mul(gain).add(BIASED_ROUNDER).reinterpretAsInts().min(high).max(low);
      for (int k = 2; k >= 0; k--) {
        FloatVector part = FloatVector.fromArray(FLOATS, values, from + k * quarter);
        IntVector quantised =
            part.mul(gain).add(BIASED_ROUNDER).reinterpretAsInts().min(high).max(low);
        quads = quads.lanewise(LSHL, 8).lanewise(XOR, quantised);
      }
      quads.lanewise(XOR, RESIDUE).reinterpretAsLongs().intoArray(packed, to + (j >> 1));
    }
    readAhead = lines;
  }

  /**
   * Clamps bytes, which is four times cheaper than clamping floats: first so that every product
   * fits a byte, and then to the largest quantised LLR. From a gain of 64 on, all but 0 saturates
   * anyway.
   */
  @Override
  public void pack(byte[] values, int offset, float anyGain, long[] packed, int at) {
    float gain = anyGain > 64 ? 64 : anyGain < -64 ? -64 : anyGain;
    int fitting = (int) (Byte.MAX_VALUE / Math.abs(gain));
    byte most = (byte) Math.min(Byte.MAX_VALUE, fitting);
    byte least = (byte) Math.max(Byte.MIN_VALUE, -fitting);
    for (int i = 0; i < length; i += WIDTH) {
      ByteVector fit = ByteVector.fromArray(BYTES, values, offset + i).min(most).max(least);
      IntVector biased = fit.reinterpretAsInts().lanewise(XOR, SIGN_BITS);
      // A byte planted in the rounder's mantissa is a float, with no conversion.
      IntVector low = biased.and(0xFFFF).or(ROUNDER_BITS);
      IntVector high = biased.lanewise(LSHR, 16).or(ROUNDER_BITS);
      // The odd bytes stay where they are, and count 256 times.
      FloatVector part = high.and(~0xFF).reinterpretAsFloats().sub(ROUNDER + 128 * 256);
      IntVector quads = part.mul(gain / 256).add(BIASED_ROUNDER).reinterpretAsInts();
      part = high.and(~0xFF00).reinterpretAsFloats().sub(ROUNDER + 128);
      IntVector quantised = part.mul(gain).add(BIASED_ROUNDER).reinterpretAsInts();
      quads = quads.lanewise(LSHL, 8).lanewise(XOR, quantised);
      part = low.and(~0xFF).reinterpretAsFloats().sub(ROUNDER + 128 * 256);
      quantised = part.mul(gain / 256).add(BIASED_ROUNDER).reinterpretAsInts();
      quads = quads.lanewise(LSHL, 8).lanewise(XOR, quantised);
      part = low.and(~0xFF00).reinterpretAsFloats().sub(ROUNDER + 128);
      quantised = part.mul(gain).add(BIASED_ROUNDER).reinterpretAsInts();
      quads = quads.lanewise(LSHL, 8).lanewise(XOR, quantised).lanewise(XOR, RESIDUE);
      quads
          .reinterpretAsBytes()
          .min((byte) MAX_UNITS)
          .max((byte) -MAX_UNITS)
          .reinterpretAsLongs()
          .intoArray(packed, at + (i >> 3));
    }
  }
}
