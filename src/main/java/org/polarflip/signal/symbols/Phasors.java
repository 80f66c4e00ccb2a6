package org.polarflip.signal.symbols;

/** The cosines and sines of one turn, in equal steps. Immutable. */
final class Phasors {
  final float[] cos;
  final float[] sin;

  Phasors(int steps) {
    cos = new float[steps];
    sin = new float[steps];
    for (int i = 0; i < steps; i++) {
      cos[i] = (float) StrictMath.cos(radians(i));
      sin[i] = (float) StrictMath.sin(radians(i));
    }
  }

  int steps() {
    return cos.length;
  }

  double radians(int step) {
    return 2 * Math.PI * step / cos.length;
  }

  /**
   * Writes the log-likelihood of each step as the carrier's phase.
   *
   * @param syncRe with {@code syncIm}, the sum of the sync word's {@link PhaseTerms}
   * @param dataRe with {@code dataIm}, that of the data's, which turn {@code order} times as fast
   */
  void logLikelihoods(
      float syncRe, float syncIm, float dataRe, float dataIm, int order, float[] nats) {
    for (int step = 0, fast = 0; step < cos.length; step++) {
      nats[step] =
          syncRe * cos[step] + syncIm * sin[step] + dataRe * cos[fast] + dataIm * sin[fast];
      fast += order;
      fast -= fast < cos.length ? 0 : cos.length;
    }
  }
}
