package org.polarflip.tool.simulate.baseline;

import org.polarflip.code.PolarCode;

/**
 * Counts the wrong decisions of genie-aided SC, which corrects each one as it goes. The paper calls
 * that count the order of the noise: the flips that an ideal decoder needs. It takes LLRs from the
 * {@link Genie}, and skips every node whose LLRs are all right. Not thread-safe.
 */
final class Oracle {
  private final boolean exact;
  private final int[] informationBefore;

  /** The LLRs of the node of each size on the current path, at [size, 2 size). */
  private final float[] llrs;

  Oracle(PolarCode code, boolean exact) {
    this.exact = exact;
    informationBefore = new int[code.length() + 1];
    for (int position : code.infoPositions()) {
      informationBefore[position + 1] = 1;
    }
    for (int i = 0; i < code.length(); i++) {
      informationBefore[i + 1] += informationBefore[i];
    }
    llrs = new float[2 * code.length()];
  }

  int order(float[] signedLlrs) {
    System.arraycopy(signedLlrs, 0, llrs, signedLlrs.length, signedLlrs.length);
    return wrongDecisions(0, signedLlrs.length);
  }

  private int wrongDecisions(int first, int size) {
    if (size == 1) {
      return 1;
    }
    int half = size / 2;
    int wrong = 0;
    if (informationBefore[first + half] > informationBefore[first] && checkNodes(half)) {
      wrong += wrongDecisions(first, half);
    }
    if (informationBefore[first + size] > informationBefore[first + half] && variableNodes(half)) {
      wrong += wrongDecisions(first + half, half);
    }
    return wrong;
  }

  /** Returns whether any result is negative. */
  private boolean checkNodes(int half) {
    int signs = 0;
    for (int i = half; i < 2 * half; i++) {
      int a = Float.floatToRawIntBits(llrs[i + half]);
      int b = Float.floatToRawIntBits(llrs[i + 2 * half]);
      // The bit patterns of magnitudes order as they do.
      int smaller = Math.min(a & Integer.MAX_VALUE, b & Integer.MAX_VALUE);
      llrs[i] = Float.intBitsToFloat(smaller | ((a ^ b) & Integer.MIN_VALUE));
      signs |= a ^ b;
    }
    if (exact && signs < 0) {
      signs = 0;
      for (int i = half; i < 2 * half; i++) {
        float a = llrs[i + half];
        float b = llrs[i + 2 * half];
        llrs[i] = (float) (llrs[i] + correction(a + b) - correction(a - b));
        signs |= Float.floatToRawIntBits(llrs[i]);
      }
    }
    return signs < 0;
  }

  private boolean variableNodes(int half) {
    int signs = 0;
    for (int i = half; i < 2 * half; i++) {
      float sum = llrs[i + half] + llrs[i + 2 * half];
      llrs[i] = sum;
      signs |= Float.floatToRawIntBits(sum);
    }
    return signs < 0;
  }

  /** The term ln(1 + exp(-|x|)) by which the exact check node differs from min-sum. */
  private static double correction(double llr) {
    return StrictMath.log1p(StrictMath.exp(-Math.abs(llr)));
  }
}
