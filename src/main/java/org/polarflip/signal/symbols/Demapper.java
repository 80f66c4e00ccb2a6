package org.polarflip.signal.symbols;

/**
 * Gives the LLRs of a frame's bits under a {@link ChannelEstimate}. They are exact for Gaussian
 * noise: each sums over all points. Above QPSK they are limited to about ±20. Not thread-safe.
 */
public final class Demapper {
  private final ReceivedSymbols symbols;
  private final Component[] components;
  private final int bits;
  private final float[] re;
  private final float[] im;
  private final float[] weights = new float[Constellation.MAX_POINTS];

  private double bestNats;
  private double magnitudeSum;

  public Demapper(ReceivedSymbols symbols) {
    this.symbols = symbols;
    components = symbols.modulation.constellation().components().toArray(Component[]::new);
    bits = symbols.modulation.constellation().bitsPerSymbol();
    re = new float[symbols.count];
    im = new float[symbols.count];
  }

  /** The LLRs that {@link #demap} writes: the frame's, and those that fill its last symbol. */
  public int length() {
    return (symbols.count - symbols.lead) * bits;
  }

  /** Writes the LLRs, positive for a 0 in a point's index. */
  public void demap(ChannelEstimate channel, float[] llrs) {
    symbols.derotate(channel, 2 * channel.gain / channel.noise, re, im);
    float snr = (float) channel.esN0();
    bestNats = syncWordNats(snr) - channel.phaseNoiseNats;
    magnitudeSum = 0;
    for (Component component : components) {
      if (component.isAntipodal()) {
        project(component, snr, llrs);
      } else {
        sumOverPoints(component, snr, llrs);
      }
    }
  }

  /**
   * The log-likelihood of the last estimate together with the nearest point for each symbol. It can
   * be compared among estimates that have the same noise.
   */
  public double bestNats() {
    return bestNats;
  }

  /** The sum of the magnitudes of the last LLRs. */
  public double magnitudeSum() {
    return magnitudeSum;
  }

  private double syncWordNats(float snr) {
    float[] sent = symbols.modulation.syncSymbols();
    double nats = 0;
    for (int n = 0; n < symbols.syncLength(); n++) {
      float x = sent[2 * n];
      float y = sent[2 * n + 1];
      nats += symbols.erased[n] ? 0 : re[n] * x + im[n] * y - snr * (x * x + y * y);
    }
    return nats;
  }

  private void project(Component axis, float snr, float[] llrs) {
    float x = 2 * axis.re[0];
    float y = 2 * axis.im[0];
    float sum = 0;
    for (int n = symbols.lead, at = axis.places[0]; n < symbols.count; n++, at += bits) {
      float llr = re[n] * x + im[n] * y;
      llrs[at] = llr;
      sum += Math.abs(llr);
    }
    magnitudeSum += sum;
    bestNats += sum / 2 - snr * axis.power[0] * (symbols.count - symbols.lead);
  }

  private void sumOverPoints(Component component, float snr, float[] llrs) {
    for (int n = symbols.lead, at = 0; n < symbols.count; n++, at += bits) {
      if (symbols.erased[n]) {
        for (int place : component.places) {
          llrs[at + place] = 0;
        }
        continue;
      }
      float best = component.logLikelihoods(re[n], im[n], snr, weights);
      bestNats += best;
      for (int i = 0; i < component.re.length; i++) {
        weights[i] = Nats.expMinus(best - weights[i]);
      }
      // The last bit tells neighbouring weights apart. Added in pairs, they serve the bit before.
      for (int bit = component.places.length - 1; bit >= 0; bit--) {
        float zero = 0;
        float one = 0;
        for (int pair = 0; pair < 1 << bit; pair++) {
          zero += weights[2 * pair];
          one += weights[2 * pair + 1];
          weights[pair] = weights[2 * pair] + weights[2 * pair + 1];
        }
        float llr = Nats.log(zero) - Nats.log(one);
        llrs[at + component.places[bit]] = llr;
        magnitudeSum += Math.abs(llr);
      }
    }
  }
}
