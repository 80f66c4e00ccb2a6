package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.CONSTRUCTION;
import static org.polarflip.link.CodeSettings.DESIGN_SNR;

import java.util.ArrayList;
import java.util.List;
import org.polarflip.code.Construction;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;

/** A way to choose the information positions: a construction with its design SNR. */
record CodeDesign(Construction construction, double snrDb) {
  static final CodeDesign PAPER = new CodeDesign(Construction.GA, 2.5);
  static final CodeDesign GNU_RADIO = new CodeDesign(Construction.BEC, 0);
  static final CodeDesign NR = new CodeDesign(Construction.NR, 0);
  static final CodeDesign PW = new CodeDesign(Construction.PW, 0);

  /** The design SNRs that are tried, in dB. */
  private static final double LOWEST_SNR_DB = -3;

  private static final double HIGHEST_SNR_DB = 7;
  private static final double SNR_STEP_DB = 0.5;

  /** The designs that senders use by default. */
  static List<CodeDesign> usual() {
    return List.of(PAPER, GNU_RADIO, NR, PW);
  }

  /** The designs that agree with the user's flags. */
  static List<CodeDesign> of(LinkSpec known) {
    if (known.has(DESIGN_SNR)) {
      return List.of(new CodeDesign(known.get(CONSTRUCTION), known.get(DESIGN_SNR)));
    }
    return all().stream()
        .filter(
            design -> !known.has(CONSTRUCTION) || design.construction == known.get(CONSTRUCTION))
        .toList();
  }

  LinkSpec applyTo(LinkSpec link) {
    LinkSpec designed = link.set(CONSTRUCTION, construction);
    return construction.takesDesignSnr() ? designed.set(DESIGN_SNR, snrDb) : designed;
  }

  /** Text for the list of what was tried; {@code inRange} names the whole range of design SNRs. */
  String description(LinkSpec link, boolean inRange) {
    if (CodeSettings.listsPositions(link)) {
      return "those of the file";
    }
    String name = SearchPlan.valueOf(applyTo(link), CONSTRUCTION);
    if (inRange) {
      return "%s from %.0f to %.0f dB in steps of %s"
          .formatted(name, LOWEST_SNR_DB, HIGHEST_SNR_DB, SNR_STEP_DB);
    }
    return construction.takesDesignSnr() ? name + " at " + snrDb + " dB" : name;
  }

  /** The usual ones, then whole decibels, then the steps between. */
  private static List<CodeDesign> all() {
    List<CodeDesign> designs = new ArrayList<>(usual());
    for (double first : new double[] {LOWEST_SNR_DB, LOWEST_SNR_DB + SNR_STEP_DB}) {
      for (double snr = first; snr <= HIGHEST_SNR_DB; snr++) {
        designs.add(new CodeDesign(Construction.GA, snr));
        designs.add(new CodeDesign(Construction.BEC, snr));
      }
    }
    return designs.stream().distinct().toList();
  }
}
