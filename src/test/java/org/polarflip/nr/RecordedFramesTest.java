package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.testing.Needs;
import org.polarflip.testing.TestData;

class RecordedFramesTest {
  private static final float[] SCALES = {1, 1e-4f, 1e4f};

  @Test
  void broadcastsGiveTheirPayloadAndMibAtAnyScale() {
    Decoder plain = Frames.decoder(new Pbch(Beam.PLAIN, false), 50);
    for (String[] row : rows("pbch.tsv", 5)) {
      Decoder inCell = Frames.decoder(Frames.pbch(Integer.parseInt(row[2]), Beam.NONE), 50);
      for (float scale : SCALES) {
        float[] frame = frame(row[0], scale);
        assertArrayEquals(TestData.packed(row[4]), plain.decode(frame).payload(), row[0]);
        Job job = inCell.decode(frame);
        assertArrayEquals(TestData.packed(row[5]), job.payload(), row[0]);
        assertEquals(Long.valueOf(row[2]), job.details().get("cell_id"));
        assertEquals(Long.valueOf(row[6]), job.details().get("sfn"));
        assertEquals(Long.valueOf(row[7]), job.details().get("half_frame"));
        assertEquals(Long.valueOf(row[8]), job.details().get("k_ssb"));
      }
    }
  }

  @Test
  void controlFramesGiveTheirPayloadAndRntiKnownOrNot() {
    for (String[] row : rows("pdcch.tsv", 7)) {
      for (String rntis : List.of(row[6], "1,2," + row[6] + ",0xFFFE", "unknown")) {
        Pdcch scheme = Frames.pdcch(Integer.parseInt(row[4]), Integer.parseInt(row[5]), rntis);
        Decoder decoder = Frames.decoder(scheme, 10);
        for (float scale : SCALES) {
          Job job = decoder.decode(frame(row[0], scale));
          assertArrayEquals(TestData.packed(row[7]), job.payload(), row[0]);
          assertEquals(
              Map.of("rnti", Long.valueOf(row[6]), "rnti_known", !rntis.equals("unknown")),
              job.details());
        }
      }
    }
  }

  @Test
  void flipsRescueThreeQuartersOfWhatScLosesToAddedNoise() {
    Decoder decoder = Frames.decoder(new Pbch(Beam.PLAIN, false), 50);
    SplittableRandom random = new SplittableRandom(6);
    int frames = 0;
    int lostBySc = 0;
    int lost = 0;
    for (String[] row : rows("pbch.tsv", 5)) {
      float[] clean = frame(row[0], 1);
      double level = 0;
      for (float value : clean) {
        level += Math.abs(value) / clean.length;
      }
      double sigma = level * Math.pow(10, 8.25 / 20);
      for (int i = 0; i < 400; i++, frames++) {
        float[] noisy = clean.clone();
        for (int bit = 0; bit < noisy.length; bit++) {
          noisy[bit] += (float) (sigma * random.nextGaussian());
        }
        Job job = decoder.decode(noisy);
        lostBySc += job.status() != Status.OK || job.extraAttempts() > 0 ? 1 : 0;
        lost += job.status() != Status.OK ? 1 : 0;
        assertTrue(
            job.status() != Status.OK || Arrays.equals(TestData.packed(row[4]), job.payload()));
      }
    }
    assertEquals(1 / 3.0, (double) lostBySc / frames, 0.04);
    assertTrue(4 * lost <= lostBySc, lost + " lost where SC loses " + lostBySc);
  }

  private static List<String[]> rows(String table, int count) {
    List<String[]> rows = TestData.rows(Needs.shared("recordings/" + table));
    assertEquals(count, rows.size());
    return rows;
  }

  private static float[] frame(String file, float scale) {
    float[] frame = TestData.floats(Needs.shared("recordings/" + file));
    for (int i = 0; i < frame.length; i++) {
      frame[i] *= scale;
    }
    return frame;
  }
}
