package org.polarflip.cli;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A bundle of code settings, which other flags override. */
enum Preset {
  PAPER,
  GNURADIO,
  NR_PBCH,
  NR_PDCCH,
  NR_UCI;

  /** The paper's if there is no name. */
  static Preset named(@Nullable String name) {
    String[] names = Arrays.stream(values()).map(Preset::toString).toArray(String[]::new);
    String known = FlagValues.oneOf("--preset", name, names);
    return valueOf(known.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  boolean isNr() {
    return this != PAPER && this != GNURADIO;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
