package org.polarflip.tool.simulate;

import java.util.stream.Stream;

/**
 * Everything but the decoder that decides a count. Counts under equal conditions may be added.
 *
 * @param length soft values in a frame
 * @param fingerprint a hash of the positions and of some encoded payloads
 * @param esN0Db of one modulated symbol
 * @param autoAlpha what {@code --alpha auto} comes to
 */
public record Conditions(
    int length,
    int payloadBits,
    String crc,
    String fingerprint,
    String channel,
    double ebN0Db,
    double esN0Db,
    String tuning,
    double autoAlpha,
    long seed) {

  /** Refuses unusual text, since text from a saved file reaches terminals and spreadsheets. */
  public Conditions {
    if (length < 1
        || payloadBits < 1
        || !Stream.of(crc, fingerprint, channel, tuning)
            .allMatch(text -> text.matches("\\w[\\w ,.=-]{0,200}"))) {
      throw new IllegalArgumentException("these are no conditions of a simulation");
    }
  }

  public String code() {
    return "(" + length + ", " + payloadBits + ") " + (crc.equals("none") ? "no CRC" : crc);
  }

  /** What the points of one curve share. */
  public String family() {
    return code() + ", " + channel + ", " + tuning + ", seed " + seed;
  }
}
