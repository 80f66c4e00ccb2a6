package org.polarflip.nr;

import java.util.Map;

/** Reads a broadcast's 32 plain bits: the BCCH-BCH message of TS 38.331, then 8 timing bits. */
record Mib(int bits, boolean millimetreWave) {
  /** Adds the fields by name. */
  void describe(Map<String, Object> fields) {
    boolean isMib = field(0, 1) == 0;
    fields.put("message", isMib ? "mib" : "extension");
    fields.put("half_frame", field(28, 1));
    if (isMib) {
      fields.put("sfn", field(1, 6) << 4 | field(24, 4));
      fields.put("subcarrier_spacing_khz", (millimetreWave ? 60L : 15L) << field(7, 1));
      fields.put("k_ssb", (millimetreWave ? 0 : field(29, 1) << 4) | field(8, 4));
      fields.put("dmrs_type_a_position", 2 + field(12, 1));
      fields.put("coreset_zero", field(13, 4));
      fields.put("search_space_zero", field(17, 4));
      fields.put("cell_barred", field(21, 1) == 0);
      fields.put("intra_freq_reselection", field(22, 1) == 0);
    }
  }

  /** The whole SSB index, from the three bits that the second scrambling gives. */
  long ssbIndex(int lowBits) {
    return (millimetreWave ? field(29, 3) << 3 : 0) | lowBits % Cell.SCRAMBLINGS;
  }

  private long field(int first, int width) {
    return bits >>> (Integer.SIZE - first - width) & (1L << width) - 1;
  }
}
