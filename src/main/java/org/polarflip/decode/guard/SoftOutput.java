package org.polarflip.decode.guard;

import static org.polarflip.decode.guard.Calibration.MAX_UNITS;
import static org.polarflip.decode.guard.SoftOutputKernel.BLOCKS;

import org.polarflip.code.PolarCode;

/**
 * Finds how likely all other code words together are, relative to the decoded one, before the CRC
 * is checked. Not thread-safe.
 *
 * <p>This is the soft output of Yuan, Duffy and Médard (arXiv 2402.05004). SC runs along the
 * decoded code word with the exact check-node rule. At each information bit another path branches
 * off, and its probability counts, halved for each frozen bit that it has still to get right.
 *
 * <p>The values are first multiplied by the code word, so that the path is all zeros. They are kept
 * as likelihood ratios, wrong over right, which needs no logarithm. Since no decision is open, a
 * whole level of the tree is worked out at once. Below the top levels the nodes lie side by side,
 * one in each of the kernel's blocks, so that even the smallest fill a vector.
 */
final class SoftOutput {
  private final SoftOutputKernel kernel;
  private final int length;

  /** The positions in a block. A code with fewer positions than blocks leaves some blocks idle. */
  private final int blockLength;

  private final int[] shortenedBits;

  /** See {@link SoftOutputKernel#follow}. */
  private final float[] survival;

  private final float[] branching;

  private final float[] ratioOfAgreement = new float[1 << Byte.SIZE];
  private final float[] inOrder;
  private final float[] sideBySide;
  private final float[] factors = new float[BLOCKS];
  private final float[] terms = new float[BLOCKS];

  SoftOutput(PolarCode code, SoftOutputKernel kernel) {
    this.kernel = kernel;
    length = code.length();
    blockLength = Math.max(1, length / BLOCKS);
    inOrder = new float[length];
    sideBySide = new float[BLOCKS * blockLength];
    survival = new float[sideBySide.length];
    branching = new float[sideBySide.length];
    shortenedBits = code.shortenedBits();
    int[] information = code.infoPositions();
    // Before the first information bit there is no other path. After it, they have to guess each
    // frozen bit, unless shortening has fixed it.
    for (int i = information[0]; i < length; i++) {
      survival[placeOf(i)] = code.copies(i) == PolarCode.SHORTENED ? 1 : 0.5f;
    }
    for (int position : information) {
      survival[placeOf(position)] = 1;
      branching[placeOf(position)] = 1;
    }
  }

  private int placeOf(int position) {
    return position % blockLength * BLOCKS + position / blockLength;
  }

  /**
   * Returns log2 of the ratio.
   *
   * @param agreements as {@link Evidence#agreements} has them
   * @param llrPerUnit the LLR of a value of 1
   */
  double log2Ratio(byte[] agreements, double llrPerUnit) {
    tabulate(llrPerUnit);
    lookUp(agreements);
    for (int half = length / 2; half >= blockLength; half /= 2) {
      kernel.split(inOrder, half);
    }
    putSideBySide();
    for (int half = blockLength / 2; half > 0; half /= 2) {
      kernel.split(sideBySide, half * BLOCKS);
    }
    kernel.follow(sideBySide, survival, branching, factors, terms);
    double others = 0;
    for (int block = 0; block < length / blockLength; block++) {
      others = others * factors[block] + terms[block];
    }
    // Only a code word that the values flatly contradict overflows.
    return Double.isNaN(others) ? Double.POSITIVE_INFINITY : StrictMath.log(others) / Evidence.LN_2;
  }

  private void tabulate(double llrPerUnit) {
    double factor = StrictMath.exp(-llrPerUnit);
    double power = 1;
    for (int value = 0; value <= MAX_UNITS; value++) {
      float ratio = (float) power + SoftOutputKernel.TINY;
      ratioOfAgreement[Evidence.NO_AGREEMENT + value] = ratio;
      ratioOfAgreement[Evidence.NO_AGREEMENT - value] = 1 / ratio;
      power *= power > SoftOutputKernel.TINY ? factor : 0;
    }
  }

  private void lookUp(byte[] agreements) {
    float[] table = ratioOfAgreement;
    float[] ratios = inOrder;
    for (int i = 0; i < ratios.length; i++) {
      ratios[i] = table[agreements[i] & (table.length - 1)];
    }
    for (int bit : shortenedBits) {
      ratios[bit] = SoftOutputKernel.TINY;
    }
  }

  private void putSideBySide() {
    float[] from = inOrder;
    float[] to = sideBySide;
    int stride = blockLength;
    // Four blocks at a time, since a loop for each would cost more than its work.
    for (int block = 0; block < length / stride; block += 4) {
      for (int i = 0, at = block * stride; i < stride; i++, at++) {
        to[i * BLOCKS + block] = from[at];
        to[i * BLOCKS + block + 1] = from[at + stride];
        to[i * BLOCKS + block + 2] = from[at + 2 * stride];
        to[i * BLOCKS + block + 3] = from[at + 3 * stride];
      }
    }
  }
}
