package org.polarflip.decode.reference;

/** The paper's metric in its logarithmic form, where lower is likelier. */
public final class FlipMetric {
  private FlipMetric() {}

  /** What a decision with this |LLR| adds to every flip at or after it; 0 for infinite alpha. */
  public static double penalty(double alpha, double magnitude) {
    return Double.isInfinite(alpha)
        ? 0
        : StrictMath.log1p(StrictMath.exp(-alpha * magnitude)) / alpha;
  }
}
