package org.polarflip.signal.symbols;

/**
 * What each symbol of a frame says of the carrier's phase θ, as one complex term z. A symbol of the
 * sync word has the log-likelihood Re(z e^-jθ), and one of the data has Re(z e^-jkθ), where k is
 * the order of the {@link PhaseHarmonic}. So the likelihood of a frequency is a Fourier sum.
 * Reused, and not thread-safe.
 */
public final class PhaseTerms {
  /** The phase step, in radians, at an Es/N0 of 0 dB. Half a step costs a quarter of a decibel. */
  private static final double STEP_AT_0_DB = 0.5;

  /** A weak signal would allow wider steps, but QPSK's points are only 90° apart. */
  private static final double WIDEST_STEP = Math.PI / 7;

  final ReceivedSymbols symbols;
  final float[] re;
  final float[] im;

  private final PhaseHarmonic harmonic;
  private final float[] scratch;
  private final double esN0;
  private final float weight;

  /** For the Es/N0 of a symbol, as a ratio, that the harmonic was made for. */
  public PhaseTerms(ReceivedSymbols symbols, PhaseHarmonic harmonic, double esN0) {
    this.symbols = symbols;
    this.harmonic = harmonic;
    this.esN0 = esN0;
    ChannelEstimate assumed = new ChannelEstimate().reset(esN0);
    weight = (float) (2 * assumed.gain / assumed.noise);
    scratch = new float[symbols.count];
    re = new float[symbols.count];
    im = new float[symbols.count];
  }

  /**
   * The spacing, in radians, at which hypotheses on the phase are worth trying. It also suits those
   * on the gain, as a share of it.
   */
  public static double step(double esN0) {
    return Math.min(WIDEST_STEP, STEP_AT_0_DB / Math.sqrt(esN0));
  }

  double esN0() {
    return esN0;
  }

  int order() {
    return harmonic.order;
  }

  /** Works out the terms of these symbols, which are the frame's with any rotation. */
  void measure(float[] symbolRe, float[] symbolIm) {
    float[] sent = symbols.modulation.syncSymbols();
    for (int n = 0; n < symbols.syncLength(); n++) {
      re[n] = weight * (symbolRe[n] * sent[2 * n] + symbolIm[n] * sent[2 * n + 1]);
      im[n] = weight * (symbolIm[n] * sent[2 * n] - symbolRe[n] * sent[2 * n + 1]);
    }
    harmonic.raise(symbolRe, symbolIm, symbols.lead, re, im, scratch);
  }
}
