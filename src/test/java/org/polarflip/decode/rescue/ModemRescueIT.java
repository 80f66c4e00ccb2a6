package org.polarflip.decode.rescue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.receiver.Link;
import org.polarflip.testing.Needs;
import org.polarflip.testing.OnVectors;
import org.polarflip.testing.Specs;

/** Soft bits from other modems' demodulators, beside the verdicts of their own lists of 32. */
@OnVectors
class ModemRescueIT {
  @Test
  void theDefaultsDecodeMoreFramesThanTheModemsDo() throws IOException {
    Map<String, String> links =
        Map.of(
            "rattlegram-680", "--preset rattlegram -K 680",
            "rattlegram-680-fading", "--preset rattlegram -K 680",
            "rattlegram-1024", "--preset rattlegram -K 1024",
            "rattlegram-1360", "--preset rattlegram -K 1360",
            "modem73-2048-1024", "--preset modem73 -N 2048 -K 1024",
            "modem73-8192-4096", "--preset modem73 -N 8192 -K 4096",
            "modem73-rdm800s",
                "--preset modem73 -N 8192 -K 1376 -E 6144 --puncture first --info-set "
                    + Needs.shared("modems/modem73-rdm800s.positions.txt"));
    Map<String, Integer> leads = new TreeMap<>();
    for (Map.Entry<String, String> link : links.entrySet()) {
      leads.put(link.getKey(), lead(link.getKey(), Specs.of(link.getValue()).link()));
    }
    assertTrue(leads.values().stream().mapToInt(lead -> lead).sum() > 0, leads.toString());
    assertTrue(leads.values().stream().allMatch(lead -> lead >= -1), leads.toString());
  }

  /** The frames of a set that come out right, less those that the modem decoded. */
  private static int lead(String set, Link link) throws IOException {
    byte[] values = Files.readAllBytes(Needs.shared("modems/" + set + ".i8"));
    List<String> rows = Files.readAllLines(Needs.shared("modems/" + set + ".tsv"));
    List<String> columns = List.of(rows.get(0).split("\t"));
    Decoder decoder = link.newDecoder();
    int lead = 0;
    for (int frame = 0; frame < rows.size() - 1; frame++) {
      String[] cells = rows.get(frame + 1).split("\t", -1);
      Job job = new Job().input(values, frame * link.scheme().frameLength());
      decoder.decode(new Job[] {job}, 1, Supervisor.NONE);
      if (job.status() == Status.OK) {
        assertEquals(cells[columns.indexOf("message")], HexFormat.of().formatHex(job.payload()));
        lead++;
      }
      lead -= Integer.parseInt(cells[columns.indexOf("peer_list32")]);
    }

    return lead;
  }
}
