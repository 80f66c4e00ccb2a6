package org.polarflip.signal.symbols;

/**
 * What an unknown symbol says of the carrier's phase. Its log-likelihood is periodic in that phase,
 * and the strongest term of its Fourier series stands for it: the fourth for QPSK and QAM. That is
 * the estimator of Viterbi and Viterbi, with the best weight for each magnitude. Immutable.
 */
public final class PhaseHarmonic {
  /** Enough for the outer ring of 32-APSK. */
  private static final int HIGHEST_ORDER = 16;

  private static final int ANGLES = 8 * HIGHEST_ORDER;

  /** The table has so many rows for each unit of magnitude, up to a magnitude of 3. */
  private static final int ROWS_PER_UNIT = 16;

  private static final int ROWS = 3 * ROWS_PER_UNIT + 1;

  /** Keeps an erased symbol from a division by zero. */
  private static final float TINY_POWER = 1e-12f;

  /** A symbol y has the log-likelihood Re(weight (y/|y|)^order), but for a constant. */
  final int order;

  private final float[] weightRe = new float[ROWS];
  private final float[] weightIm = new float[ROWS];

  /** For symbols of a mean power of 1 that have this Es/N0, given as a ratio. */
  public PhaseHarmonic(Constellation constellation, double esN0) {
    ChannelEstimate channel = new ChannelEstimate().reset(esN0);
    double[][] re = new double[HIGHEST_ORDER + 1][ROWS];
    double[][] im = new double[HIGHEST_ORDER + 1][ROWS];
    double[] strength = new double[HIGHEST_ORDER + 1];
    Phasors turn = new Phasors(ANGLES);
    for (int row = 1; row < ROWS; row++) {
      double magnitude = (double) row / ROWS_PER_UNIT;
      double density = 0;
      for (int angle = 0; angle < ANGLES; angle++) {
        double nats =
            logLikelihood(
                constellation, channel, magnitude * turn.cos[angle], magnitude * turn.sin[angle]);
        density += magnitude * StrictMath.exp(nats);
        for (int k = 1; k <= HIGHEST_ORDER; k++) {
          re[k][row] += 2 * nats * turn.cos[k * angle % ANGLES] / ANGLES;
          im[k][row] -= 2 * nats * turn.sin[k * angle % ANGLES] / ANGLES;
        }
      }
      for (int k = 1; k <= HIGHEST_ORDER; k++) {
        strength[k] += density * (re[k][row] * re[k][row] + im[k][row] * im[k][row]);
      }
    }
    int strongest = 1;
    for (int k = 2; k <= HIGHEST_ORDER; k++) {
      strongest = strength[k] > strength[strongest] ? k : strongest;
    }
    order = strongest;
    for (int row = 0; row < ROWS; row++) {
      weightRe[row] = (float) re[order][row];
      weightIm[row] = (float) im[order][row];
    }
  }

  private static double logLikelihood(
      Constellation constellation, ChannelEstimate channel, double x, double y) {
    double[] nats = new double[constellation.size()];
    double best = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < nats.length; i++) {
      double dx = x - channel.gain * constellation.re(i);
      double dy = y - channel.gain * constellation.im(i);
      nats[i] = -(dx * dx + dy * dy) / channel.noise;
      best = Math.max(best, nats[i]);
    }
    double sum = 0;
    for (double each : nats) {
      sum += Nats.expMinus((float) (best - each));
    }
    return best + StrictMath.log(sum);
  }

  /** Writes weight (y/|y|)^order for the symbols from one index on. */
  void raise(float[] re, float[] im, int from, float[] toRe, float[] toIm, float[] scratch) {
    // All but the look-up in the table is in loops that the JIT vectorises.
    for (int n = from; n < re.length; n++) {
      scratch[n] = (float) Math.sqrt(re[n] * re[n] + im[n] * im[n] + TINY_POWER);
    }
    for (int n = from; n < re.length; n++) {
      int row = Math.min(ROWS - 1, (int) (scratch[n] * ROWS_PER_UNIT + 0.5f));
      toRe[n] = weightRe[row];
      toIm[n] = weightIm[row];
    }
    for (int n = from; n < re.length; n++) {
      scratch[n] = 1 / scratch[n];
    }
    for (int k = 0; k < order; k++) {
      for (int n = from; n < re.length; n++) {
        float x = toRe[n] * scratch[n];
        float y = toIm[n] * scratch[n];
        toRe[n] = x * re[n] - y * im[n];
        toIm[n] = x * im[n] + y * re[n];
      }
    }
  }
}
