package org.polarflip.signal.symbols;

/**
 * A hypothesis on what the channel did to one frame: its carrier, its gain and its noise. Gain and
 * noise refer to the {@link ReceivedSymbols}, whose mean power is 1. Reused.
 */
public final class ChannelEstimate {
  /** The symbols between two values of the phase noise, which is taken to be linear there. */
  static final int SEGMENT_SYMBOLS = 16;

  /** The carrier offset, in cycles a symbol. */
  double frequency;

  /** The phase in the middle of the frame, in radians. */
  double phase;

  double gain;

  /** The power of the noise, I and Q together. */
  double noise;

  /** The segments that the phase noise covers; 0 for a steady carrier. */
  int segments;

  /** What is added to the phase at the start of each segment, and at the end of the last. */
  float[] phaseNoise = new float[1];

  /** How unlikely that phase noise is, as a negative log-likelihood. */
  double phaseNoiseNats;

  /** No offset and no rotation, at this Es/N0 of a symbol, given as a ratio. */
  public ChannelEstimate reset(double esN0) {
    segments = 0;
    frequency = 0;
    phase = 0;
    gain = Math.sqrt(esN0 / (1 + esN0));
    noise = 1 / (1 + esN0);
    return steady();
  }

  /** Takes the phase noise out, and keeps the mean frequency. */
  public ChannelEstimate steady() {
    frequency = meanFrequency();
    segments = 0;
    phaseNoiseNats = 0;
    return this;
  }

  /** Returns the array that is to be filled with phase noise over so many segments. */
  float[] phaseNoiseFor(int count) {
    segments = count;
    if (phaseNoise.length <= count) {
      phaseNoise = new float[count + 1];
    }
    return phaseNoise;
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
    System.arraycopy(other.phaseNoise, 0, phaseNoiseFor(other.segments), 0, other.segments + 1);
    phaseNoiseNats = other.phaseNoiseNats;
    return this;
  }

  /** Whether both have the same steady carrier, but for one of so many equal rotations. */
  public boolean hasCarrierOf(ChannelEstimate other, int rotations) {
    double sectors = (phase - other.phase) * rotations / (2 * Math.PI);
    return frequency == other.frequency
        && segments + other.segments == 0
        && Math.abs(sectors - Math.rint(sectors)) < 1e-9;
  }

  /** The larger of the two gains over the smaller. */
  public double gainRatio(ChannelEstimate other) {
    return Math.max(gain / other.gain, other.gain / gain);
  }

  /** The carrier offset, in cycles a symbol, on average over the frame. */
  public double meanFrequency() {
    return segments == 0
        ? frequency
        : frequency
            + (phaseNoise[segments] - phaseNoise[0]) / (2 * Math.PI * segments * SEGMENT_SYMBOLS);
  }

  /** The phase in the middle of the frame, in radians, without the phase noise. */
  public double phase() {
    return phase;
  }

  /** The Es/N0 of a symbol, as a ratio. */
  public double esN0() {
    return gain * gain / noise;
  }
}
