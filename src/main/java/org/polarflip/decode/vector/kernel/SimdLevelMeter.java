package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.FLOATS;
import static org.polarflip.decode.vector.kernel.Simd.INTS;
import static org.polarflip.decode.vector.kernel.Simd.SHORTS;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import org.polarflip.signal.LevelMeter;

/** {@link LevelMeter} on vectors. It adds in the same order, so the float sums are equal. */
public final class SimdLevelMeter extends LevelMeter {
  /**
   * Memory limits the speed here. So four vectors are summed at once where they fit a stride, and
   * the frame is read only once or twice.
   */
  private static final boolean FOUR_VECTORS = 4 * FLOATS.length() <= STRIDE;

  /** So many bytes' magnitudes add up within the shorts of a vector. */
  private static final int SHORT_RUN = 128 * WIDTH;

  @Override
  public void measure(float[] values, int offset, int length) {
    if (length < STRIDE) {
      super.measure(values, offset, length);
      return;
    }
    int lanes = FLOATS.length();
    for (int part = 0; part < STRIDE; part += 4 * lanes) {
      FloatVector magnitudeA = FloatVector.zero(FLOATS);
      FloatVector magnitudeB = magnitudeA;
      FloatVector magnitudeC = magnitudeA;
      FloatVector magnitudeD = magnitudeA;
      FloatVector squareA = magnitudeA;
      FloatVector squareB = magnitudeA;
      FloatVector squareC = magnitudeA;
      FloatVector squareD = magnitudeA;
      for (int i = offset + part; i < offset + length; i += STRIDE) {
        FloatVector a = FloatVector.fromArray(FLOATS, values, i);
        FloatVector b = FloatVector.fromArray(FLOATS, values, i + lanes);
        magnitudeA = magnitudeA.add(a.abs());
        magnitudeB = magnitudeB.add(b.abs());
        squareA = squareA.add(a.mul(a));
        squareB = squareB.add(b.mul(b));
        if (FOUR_VECTORS) {
          FloatVector c = FloatVector.fromArray(FLOATS, values, i + 2 * lanes);
          FloatVector d = FloatVector.fromArray(FLOATS, values, i + 3 * lanes);
          magnitudeC = magnitudeC.add(c.abs());
          magnitudeD = magnitudeD.add(d.abs());
          squareC = squareC.add(c.mul(c));
          squareD = squareD.add(d.mul(d));
        }
      }
      magnitudeA.intoArray(magnitudes, part);
      magnitudeB.intoArray(magnitudes, part + lanes);
      squareA.intoArray(squares, part);
      squareB.intoArray(squares, part + lanes);
      if (FOUR_VECTORS) {
        magnitudeC.intoArray(magnitudes, part + 2 * lanes);
        magnitudeD.intoArray(magnitudes, part + 3 * lanes);
        squareC.intoArray(squares, part + 2 * lanes);
        squareD.intoArray(squares, part + 3 * lanes);
      }
    }
    addPartialSums();
  }

  @Override
  public void measure(byte[] values, int offset, int length) {
    if (length < WIDTH) {
      super.measure(values, offset, length);
      return;
    }
    magnitudeSum = 0;
    squareSum = 0;
    for (int done = 0; done < length; done += SHORT_RUN) {
      addRun(values, offset + done, Math.min(SHORT_RUN, length - done));
    }
  }

  private void addRun(byte[] values, int offset, int length) {
    ShortVector magnitude = ShortVector.zero(SHORTS);
    IntVector wholes = IntVector.zero(INTS);
    IntVector uppers = wholes;
    for (int i = 0; i < length; i += WIDTH) {
      // Read as unsigned, the magnitude of -128 is right too.
      ShortVector pairs =
          ByteVector.fromArray(BYTES, values, offset + i).abs().reinterpretAsShorts();
      ShortVector even = pairs.and((short) 0xFF);
      ShortVector odd = pairs.lanewise(LSHR, 8);
      magnitude = magnitude.add(even.add(odd));
      IntVector powers = even.mul(even).add(odd.mul(odd)).reinterpretAsInts();
      wholes = wholes.add(powers);
      uppers = uppers.add(powers.lanewise(LSHR, 16));
    }
    IntVector sums = magnitude.reinterpretAsInts();
    magnitudeSum += sums.and(0xFFFF).add(sums.lanewise(LSHR, 16)).reduceLanes(ADD);
    // In a whole int the upper short has counted 65536 times, and should have once.
    squareSum += wholes.sub(uppers.mul(0xFFFF)).reduceLanes(ADD);
  }
}
