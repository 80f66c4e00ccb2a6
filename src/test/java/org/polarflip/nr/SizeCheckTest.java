package org.polarflip.nr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.testing.NoisyFrames;

class SizeCheckTest {
  private static Job[] decodeAt(int payloadBits, double ebN0Db) {
    NoisyFrames frames = new NoisyFrames(Frames.pdcch(41, 216, "0x4601"), ebN0Db, 1);
    Job[] jobs =
        Stream.generate(() -> new Job().input(frames.next().llrs(), 0))
            .limit(500)
            .toArray(Job[]::new);
    return Frames.decode(Frames.decoder(Frames.pdcch(payloadBits, 216, "unknown"), 15), jobs);
  }

  private static long refuted(Job[] jobs) {
    return Arrays.stream(jobs)
        .filter(job -> job.result().finding() == GuardFinding.OTHER_SIZE)
        .count();
  }

  /** A shorter DCI is a code word too, so nothing can detect it if its own check bits pass. */
  @ParameterizedTest
  @ValueSource(ints = {37, 40, 42, 44})
  void aWrongSizePassesOnlyWithTheVeryCodeWordThatWasSent(int payloadBits) {
    Job[] jobs = decodeAt(payloadBits, 8);
    assertTrue(refuted(jobs) > 0);
    for (Job job : jobs) {
      assertTrue(job.status() != Status.OK || (payloadBits > 41 && job.extraAttempts() == 0));
    }
  }

  @Test
  void weakFramesOfTheRightSizeAreKept() {
    Job[] jobs = decodeAt(41, 3);
    assertTrue(Arrays.stream(jobs).filter(job -> job.flips().length > 0).count() > 20);
    assertEquals(0, refuted(jobs));
  }
}
