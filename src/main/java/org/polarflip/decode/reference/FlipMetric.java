package org.polarflip.decode.reference;

/**
 * The paper's metric in its logarithmic form, where lower is likelier.
 *
 * <p>A failed attempt with the flips E gives a candidate E + {i} for each information position i
 * after E's last. Its metric is that of E, plus the magnitude of the decision LLR at i, plus the
 * {@link #penalty} of each information position j after E's last and up to i. The paper's recursive
 * form has the LLR at the flipped position inside its product, which is a misprint for the LLR at
 * j.
 */
public final class FlipMetric {
  private FlipMetric() {}

  /** What a decision with this |LLR| adds to every flip at or after it; 0 for infinite alpha. */
  public static double penalty(double alpha, double magnitude) {
    return Double.isInfinite(alpha)
        ? 0
        : StrictMath.log1p(StrictMath.exp(-alpha * magnitude)) / alpha;
  }
}
