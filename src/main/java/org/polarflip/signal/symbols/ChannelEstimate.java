package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * A hypothesis on what the channel did to one frame: its carrier, its gain and its noise. Gain and
 * noise refer to the {@link ReceivedSymbols}, whose mean power is 1. Reused.
 */
public final class ChannelEstimate {
  /** The symbols between two values of the phase noise, which is taken to be linear there. */
  static final int SEGMENT_SYMBOLS = 16;

  private static final float[] NO_PHASE_NOISE = {};

  /** The carrier offset, in cycles a symbol. */
  double frequency;

  /** The phase in the middle of the frame, in radians. */
  double phase;

  double gain;

  /** The power of the noise, I and Q together. */
  double noise;

  /**
   * What is added to the phase at the start of each segment, and at the end of the last; empty for
   * a steady carrier. Copies share the array.
   */
  float[] phaseNoise = NO_PHASE_NOISE;

  /** How unlikely that phase noise is, as a negative log-likelihood. */
  double phaseNoiseNats;

  /** No offset and no rotation, at this Es/N0 of a symbol, given as a ratio. */
  public ChannelEstimate reset(double esN0) {
    frequency = 0;
    phase = 0;
    gain = Math.sqrt(esN0 / (1 + esN0));
    noise = 1 / (1 + esN0);
    phaseNoise = NO_PHASE_NOISE;
    phaseNoiseNats = 0;
    return this;
  }

  public ChannelEstimate copyFrom(ChannelEstimate other) {
    gain = other.gain;
    noise = other.noise;
    return takeCarrier(other);
  }

  /** Adds so many cycles a symbol, and so many radians. */
  public ChannelEstimate shift(double cyclesPerSymbol, double radians) {
    frequency += cyclesPerSymbol;
    phase += radians;
    return this;
  }

  public ChannelEstimate amplify(double factor) {
    gain *= factor;
    return this;
  }

  /** Takes another estimate's carrier, and keeps gain and noise. */
  public ChannelEstimate takeCarrier(ChannelEstimate other) {
    frequency = other.frequency;
    phase = other.phase;
    phaseNoise = other.phaseNoise;
    phaseNoiseNats = other.phaseNoiseNats;
    return this;
  }

  public boolean hasCarrierOf(ChannelEstimate other) {
    return frequency == other.frequency
        && phase == other.phase
        && Arrays.equals(phaseNoise, other.phaseNoise);
  }

  /** The carrier offset, in cycles a symbol, on average over the frame. */
  public double meanFrequency() {
    int segments = phaseNoise.length - 1;
    return segments <= 0
        ? frequency
        : frequency
            + (phaseNoise[segments] - phaseNoise[0]) / (2 * Math.PI * segments * SEGMENT_SYMBOLS);
  }

  /** The Es/N0 of a symbol, as a ratio. */
  public double esN0() {
    return gain * gain / noise;
  }
}
