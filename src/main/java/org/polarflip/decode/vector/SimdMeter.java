package org.polarflip.decode.vector;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.FLOATS;
import static org.polarflip.decode.vector.Simd.INTS;
import static org.polarflip.decode.vector.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import org.polarflip.decode.guard.Meter;

/** The meter on vectors, with the plain one's order of addition. */
final class SimdMeter extends Meter {
  @Override
  public void measure(float[] values, int offset, int length) {
    if (length < STRIDE) {
      super.measure(values, offset, length);
      return;
    }
    int lanes = FLOATS.length();
    for (int part = 0; part < STRIDE; part += 2 * lanes) {
      FloatVector magnitudeA = FloatVector.zero(FLOATS);
      FloatVector magnitudeB = magnitudeA;
      FloatVector squareA = magnitudeA;
      FloatVector squareB = magnitudeA;
      for (int i = offset + part; i < offset + length; i += STRIDE) {
        FloatVector a = FloatVector.fromArray(FLOATS, values, i);
        FloatVector b = FloatVector.fromArray(FLOATS, values, i + lanes);
        magnitudeA = magnitudeA.add(a.abs());
        magnitudeB = magnitudeB.add(b.abs());
        squareA = squareA.add(a.mul(a));
        squareB = squareB.add(b.mul(b));
      }
      magnitudeA.intoArray(magnitudes, part);
      magnitudeB.intoArray(magnitudes, part + lanes);
      squareA.intoArray(squares, part);
      squareB.intoArray(squares, part + lanes);
    }
    addPartialSums();
  }

  @Override
  public void measure(byte[] values, int offset, int length) {
    if (length < WIDTH) {
      super.measure(values, offset, length);
      return;
    }
    IntVector magnitude = IntVector.zero(INTS);
    IntVector square = magnitude;
    for (int i = offset; i < offset + length; i += WIDTH) {
      // Read as unsigned, the magnitude of -128 is right too.
      ShortVector pairs = ByteVector.fromArray(BYTES, values, i).abs().reinterpretAsShorts();
      ShortVector even = pairs.and((short) 0xFF);
      ShortVector odd = pairs.lanewise(LSHR, 8);
      IntVector sums = even.add(odd).reinterpretAsInts();
      IntVector powers = even.mul(even).add(odd.mul(odd)).reinterpretAsInts();
      magnitude = magnitude.add(sums.and(0xFFFF).add(sums.lanewise(LSHR, 16)));
      square = square.add(powers.and(0xFFFF).add(powers.lanewise(LSHR, 16)));
    }
    magnitudeSum = magnitude.reduceLanes(ADD);
    squareSum = square.reduceLanes(ADD);
  }
}
