package org.polarflip.probe;

import java.util.ArrayList;
import java.util.List;
import org.polarflip.code.Construction;

/** A construction with its design SNR. */
public record Design(Construction construction, double snrDb) {
  public static final Design PAPER = new Design(Construction.GA, 2.5);
  public static final Design GNU_RADIO = new Design(Construction.BEC, 0);
  public static final Design NR = new Design(Construction.NR, 0);

  /** The design SNRs that are tried, in dB. */
  public static final double LOWEST_SNR_DB = -3;

  public static final double HIGHEST_SNR_DB = 7;
  public static final double SNR_STEP_DB = 0.5;

  /** The three that links use unless someone chose otherwise. */
  public static List<Design> usual() {
    return List.of(PAPER, GNU_RADIO, NR);
  }

  /** The usual ones, then whole decibels, then the steps between. */
  public static List<Design> all() {
    List<Design> designs = new ArrayList<>(usual());
    for (double first : new double[] {LOWEST_SNR_DB, LOWEST_SNR_DB + SNR_STEP_DB}) {
      for (double snr = first; snr <= HIGHEST_SNR_DB; snr++) {
        designs.add(new Design(Construction.GA, snr));
        designs.add(new Design(Construction.BEC, snr));
      }
    }
    return designs.stream().distinct().toList();
  }
}
