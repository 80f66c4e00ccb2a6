package org.polarflip.signal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Detects quickly whether a sequence of signs correlates with itself at a short lag. The signs of a
 * constant, a short period or a tone do, and so does any code word that resembles one of those.
 * Signs are packed as bits: sign i is bit i % 64 of long i / 64. Immutable.
 */
public final class SignAutocorrelation {
  /** So many signs are enough for {@link #isRuledOutBy}. */
  public static final int PRETEST_SIGNS = 2 * Long.SIZE;

  /** Every period up to this many values is detected, and so is the period of 64. */
  private static final int LONGEST_OF_ALL_PERIODS = 32;

  /** A pattern counts as periodic if the frame holds it this many times. */
  private static final int LEAST_REPEATS = 4;

  /** The signs of some tones correlate by no more than twice this, even at the best lag tried. */
  private static final double HIGHEST_THRESHOLD = 0.35;

  /**
   * The threshold for random signs is set so that a Chernoff bound lets them pass it, at one lag
   * and in one direction, once in this many frame lengths. A false alarm costs only time.
   */
  private static final double FALSE_ALARM_LENGTHS = 2.5;

  /** A correlation is sure to be detected from this multiple of that threshold; a round margin. */
  private static final double DETECTION_MARGIN = 1.3;

  /** The pretest's 64 pairs may fall short by this many matches, or 2.5 standard deviations. */
  private static final int PRETEST_SLACK = 10;

  /**
   * With less tolerance than this, or two standard deviations, random signs would pass the pretest
   * at some lag or other. So for a weak correlation it takes more pairs.
   */
  private static final int LEAST_USEFUL_TOLERANCE = 8;

  /** The longs of pairs in that longer pretest: the most whose count fits a byte. */
  private static final int LONG_PRETEST_LONGS = 3;

  /** Its slack, with which it misses under 1 in 100 of the weak periods that a test makes. */
  private static final int LONG_PRETEST_SLACK = 20;

  /** With a larger tolerance, the sums in {@link #farFromHalf} would not fit their bytes. */
  private static final int MOST_TOLERANCE = 31;

  private static final long EACH_BYTE = 0x0101010101010101L;

  private final int length;
  private final int[] lags;

  /** The same lags as a bit set, with bit 0 for lag 1. */
  private final long lagSet;

  /** The correlation that random signs rarely reach. */
  private final double chanceCorrelation;

  /** For sequences of {@code length} signs. */
  public SignAutocorrelation(int length) {
    this.length = length;
    int longest = Math.min(LONGEST_OF_ALL_PERIODS, length / LEAST_REPEATS);
    // Every shorter period divides a lag in the upper half. Lags 1 and 2 are for the tones that
    // turn too slowly to show there, and a period of 64 is often near a code word.
    lags =
        IntStream.rangeClosed(1, Math.min(Long.SIZE, length / LEAST_REPEATS))
            .filter(lag -> lag <= 2 || lag == Long.SIZE || (2 * lag > longest && lag <= longest))
            .toArray();
    lagSet = IntStream.of(lags).mapToLong(lag -> 1L << (lag - 1)).sum();
    chanceCorrelation =
        Math.sqrt(2 * StrictMath.log(FALSE_ALARM_LENGTHS * length) / (length - longest));
  }

  /** Packs the signs of {@code length} values less a centre: 1 for a value below it. */
  public static void packSigns(
      FrameValues values, int from, int length, double centre, long[] signs) {
    Arrays.fill(signs, 0);
    for (int i = 0; i < length; i++) {
      signs[i >> 6] |= Double.doubleToRawLongBits(values.value(from + i) - centre) >>> 63 << i;
    }
  }

  /** The autocorrelation of the first {@code length} signs at a lag of 1 to 64, from -1 to 1. */
  public static double at(long[] signs, int length, int lag) {
    int pairs = length - lag;
    int last = (pairs - 1) / Long.SIZE;
    long unequal = 0;
    for (int i = 0; i < last; i++) {
      unequal += unequalPairs(signs[i], signs[i + 1], lag);
    }
    long beyond = signs[Math.min(last + 1, signs.length - 1)];
    // The shift to the left drops the bits that have no partner.
    unequal += Long.bitCount((signs[last] ^ shifted(signs[last], beyond, lag)) << -pairs);
    return (double) (pairs - 2 * unequal) / pairs;
  }

  /** The lags that are tried. Every short period divides one of them. */
  public int[] lags() {
    return lags.clone();
  }

  /** Whether a correlation this weak could hide among those of random signs. */
  public boolean mayMiss(double correlation) {
    return correlation < DETECTION_MARGIN * chanceCorrelation;
  }

  /**
   * Whether the autocorrelation at some lag is beyond chance, and at least half of the expected
   * one.
   *
   * @param expected what periodic signs would give; 0 if that is not known
   */
  public boolean detects(long[] signs, double expected) {
    double threshold = threshold(expected);
    return lagsFrom(threshold, signs, lagSet & pretest(signs, expected, threshold)) != 0;
  }

  /** All lags whose autocorrelation is beyond chance, as a bit set with bit 0 for lag 1. */
  public long lagsBeyondChance(long[] signs) {
    return lagsFrom(chanceCorrelation, signs, lagSet);
  }

  private long lagsFrom(double threshold, long[] signs, long candidates) {
    long found = 0;
    for (long rest = candidates; rest != 0; rest &= rest - 1) {
      if (Math.abs(at(signs, length, Long.numberOfTrailingZeros(rest) + 1)) >= threshold) {
        found |= Long.lowestOneBit(rest);
      }
    }
    return found;
  }

  /** Whether the first two longs of the signs already rule out the expected correlation. */
  public boolean isRuledOutBy(long first, long second, double expected) {
    return length >= PRETEST_SIGNS
        && (lagSet & pretest(first, second, tolerance(threshold(expected)))) == 0;
  }

  private double threshold(double expected) {
    double half = expected / 2;
    double wanted = half < HIGHEST_THRESHOLD ? half : HIGHEST_THRESHOLD;
    return wanted > chanceCorrelation ? wanted : chanceCorrelation;
  }

  /** How far from half the count of 64 pairs must be: as at twice the threshold, less the slack. */
  private static int tolerance(double threshold) {
    return (int) (Long.SIZE * threshold) - PRETEST_SLACK;
  }

  /**
   * Returns the set of lags at which the first pairs of signs correlate, which for an ordinary code
   * word is nearly always empty. Every decoded frame comes here, so the counts of eight lags are
   * packed into the bytes of a long and tested at once. The lags are 1, 2, 17 to 32, and 64.
   */
  private long pretest(long[] signs, double expected, double threshold) {
    int tolerance = tolerance(threshold);
    int half = LONG_PRETEST_LONGS * Long.SIZE / 2;
    int longTolerance = Math.min(MOST_TOLERANCE, (int) (half * expected) - LONG_PRETEST_SLACK);
    if (tolerance >= LEAST_USEFUL_TOLERANCE
        || longTolerance <= 0
        || length < (LONG_PRETEST_LONGS + 1) * Long.SIZE) {
      return length < PRETEST_SIGNS ? lagSet : pretest(signs[0], signs[1], tolerance);
    }
    long outer = 0;
    long from17 = 0;
    long from25 = 0;
    for (int i = 0; i < LONG_PRETEST_LONGS; i++) {
      outer += outerCounts(signs[i], signs[i + 1]);
      from17 += eightCounts(signs[i], signs[i + 1], 17);
      from25 += eightCounts(signs[i], signs[i + 1], 25);
    }
    return lagsFarFromHalf(outer, from17, from25, half, longTolerance);
  }

  private static long pretest(long low, long high, int tolerance) {
    return lagsFarFromHalf(
        outerCounts(low, high),
        eightCounts(low, high, 17),
        eightCounts(low, high, 25),
        Long.SIZE / 2,
        tolerance);
  }

  private static long lagsFarFromHalf(
      long outer, long from17, long from25, int half, int tolerance) {
    long outerLags = farFromHalf(outer, half, tolerance);
    return (outerLags & 0b11)
        | farFromHalf(from17, half, tolerance) << 16
        | farFromHalf(from25, half, tolerance) << 24
        | outerLags >>> 2 << 63;
  }

  /** The counts of unequal pairs at the lags 1, 2 and 64, one in each byte. */
  private static long outerCounts(long low, long high) {
    return unequalPairs(low, high, 1)
        | unequalPairs(low, high, 2) << 8
        | unequalPairs(low, high, 64) << 16;
  }

  /** The counts of unequal pairs at eight lags in a row, one in each byte. */
  private static long eightCounts(long low, long high, int lag) {
    return fourCounts(low, high, lag) | fourCounts(low, high, lag + 4) << 32;
  }

  private static long fourCounts(long low, long high, int lag) {
    return unequalPairs(low, high, lag)
        | unequalPairs(low, high, lag + 1) << 8
        | unequalPairs(low, high, lag + 2) << 16
        | unequalPairs(low, high, lag + 3) << 24;
  }

  private static long unequalPairs(long low, long high, int lag) {
    return Long.bitCount(low ^ shifted(low, high, lag));
  }

  /** Bit k of the result is set if byte k is further than the tolerance from {@code half}. */
  private static long farFromHalf(long counts, int half, int tolerance) {
    // Each sum reaches a byte's top bit at one of the two limits; the product collects those bits.
    long tooMany = counts + (127 - half - tolerance) * EACH_BYTE;
    long enough = counts + (128 - half + tolerance) * EACH_BYTE;
    return (((tooMany | ~enough) >>> 7 & EACH_BYTE) * 0x0102040810204080L) >>> 56;
  }

  /** The 64 bits that start 1 to 64 places into two longs. */
  private static long shifted(long low, long high, int places) {
    return low >>> 1 >>> (places - 1) | high << -places;
  }
}
