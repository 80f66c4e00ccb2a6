package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * Refines a {@link ChannelEstimate} by expectation maximisation: each symbol is replaced by its
 * mean under the estimate, and the channel is fitted to those as if they were pilots. Not
 * thread-safe.
 */
public final class ChannelFit {
  /** The rounds end once the noise changes by less than this share, a quarter of a decibel. */
  private static final double SETTLED_SHARE = 0.06;

  /** The least noise power, 60 dB down, since floats resolve no more. */
  private static final double LEAST_NOISE = 1e-6;

  private final ReceivedSymbols symbols;
  private final Component[] components;
  private final float[] re;
  private final float[] im;
  private final float[] meanRe;
  private final float[] meanIm;
  private final float[] softSigns;
  private final float[] nats = new float[Constellation.MAX_POINTS];

  public ChannelFit(ReceivedSymbols symbols) {
    this.symbols = symbols;
    components = symbols.modulation.constellation().components().toArray(Component[]::new);
    re = new float[symbols.count];
    im = new float[symbols.count];
    meanRe = new float[symbols.count];
    meanIm = new float[symbols.count];
    softSigns = new float[symbols.count];
  }

  /** Fits gain and noise, and the carrier too if that is asked, in at most so many rounds. */
  public void refine(ChannelEstimate channel, boolean carrierToo, int rounds) {
    for (int round = 0; round < rounds; round++) {
      double before = channel.noise;
      symbols.derotate(channel, 1, re, im);
      fit(channel, carrierToo, placeSyncWord() + expectData(channel));
      if (Math.abs(channel.noise - before) < SETTLED_SHARE * before) {
        return;
      }
    }
  }

  /** The same for a frame that has been decoded, and whose soft values were sent as these signs. */
  public void fitTo(float[] signs, ChannelEstimate channel, boolean carrierToo) {
    Constellation constellation = symbols.modulation.constellation();
    double energy = placeSyncWord();
    for (int n = symbols.lead; n < symbols.count; n++) {
      int point = symbols.modulation.point(signs, n - symbols.lead);
      meanRe[n] = constellation.re(point);
      meanIm[n] = constellation.im(point);
      energy += symbols.erased[n] ? 0 : constellation.power(point);
    }
    // The noise is right only once the carrier is.
    for (int round = 0; round < (carrierToo ? 2 : 1); round++) {
      symbols.derotate(channel, 1, re, im);
      fit(channel, carrierToo, energy);
    }
  }

  /**
   * The log-likelihood of the data under an estimate, less that of Gaussian noise of the same
   * power. It can be compared among constellations.
   */
  public double natsOverNoise(ChannelEstimate channel) {
    symbols.derotate(channel, 1, re, im);
    float scale = (float) (2 * channel.gain / channel.noise);
    int size = symbols.modulation.constellation().size();
    double sum = -symbols.kept(symbols.lead) * StrictMath.log(size * channel.noise);
    for (int n = symbols.lead; n < symbols.count; n++) {
      if (symbols.erased[n]) {
        continue;
      }
      sum += (re[n] * re[n] + im[n] * im[n]) * (1 - 1 / channel.noise);
      for (Component component : components) {
        float best =
            component.logLikelihoods(scale * re[n], scale * im[n], (float) channel.esN0(), nats);
        float total = 0;
        for (int i = 0; i < component.re.length; i++) {
          total += Nats.expMinus(best - nats[i]);
        }
        sum += best + Nats.log(total);
      }
    }
    return sum;
  }

  private void fit(ChannelEstimate channel, boolean carrierToo, double sentEnergy) {
    double inPhase = 0;
    double quadrature = 0;
    double quadratureMoment = 0;
    double inPhaseSecondMoment = 0;
    double receivedEnergy = 0;
    for (int n = 0; n < symbols.count; n++) {
      double time = n - symbols.middle();
      double x = re[n] * meanRe[n] + im[n] * meanIm[n];
      double y = im[n] * meanRe[n] - re[n] * meanIm[n];
      inPhase += x;
      quadrature += y;
      quadratureMoment += time * y;
      inPhaseSecondMoment += time * time * x;
      receivedEnergy += (double) re[n] * re[n] + (double) im[n] * im[n];
    }
    if (!(inPhase > 0 && inPhaseSecondMoment > 0)) {
      return;
    }
    channel.gain = inPhase / sentEnergy;
    channel.noise =
        Math.max(LEAST_NOISE, (receivedEnergy - channel.gain * inPhase) / symbols.kept(0));
    if (carrierToo) {
      // The errors are small, so their tangents stand for them.
      channel.shift(quadratureMoment / inPhaseSecondMoment / (2 * Math.PI), quadrature / inPhase);
    }
  }

  /** Clears the means but for the sync word's, and returns its energy. */
  private double placeSyncWord() {
    Arrays.fill(meanRe, 0);
    Arrays.fill(meanIm, 0);
    float[] syncWord = symbols.modulation.syncSymbols();
    double energy = 0;
    for (int n = 0; n < symbols.syncLength(); n++) {
      meanRe[n] = syncWord[2 * n];
      meanIm[n] = syncWord[2 * n + 1];
      energy += symbols.erased[n] ? 0 : meanRe[n] * meanRe[n] + meanIm[n] * meanIm[n];
    }
    return energy;
  }

  /** Writes the mean of each data symbol that was sent, and returns their expected energy. */
  private double expectData(ChannelEstimate channel) {
    double energy = 0;
    float scale = (float) (2 * channel.gain / channel.noise);
    float snr = (float) channel.esN0();
    for (Component component : components) {
      if (component.isAntipodal()) {
        addSoftSigns(component.re[0], component.im[0], scale);
        energy += component.power[0] * symbols.kept(symbols.lead);
        continue;
      }
      for (int n = symbols.lead; n < symbols.count; n++) {
        energy += symbols.erased[n] ? 0 : addMean(component, n, scale, snr);
      }
    }
    return energy;
  }

  /** The mean of two opposite points is one of them times the tanh of half their LLR. */
  private void addSoftSigns(float x, float y, float scale) {
    // Each loop is short enough for the JIT to vectorise.
    for (int n = symbols.lead; n < re.length; n++) {
      softSigns[n] = Math.max(-3, Math.min(3, scale * (re[n] * x + im[n] * y)));
    }
    for (int n = symbols.lead; n < re.length; n++) {
      // Within 0.024 of tanh, and exactly 1 at 3.
      float t = softSigns[n];
      softSigns[n] = t * (27 + t * t) / (27 + 9 * t * t);
    }
    for (int n = symbols.lead; n < re.length; n++) {
      meanRe[n] += x * softSigns[n];
      meanIm[n] += y * softSigns[n];
    }
  }

  /** Adds a component's share to a symbol's mean, and returns its expected power. */
  private float addMean(Component component, int n, float scale, float snr) {
    float best = component.logLikelihoods(scale * re[n], scale * im[n], snr, nats);
    float total = 0;
    float x = 0;
    float y = 0;
    float power = 0;
    for (int i = 0; i < component.re.length; i++) {
      float weight = Nats.expMinus(best - nats[i]);
      total += weight;
      x += weight * component.re[i];
      y += weight * component.im[i];
      power += weight * component.power[i];
    }
    float share = 1 / total;
    meanRe[n] += share * x;
    meanIm[n] += share * y;
    return share * power;
  }
}
