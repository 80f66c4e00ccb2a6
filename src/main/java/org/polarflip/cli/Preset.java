package org.polarflip.cli;

import java.util.Locale;

/** A bundle of code settings, which other flags override. */
enum Preset {
  PAPER,
  GNURADIO,
  NR_PBCH,
  NR_PDCCH,
  NR_UCI;

  boolean isNr() {
    return this != PAPER && this != GNURADIO;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
