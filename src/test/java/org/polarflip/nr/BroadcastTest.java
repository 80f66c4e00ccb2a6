package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.testing.Jobs;
import org.polarflip.testing.NoisyFrames;
import org.polarflip.testing.TestData;

class BroadcastTest {
  /** Choice, SFN, spacing, k_SSB, DM-RS, SIB1, barred, reselection, spare; SFN, half frame, SSB. */
  private static final byte[] MESSAGE =
      TestData.packed("0 100110 1 0011 1 1100 0101 1 0 0  1001 1 101".replace(" ", ""));

  @Test
  void everyFieldOfTheMibIsRead() {
    Pbch scheme = Frames.pbch(1007, 6);
    Map<String, Object> details =
        new HashMap<>(Frames.decoder(scheme, 0).decode(Frames.encode(scheme, MESSAGE)).details());
    details.remove("scrambled_payload");
    assertEquals(
        Map.ofEntries(
            Map.entry("cell_id", 1007L),
            Map.entry("ssb_index", 6L),
            Map.entry("message", "mib"),
            Map.entry("sfn", 0b100110_1001L),
            Map.entry("half_frame", 1L),
            Map.entry("subcarrier_spacing_khz", 30L),
            Map.entry("k_ssb", 0b1_0011L),
            Map.entry("dmrs_type_a_position", 3L),
            Map.entry("coreset_zero", 12L),
            Map.entry("search_space_zero", 5L),
            Map.entry("cell_barred", false),
            Map.entry("intra_freq_reselection", true)),
        details);
  }

  @Test
  void above24GigahertzTheMessageHoldsTheTopOfTheSsbIndexUnscrambled() {
    float[] frame = Frames.encode(new Pbch(new Beam(42, 0b101_010, 64), false), MESSAGE);
    Job job = Frames.decoder(new Pbch(new Beam(42, Beam.SEARCH, 64), false), 0).decode(frame);
    assertArrayEquals(MESSAGE, job.payload());
    assertEquals(
        List.of(0b101_010L, 120L, 0b0011L),
        Stream.of("ssb_index", "subcarrier_spacing_khz", "k_ssb").map(job.details()::get).toList());
    for (int cell = 0; cell < 50; cell++) {
      assertEquals(0, new Cell(cell, 64).blockOf(0) & 0b0011_0100 << 24);
    }
  }

  @Test
  void aFrameBringsItsCellAndIndexOrTheIndexIsFound() {
    Decoder decoder = Frames.decoder(new Pbch(Beam.PLAIN, false), 0);
    for (long index = 0; index < 8; index++) {
      long cell = 17 * index;
      float[] frame = Frames.encode(Frames.pbch((int) cell, (int) index), MESSAGE);
      for (Object given : List.of(index, "search")) {
        Job job =
            Jobs.withMetadata(
                new Job().input(frame, 0), Map.of("cell_id", cell, "ssb_index", given));
        assertArrayEquals(MESSAGE, Frames.decode(decoder, job)[0].payload());
        assertEquals(index, job.details().get("ssb_index"));
      }
      Job stillScrambled = decoder.decode(frame);
      assertFalse(stillScrambled.status() == Status.OK);
      assertTrue(stillScrambled.result().looksLikeSignal());
    }
  }

  @Test
  void theGoldSequenceFollowsItsRecurrence() {
    int seed = new FrameScrambling(0xABCD, 0xFFFF).seed(Direction.DOWNLINK, Map.of());
    int[] x1 = new int[1600 + 2000];
    int[] x2 = new int[x1.length];
    x1[0] = 1;
    for (int n = 0; n < 31; n++) {
      x2[n] = 0x7FFFABCD >> n & 1;
    }
    for (int n = 0; n + 31 < x1.length; n++) {
      x1[n + 31] = x1[n + 3] ^ x1[n];
      x2[n + 31] = x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n];
    }
    Scrambling scrambling = GoldSequence.of(seed, 2000);
    for (int n = 0; n < 2000; n++) {
      assertEquals(x1[n + 1600] ^ x2[n + 1600], scrambling.bit(n));
    }
  }

  @Test
  void theSearchRanksIndicesByHowTheRepeatedBitsCorrelate() {
    Cell cell = new Cell(9, 8);
    NoisyFrames source = new NoisyFrames(Frames.pbch(9, 5), 0, 1);
    SsbSearch search = new SsbSearch();
    for (int round = 0; round < 20; round++) {
      float[] frame = source.next().llrs();
      double[] correlations = new double[8];
      for (int index = 0; index < 8; index++) {
        float[] plain = frame.clone();
        cell.secondScrambling(index).apply(plain);
        for (int i = 512; i < plain.length; i++) {
          correlations[index] += (double) plain[i] * plain[i - 512];
        }
      }
      search.weigh(new Job().input(frame, 0), cell, 8);
      List<Integer> tried = new ArrayList<>();
      int attempts = 50;
      do {
        int share = search.share(attempts);
        assertEquals(tried.size() >= 8, share > 0);
        tried.add(search.index());
        attempts -= share;
      } while (search.advance(true, attempts));
      List<Integer> ranked =
          IntStream.range(0, 8)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> -correlations[i]))
              .toList();
      assertEquals(ranked, tried.subList(0, 8));
      assertEquals(ranked.subList(0, tried.size() - 8), tried.subList(8, tried.size()));
      assertEquals(0, attempts);
    }
  }
}
