package org.polarflip.decode.vector.kernel;

import static org.polarflip.decode.vector.kernel.Simd.FLOATS;

import jdk.incubator.vector.FloatVector;
import org.polarflip.decode.guard.SoftOutputKernel;

/** The soft output's inner loops on vectors. */
final class SimdSoftOutput extends SoftOutputKernel {
  private static final int HUGE_BITS = Float.floatToRawIntBits(HUGE);

  @Override
  public void split(float[] ratios, int half) {
    if (half < FLOATS.length()) {
      super.split(ratios, half);
      return;
    }
    for (int pair = 0; pair < ratios.length / 2; pair += FLOATS.length()) {
      int upper = pair + (pair & -half);
      FloatVector a = FloatVector.fromArray(FLOATS, ratios, upper);
      FloatVector b = FloatVector.fromArray(FLOATS, ratios, upper + half);
      FloatVector product = a.mul(b).add(TINY);
      a.add(b).div(product.add(1)).intoArray(ratios, upper);
      // Positive floats are ordered as their bits are, and integer minima are much the quicker.
      product
          .reinterpretAsInts()
          .min(HUGE_BITS)
          .reinterpretAsFloats()
          .intoArray(ratios, upper + half);
    }
  }

  @Override
  public void follow(
      float[] ratios, float[] survival, float[] branching, float[] factors, float[] terms) {
    for (int block = 0; block < BLOCKS; block += FLOATS.length()) {
      FloatVector factor = FloatVector.broadcast(FLOATS, 1f);
      FloatVector term = FloatVector.zero(FLOATS);
      for (int i = block; i < ratios.length; i += BLOCKS) {
        FloatVector ratio = FloatVector.fromArray(FLOATS, ratios, i);
        FloatVector growth = ratio.add(1).mul(FloatVector.fromArray(FLOATS, survival, i));
        factor = factor.mul(growth).add(TINY);
        term =
            term.mul(growth).add(ratio.mul(FloatVector.fromArray(FLOATS, branching, i)).add(TINY));
        // Stored in the loop: after it the code may be too rarely run for JDK 17 to inline.
        factor.intoArray(factors, block);
        term.intoArray(terms, block);
      }
    }
  }
}
