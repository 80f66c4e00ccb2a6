package org.polarflip.signal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.polarflip.code.Bits;

class SignAutocorrelationTest {
  private final Random random = new Random(3);

  @ParameterizedTest
  @ValueSource(ints = {54, 64, 128, 300, 1024})
  void everyShortPeriodAndToneIsDetectedAndRandomBitsHardlyEver(int length) {
    SignAutocorrelation repetition = new SignAutocorrelation(length);
    for (int period = 1; period <= length / 4 && period <= 64; period += period < 32 ? 1 : 32) {
      long pattern = random.nextLong();
      int every = period;
      long[] bits = bits(length, i -> (pattern >> (i % every) & 1) != 0);
      assertTrue(repetition.detects(bits, 0.6), "period " + period);
    }
    for (int step = 0; step <= 500; step++) {
      double turn = Math.PI * step / 500;
      assertTrue(
          repetition.detects(bits(length, i -> Math.sin(turn * i + 1) < 0), 0.6), "tone " + turn);
    }
    long suspects =
        IntStream.range(0, 1000)
            .filter(round -> repetition.detects(bits(length, i -> random.nextBoolean()), 0.6))
            .count();
    assertTrue(suspects <= (length > 128 ? 1 : 30), suspects + " suspects");
  }

  /** Each sign is wrong one time in five, which leaves a correlation of 0.36. */
  @Test
  void aWeakPeriodIsDetectedAtEveryLag() {
    SignAutocorrelation repetition = new SignAutocorrelation(1024);
    int missed = 0;
    for (int round = 0; round < 1000; round++) {
      long pattern = random.nextLong();
      int period = repetition.lags()[round % repetition.lags().length];
      long[] bits =
          bits(1024, i -> ((pattern >> (i % period) & 1) != 0) ^ (random.nextInt(5) == 0));
      missed += repetition.detects(bits, 0.36) ? 0 : 1;
      assertEquals(1, repetition.lagsBeyondChance(bits) >>> (period - 1) & 1, "period " + period);
    }
    assertTrue(missed <= 10, missed + " missed");
  }

  @Test
  void theAutocorrelationIsThatOfThePlainSum() {
    for (int length = 4; length <= 260; length++) {
      long[] signs = random.longs(Bits.longsFor(length)).toArray();
      for (int lag = 1; lag <= Math.min(64, length / 4); lag++) {
        double sum = 0;
        for (int i = lag; i < length; i++) {
          sum += Bits.get(signs, i) == Bits.get(signs, i - lag) ? 1 : -1;
        }
        assertEquals(sum / (length - lag), SignAutocorrelation.at(signs, length, lag));
      }
    }
  }

  private static long[] bits(int length, IntPredicate isOne) {
    long[] bits = new long[Bits.longsFor(length)];
    IntStream.range(0, length).filter(isOne).forEach(i -> Bits.toggle(bits, i));
    return bits;
  }
}
