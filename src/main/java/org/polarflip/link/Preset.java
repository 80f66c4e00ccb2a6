package org.polarflip.link;

import java.util.List;
import java.util.Map;
import org.polarflip.Internal;

/**
 * A bundle of code settings, which every other source overrides. Senders rely on it, so a released
 * one never changes.
 *
 * @param settings keyed as in a profile
 */
@Internal
public record Preset(String name, Chain chain, Map<String, Object> settings) {
  /** What stands around the polar code. */
  public enum Chain {
    PLAIN,
    PBCH,
    PDCCH,
    UCI
  }

  /** The first is the default. */
  static final List<Preset> ALL =
      List.of(
          new Preset("paper", Chain.PLAIN, Map.of()),
          new Preset(
              "gnuradio",
              Chain.PLAIN,
              Map.of(
                  "construction",
                  "bec",
                  "design-snr",
                  0,
                  "bit-order",
                  "reversed",
                  "positive",
                  "one")),
          new Preset("nr-pbch", Chain.PBCH, Map.of("construction", "5g", "K", 32, "E", 864)),
          new Preset("nr-pdcch", Chain.PDCCH, Map.of("construction", "5g")),
          new Preset("nr-uci", Chain.UCI, Map.of("construction", "5g")));

  public boolean isNr() {
    return chain != Chain.PLAIN;
  }

  @Override
  public String toString() {
    return name;
  }
}
