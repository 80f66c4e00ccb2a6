package org.polarflip.decode.guard;

/**
 * The inner loops of the {@link SoftOutput} in plain Java, which define what the vector engine's
 * subclass has to match bit for bit. They work on likelihood ratios, wrong over right.
 */
public class SoftOutputKernel {
  /** A frame's positions are split into this many blocks, which are worked on side by side. */
  public static final int BLOCKS = 16;

  /**
   * Ratios are kept between these two, so that the product of two neither overflows nor underflows.
   * Arithmetic on numbers that have underflowed is very slow.
   */
  protected static final float TINY = 1e-18f;

  protected static final float HUGE = 1e18f;

  /**
   * One level of SC's tree, in place, along a path that is all zeros. In each node, the upper half
   * becomes the ratios of the left child and the lower half those of the right child.
   */
  public void split(float[] ratios, int half) {
    for (int node = 0; node < ratios.length; node += 2 * half) {
      for (int i = node; i < node + half; i++) {
        float a = ratios[i];
        float b = ratios[i + half];
        float product = a * b + TINY;
        ratios[i] = (a + b) / (1 + product);
        ratios[i + half] = product < HUGE ? product : HUGE;
      }
    }
  }

  /**
   * Follows each block's leaves, which lie {@link #BLOCKS} apart. Over a block, the probability of
   * the other paths is multiplied by its factor, and then grows by its term.
   *
   * @param survival for each leaf, the share of the other paths that goes on
   * @param branching for each leaf, 1 if another path branches off there, and else 0
   */
  public void follow(
      float[] ratios, float[] survival, float[] branching, float[] factors, float[] terms) {
    for (int block = 0; block < BLOCKS; block++) {
      float factor = 1;
      float term = 0;
      for (int i = block; i < ratios.length; i += BLOCKS) {
        float growth = (1 + ratios[i]) * survival[i];
        factor = factor * growth + TINY;
        term = term * growth + (ratios[i] * branching[i] + TINY);
      }
      factors[block] = factor;
      terms[block] = term;
    }
  }
}
