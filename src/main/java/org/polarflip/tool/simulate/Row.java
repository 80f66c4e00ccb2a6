package org.polarflip.tool.simulate;

/** One line of results. */
public record Row(Conditions conditions, DecoderSpec decoder, ErrorCounts tally) {
  public double bitErrorRate() {
    return (double) tally.bitErrors / tally.frames / conditions.payloadBits();
  }
}
