package org.polarflip.lab;

/** One line of results. */
public record Row(Conditions conditions, DecoderSpec decoder, Tally tally) {
  double bitErrorRate() {
    return (double) tally.bitErrors / tally.frames / conditions.payloadBits();
  }
}
