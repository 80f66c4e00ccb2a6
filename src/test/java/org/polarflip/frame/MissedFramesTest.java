package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.polarflip.testing.Collector;

class MissedFramesTest {
  private static final int LENGTH = 256;
  private static final int SPACING = 320;

  private final Random random = new Random(1);

  private static long missed(LongStream starts) {
    Collector intake = new Collector();
    MissedFrames missed = new MissedFrames(LENGTH);
    starts.forEach(start -> missed.found(start, intake));
    return intake.syncMissed;
  }

  private static LongStream places(long... numbers) {
    return LongStream.of(numbers).map(number -> 77 + number * SPACING);
  }

  @Test
  void countsOneFrameALongOutageAndThoseBeforeTheSpacingWasKnown() {
    assertEquals(0, missed(places(0, 1, 2, 3, 4, 5)));
    assertEquals(1, missed(places(0, 1, 2, 3, 5)));
    assertEquals(996, missed(places(0, 1, 2, 3, 1000)));
    assertEquals(3, missed(places(0, 2, 3, 6, 7, 8, 9)));
  }

  @ParameterizedTest
  @CsvSource({"320, 0.05, 0", "320, 0.3, 0", "320, 0.1, 0.2", "5000.37, 0.1, 0", "256, 0.1, 0"})
  void countsWhatASteadySenderLost(double spacing, double missRate, double falseHitRate) {
    LongStream.Builder starts = LongStream.builder();
    long lost = 0;
    long lastFound = 0;
    for (int place = 0; place <= 2000; place++) {
      long start = Math.round(place * spacing);
      if (place > 8 && place < 2000 && random.nextDouble() < missRate) {
        lost++;
      } else {
        starts.add(start);
        lastFound = place;
      }
      // A false hit inside a frame that was found.
      if (place > 8 && lastFound == place && random.nextDouble() < falseHitRate) {
        starts.add(start + 70 + random.nextInt(LENGTH - 80));
      }
    }
    assertEquals(lost, missed(starts.build()));
  }

  @ParameterizedTest
  @CsvSource({"1, 8", "1, 30", "1, 200", "1, 1000", "1, 50000", "6, 1000", "40, 5000"})
  void silenceBetweenBurstsIsHardlyEverCounted(int mostFramesInBurst, int longestSilence) {
    int runsWithACount = 0;
    for (int run = 0; run < 200; run++) {
      LongStream.Builder starts = LongStream.builder();
      long start = 0;
      for (int burst = 0; burst < 200; burst++) {
        for (int left = 1 + random.nextInt(mostFramesInBurst); left > 0; left--) {
          starts.add(start);
          start += SPACING;
        }
        start += random.nextInt(longestSilence);
      }
      runsWithACount += missed(starts.build()) > 0 ? 1 : 0;
    }
    // A run's first silence fits the grid once in SPACING, and nothing yet speaks against it.
    assertTrue(runsWithACount <= (mostFramesInBurst == 1 ? 0 : 3), runsWithACount + " runs");
  }

  @Test
  void mostAreCountedEvenIfFewFramesAreFound() {
    for (int run = 0; run < 50; run++) {
      long[] found = LongStream.range(0, 3000).filter(place -> random.nextInt(5) < 2).toArray();
      long lost = found[found.length - 1] - found[0] + 1 - found.length;
      long counted = missed(places(found));
      assertTrue(counted <= lost && counted > 0.85 * lost, counted + " of " + lost);
    }
  }

  @Test
  void aSenderThatStartsAnewIsFollowed() {
    LongStream later = places(50, 51, 52, 53, 55, 56, 58, 59, 62).map(start -> start + 100);
    assertEquals(4, missed(LongStream.concat(places(0, 1, 2, 3, 4, 5), later)));
  }

  @Test
  void framesLostInAGapOfTheStreamWereNotMissed() {
    Collector intake = new Collector();
    MissedFrames missed = new MissedFrames(LENGTH);
    places(0, 1, 2, 3, 4).forEach(start -> missed.found(start, intake));
    missed.reset();
    places(9, 10, 11, 12, 14).forEach(start -> missed.found(start, intake));
    assertEquals(1, intake.syncMissed);
  }
}
