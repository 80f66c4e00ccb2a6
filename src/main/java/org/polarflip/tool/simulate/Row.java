package org.polarflip.tool.simulate;

/** One line of results. */
public record Row(Conditions conditions, DecoderSpec decoder, ErrorCounts counts) {
  public double bitErrorRate() {
    return (double) counts.bitErrors / counts.frames / conditions.payloadBits();
  }
}
