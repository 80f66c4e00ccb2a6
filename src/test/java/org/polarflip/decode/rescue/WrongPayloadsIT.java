package org.polarflip.decode.rescue;

import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.decode.rescue.DisturbedFrames.Counts;
import org.polarflip.decode.rescue.DisturbedFrames.Fault;
import org.polarflip.testing.OnVectors;

/** Small forms of the table of wrong payloads in docs/error-rates.md. */
@OnVectors
class WrongPayloadsIT {
  /** The last two figures are the fewest right payloads and the most wrong ones. */
  @ParameterizedTest
  @CsvSource({
    "gnuradio, 128, ONE_SLIP, 5, 4000, 3520, 16",
    "gnuradio, 256, ONE_SLIP, 5, 4000, 3732, 8",
    "gnuradio, 1024, STRONG_PULSE, 4, 6000, 401, 12",
    "gnuradio, 128, DROPPED_SYMBOL, 5, 4000, 280, 12",
    "gnuradio, 128, REPEATED_SYMBOL, 5, 4000, 280, 5",
    "gnuradio, 128, CUT_OFF_PLACE, 5, 4000, 0, 5",
    "paper, 128, TWO_SLIPS, 5, 4000, 510, 7",
    "paper, 128, DROPPED_SYMBOL, 5, 4000, 460, 7",
    "paper, 128, WRONG_K, 5, 4000, 0, 5",
    "paper, 128, WRONG_POSITIONS, 5, 4000, 0, 4",
    "paper, 1024, WRONG_K, 5, 2000, 0, 2"
  })
  void disturbedFramesGiveFewWrongPayloads(
      String preset, int length, Fault fault, double ebN0Db, int frames, int right, int wrong) {
    Counts counts = new DisturbedFrames(preset, length, fault, ebN0Db, frames).count("");
    assertTrue(counts.right() >= right && counts.wrong() <= wrong, counts::toString);
  }

  @Test
  void flipsAloneRefuseWrongPayloadsToo() {
    Counts counts =
        new DisturbedFrames("gnuradio", 128, Fault.ONE_SLIP, 5, 2000).count("--rescue off");
    assertTrue(counts.wrong() <= 8, counts::toString);
  }

  /** The last two figures are the frames that release 1.1.0 loses, and its wrong payloads. */
  @ParameterizedTest
  @CsvSource({
    "gnuradio, 128, 2.5, 12000, 423, 9",
    "paper, 128, 2.5, 12000, 310, 22",
    "paper, 256, 2, 12000, 279, 2",
    "paper, 1024, 1.5, 6000, 56, 1"
  })
  void gaussianNoiseLosesAtMostATenthMoreFrames(
      String preset, int length, double ebN0Db, int frames, int lost, int wrong) {
    Counts counts = new DisturbedFrames(preset, length, Fault.NONE, ebN0Db, frames).count("");
    assertTrue(frames - counts.right() <= 1.1 * lost && counts.wrong() <= wrong, counts::toString);
  }

  /**
   * A Gaussian fit would take such values for a strong signal, and refuse most of what is rescued.
   */
  @ParameterizedTest
  @CsvSource({"0.001, 4.5", "1, 2.9"})
  void clippedValuesAndHardDecisionsAreNotTakenForAStrongSignal(float limit, double ebN0Db) {
    DisturbedFrames air = new DisturbedFrames("paper", 128, Fault.NONE, ebN0Db, 4000);
    for (float[] frame : air.frames) {
      for (int i = 0; i < frame.length; i++) {
        frame[i] = Math.max(-limit, Math.min(limit, frame[i]));
      }
    }
    int guarded = air.count("").right();
    int unguarded = air.count("--guard off").right();
    assertTrue(guarded > 0.98 * unguarded, guarded + " with the guard, " + unguarded + " without");
  }
}
