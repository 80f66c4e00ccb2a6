package org.polarflip.decode.rescue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Status;
import org.polarflip.testing.OnVectors;

/** Small forms of the error rates that docs/error-rates.md gives. */
@OnVectors
class RescueRatesIT {
  /** The rates are those of AFF3CT's lists of 64 and 128, and of a published 5G list of 32. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--design-snr 1.5|1.5|3000|1.3e-2",
        "--design-snr 2|2|5000|2.8e-4",
        "--design-snr 1.5 -T 400|1.5|3000|6.5e-3",
        "-N 2048 -K 1024 --crc crc32 --design-snr 1.5 -T 400|1.5|1000|3.1e-3",
        "--preset nr-pbch -T 400|3.79|3000|1e-3"
      })
  void awgnLosesNoMoreThanALongList(String flags, double ebN0Db, int count, double rate) {
    Air air = new Air(flags, "awgn", ebN0Db, count);
    List<Job> results = air.decode("");
    double expected = rate * count;
    long lost = air.lost(results);
    assertTrue(lost <= expected + 2 * Math.sqrt(expected), lost + " lost");
    assertTrue(air.wrong(results) <= 1e-3 * count);
    assertTrue(Air.count(results, job -> job.rescuedBy() == RescuedBy.LIST) > 4 * expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pulse||3|LEVEL",
        "pulse:variance=8:share=0.025||3|LEVEL",
        "pulse:variance=32:share=0.1||3|LEVEL",
        "pulse||9|LEVEL",
        "impulses||3|LEVEL",
        "impulses:variance=18:share=0.01||3|LEVEL",
        "impulses:variance=72:share=0.04||3|LEVEL",
        "offset||3|LEVEL",
        "offset:size=0.8||3|LEVEL",
        "slip||3|SLIP",
        "slip|--interleaver random|3|SLIP",
        "slip:degrees=90|--format cf32 --complex iq|3.5|SLIP",
        "level|--interleaver random|4|LEVEL",
        "pulse:variance=400|--preset nr-pbch|6|LEVEL"
      })
  void disturbedFramesComeThroughAtAnyScale(
      String channel, String flags, double ebN0Db, RescuedBy means) {
    Air air = new Air(flags == null ? "" : flags, channel, ebN0Db, 300);
    for (int i = 0; i < air.frames().length; i++) {
      for (int j = 0; j < air.frames()[i].length; j++) {
        air.frames()[i][j] *= (float) Math.pow(1e4, i % 5 - 2);
      }
    }
    List<Job> results = air.decode("");
    // 1% of them, and what chance adds to so few.
    assertTrue(air.lost(results) <= 5, air.lost(results) + " lost");
    assertTrue(Air.count(results, job -> job.rescuedBy() == means) > 3);
  }

  /** In bit-reversed order a slip is a code word itself, and two of them may pass the CRC. */
  @Test
  void aSlipThatTwoWordsExplainGivesNoPayload() {
    Air air = new Air("--preset gnuradio", "slip", 4, 600);
    List<Job> results = air.decode("");
    long rejected = Air.count(results, job -> job.status() == Status.REJECTED);
    String counts = air.lost(results) + " lost, " + rejected + " rejected, " + air.wrong(results);
    assertTrue(air.wrong(results) <= 2 && rejected > 4 && air.lost(results) < 45, counts);
  }

  @Test
  void aSmallBudgetLosesFewerFramesThanFlipsAloneDo() {
    Air air = new Air("", "awgn", 1.75, 600);
    for (int attempts : new int[] {2, 10, 50}) {
      long flips = air.lost(air.decode("--rescue off -T " + attempts));
      long rescued = air.lost(air.decode("-T " + attempts));
      assertTrue(rescued < 0.7 * flips, rescued + " against " + flips + " at T = " + attempts);
    }
  }

  /** Erasures and uneven gain give a signal the shape of noise. */
  @Test
  void theGuardGivesUpOnNoUnevenFrame() {
    Air air = new Air("", "awgn", 1.9, 1500);
    SplittableRandom random = new SplittableRandom(1);
    for (float[] frame : air.frames()) {
      for (int i = 0; i < frame.length; i++) {
        frame[i] *= random.nextDouble() < 0.04 ? 0 : (float) random.nextDouble(0.6, 1.4);
      }
    }
    long off = air.lost(air.decode("--guard off"));
    long on = air.lost(air.decode(""));
    assertTrue(off > 10 && on <= 1.1 * off + 1, on + " with the guard, " + off + " without");
  }

  @ParameterizedTest
  @CsvSource({
    "-N 1024 -K 512, 16",
    "-N 2048 -K 680, 30",
    "-N 128 -K 64, 85",
    "--preset nr-pdcch -K 39 -E 432 --rnti 0xffff, 110"
  })
  void noiseEndsEarlyAsNoSignal(String flags, int meanAttempts) {
    Air air = new Air(flags, "awgn", -40, 400);
    List<Job> results = air.decode("");
    assertEquals(0, Air.count(results, job -> job.status() == Status.OK));
    long noSignal = Air.count(results, job -> job.status() == Status.NO_SIGNAL);
    double mean = results.stream().mapToInt(Job::extraAttempts).average().orElseThrow();
    assertTrue(noSignal >= 380 && mean < meanAttempts, noSignal + " after " + mean + " attempts");
  }
}
