package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.polarflip.code.Crc;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;

class PublishedVectorsIT {
  @Test
  void everyVectorEncodesToItsCodeWordAndDecodesBack() {
    List<String[]> rows = TestData.rows(Needs.shared("nr/vectors.tsv"));
    assertEquals(488, rows.size());
    for (String[] row : rows) {
      int payloadBits = Integer.parseInt(row[1]);
      int frameLength = Integer.parseInt(row[2]);
      NrScheme scheme =
          switch (row[0]) {
            case "BCH" -> new Pbch(Beam.PLAIN, false);
            case "DCI" -> Frames.pdcch(payloadBits, frameLength, row[3]);
            default -> new Uci(payloadBits, frameLength, false);
          };
      String name = scheme.toString();
      assertEquals(Integer.parseInt(row[8]), scheme.code().length(), name);
      assertEquals(row[9], scheme.block().matching().mode().name().toLowerCase(Locale.ROOT), name);
      byte[] payload = TestData.packed(row[4]);
      assertArrayEquals(Frames.symbols(row[5]), Frames.encode(scheme, payload), name);
      Job job = Frames.decoder(scheme, 0).decode(Frames.symbols(row[5]));
      assertEquals(Status.OK, job.status(), name);
      assertArrayEquals(payload, job.payload(), name);
    }
  }

  @Test
  void theBareDownlinkChainEncodesAsMatlabDoes() {
    List<String[]> rows =
        TestData.rows(Needs.shared("nr/stages.tsv")).stream()
            .filter(row -> row[0].equals("encode") && row[3].equals("down"))
            .toList();
    assertEquals(3, rows.size());
    for (String[] row : rows) {
      NrScheme scheme =
          new Downlink(
                  Integer.parseInt(row[1]),
                  Integer.parseInt(row[2]),
                  Crc.NONE,
                  null,
                  FrameScrambling.DESCRAMBLED,
                  false)
              .rateRecovered();
      float[] published = Frames.symbols(row[5]);
      float[] encoded = Frames.encode(scheme, TestData.packed(row[4]));
      for (int i = 0; i < published.length; i++) {
        if (scheme.code().copies(i) > 0) {
          assertEquals(published[i], encoded[i], scheme + ", bit " + i);
        }
      }
    }
  }

  @Test
  void broadcastMessagesAreInterleavedAndScrambledAsPublished() {
    List<String[]> rows = TestData.rows(Needs.shared("nr/bch-payload.tsv"));
    assertEquals(27, rows.size());
    for (String[] row : rows) {
      Pbch inCell = Frames.pbch(Integer.parseInt(row[0]), Beam.NONE);
      float[] published = Frames.encode(new Pbch(Beam.PLAIN, false), TestData.packed(row[2]));
      assertArrayEquals(published, Frames.encode(inCell, TestData.packed(row[1])));
      assertArrayEquals(
          TestData.packed(row[1]), Frames.decoder(inCell, 0).decode(published).payload());
    }
  }
}
