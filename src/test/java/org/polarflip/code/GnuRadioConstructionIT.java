package org.polarflip.code;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Child;
import org.polarflip.testing.Needs;

class GnuRadioConstructionIT {
  /** Long codes and extreme rates, where erasure rates round to 0 or 1 and ties decide. */
  @Test
  void becIsGnuRadiosAlsoWhereItsNumbersSaturate() throws Exception {
    Needs.pythonModule("gnuradio");
    int[][] cases = {
      {32, 20, 0}, {2048, 2000, -1}, {4096, 40, 6}, {32768, 16400, 0}, {32768, 31000, 2}
    };
    String script =
        """
        from gnuradio.fec import polar
        for n, k, snr in %s:
            info = polar.load_frozen_bits_info(False, 'BEC', n, k, snr, 0)
            print('frozen', [int(i) for i in info['positions']])
        """
            .formatted(Arrays.deepToString(cases));
    try (Child python = Child.start(Needs.PYTHON, "-c", script)) {
      assertEquals(0, python.awaitExit(), python.err());
      List<String> lines = python.out().lines().filter(line -> line.startsWith("frozen")).toList();
      for (int i = 0; i < cases.length; i++) {
        PolarCode code =
            PolarCode.builder(cases[i][0], cases[i][1])
                .crc(Crc.NONE)
                .construction(Construction.BEC, cases[i][2])
                .build();
        assertEquals(lines.get(i), "frozen " + Arrays.toString(code.frozenPositions()));
      }
    }
  }
}
