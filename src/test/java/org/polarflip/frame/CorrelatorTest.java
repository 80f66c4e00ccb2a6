package org.polarflip.frame;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.BadInputException;

/** Checks the block correlator against its reference implementation, {@link SyncWord#match}. */
class CorrelatorTest {
  private static final float[] SCALES = {1, 100, 1e-12f, 1e-24f, 1e24f};
  private static final float[] FAULTS = {Float.NaN, Float.NEGATIVE_INFINITY, 1e30f, 0};

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void letsThroughEveryMatchAndLittleElse(boolean qpsk) {
    SplittableRandom random = new SplittableRandom(1);
    int[] found = new int[Correlator.BLOCK];
    int matches = 0;
    for (int bits = SyncWord.MIN_BITS; bits <= SyncWord.MAX_BITS; bits += qpsk ? 2 : 1) {
      StringBuilder text = new StringBuilder("0b");
      random.ints(bits, 0, 2).forEach(text::append);
      SyncWord word = SyncWord.parse(text.toString(), true, 0.5).withThreshold(2 / Math.sqrt(bits));
      word = !qpsk ? word : bits % 4 == 0 ? word.onQpsk() : word.onMirroredQpskToo();
      Correlator correlator = new Correlator(word);
      for (float scale : SCALES) {
        int count = random.nextInt(1, Correlator.BLOCK + 1);
        float[] values = new float[3 + count + bits - 1];
        for (int i = 0; i < values.length; i++) {
          values[i] = scale * (float) random.nextGaussian();
        }
        if (scale != 1) {
          values[random.nextInt(values.length)] = FAULTS[random.nextInt(FAULTS.length)];
        }
        int hits = correlator.candidates(values, 3, count, found);
        for (int i = 0; i < count; i++) {
          double score = word.match(values, 3 + i, new SyncWord.Match()).score;
          boolean candidate = Arrays.binarySearch(found, 0, hits, i) >= 0;
          if (score >= word.threshold()) {
            assertTrue(candidate, bits + " bits, scale " + scale + ", position " + i);
            matches++;
          } else if (scale == 1 && score < 0.99 * word.threshold()) {
            assertFalse(candidate, bits + " bits, position " + i);
          }
        }
      }
    }
    assertTrue(matches > 5000, matches + " matches");
  }

  @Test
  void silenceGivesNoCandidate() {
    Correlator correlator = new Correlator(SyncWord.parse("1ACFFC1D", true, 0.5));
    assertEquals(0, correlator.candidates(new float[200], 0, 100, new int[100]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"eb90", "0xEB90", "EB 90", "0b1110101110010000", "1110101110010000"})
  void aWordMayBeHexOrBitsAndIsSentHighestBitFirst(String text) {
    float[] sent = {1, 1, 1, -1, 1, -1, 1, 1, 1, -1, -1, 1, -1, -1, -1, -1};
    assertEquals("1.0 0 false", match(SyncWord.parse(text, true, 0.5), sent));
    assertEquals("1.0 180 false", match(SyncWord.parse(text, false, 0.5), sent));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7e", "sync", "123456789abcdef0123456789abcdef01"})
  void otherWordsAreRefused(String text) {
    assertThrows(BadInputException.class, () -> SyncWord.parse(text, true, 0.5));
  }

  private static String match(SyncWord word, float[] values) {
    SyncWord.Match match = word.match(values, 0, new SyncWord.Match());
    return match.score + " " + match.degrees + " " + match.mirrored;
  }
}
