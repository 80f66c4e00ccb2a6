package org.polarflip.signal;

import java.util.stream.IntStream;

/**
 * Tells cheaply whether packed bits resemble themselves a few places on. The signs of a constant, a
 * short period or a tone do, and so does any word that follows one. Immutable.
 */
public final class SignAutocorrelation {
  private static final int LONGEST_OF_ALL_PERIODS = 32;
  private static final int LEAST_REPEATS = 4;

  /** A tone's signs may correlate no more than twice this at the best of the lags. */
  private static final double HIGHEST_THRESHOLD = 0.35;

  /** How far 64 pairs may fall short of their expected excess of matches: 2.5 deviations. */
  private static final int GLANCE_SLACK = 10;

  private static final long EACH_BYTE = 0x0101010101010101L;

  private final int length;
  private final int[] lags;

  /** The same as a set: bit 0 for lag 1. */
  private final long lagSet;

  /** The correlation that random bits pass so rarely that following it up costs little. */
  private final double chanceCorrelation;

  public SignAutocorrelation(int length) {
    this.length = length;
    int longest = Math.min(LONGEST_OF_ALL_PERIODS, length / LEAST_REPEATS);
    // Every shorter period divides one of the upper half. Lags 1 and 2 are for the tones that turn
    // too slowly to show there, and a period of 64 is often near a code word.
    lags =
        IntStream.rangeClosed(1, Math.min(Long.SIZE, length / LEAST_REPEATS))
            .filter(lag -> lag <= 2 || lag == Long.SIZE || (2 * lag > longest && lag <= longest))
            .toArray();
    lagSet = IntStream.of(lags).mapToLong(lag -> 1L << (lag - 1)).sum();
    chanceCorrelation = Math.sqrt(2 * StrictMath.log(2.5 * length) / (length - longest));
  }

  /** Periods of which every short period divides one. */
  public int[] periods() {
    return lags.clone();
  }

  /** Whether a correlation this weak could hide among those of random bits. */
  public boolean mayMiss(double correlation) {
    return correlation < 1.3 * chanceCorrelation;
  }

  /** Whether the bits, at some lag, reach half this correlation with themselves, beyond chance. */
  public boolean shows(long[] bits, double correlation) {
    double threshold = threshold(correlation);
    long open = lagSet;
    if (length >= 2 * Long.SIZE) {
      open &= glance(bits[0], bits[1], threshold);
    }
    for (; open != 0; open &= open - 1) {
      if (reaches(bits, Long.numberOfTrailingZeros(open) + 1, threshold)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the first 128 bits already tell that {@link #shows} is false. */
  public boolean isRuledOutBy(long first, long second, double correlation) {
    return length >= 2 * Long.SIZE && (lagSet & glance(first, second, threshold(correlation))) == 0;
  }

  private double threshold(double correlation) {
    double half = correlation / 2;
    double wanted = half < HIGHEST_THRESHOLD ? half : HIGHEST_THRESHOLD;
    return wanted > chanceCorrelation ? wanted : chanceCorrelation;
  }

  /**
   * The set of lags at which 64 pairs are further than a tolerance from being half equal: for an
   * ordinary word nearly always none. Every word comes here, so eight counts are tested at a time.
   */
  private static long glance(long low, long high, double threshold) {
    int tolerance = (int) (Long.SIZE * threshold) - GLANCE_SLACK;
    long others = unequal(low, high, 1) | unequal(low, high, 2) << 8 | unequal(low, high, 64) << 16;
    long flags = uneven(others, tolerance);
    return (flags & 0b11)
        | uneven(eightCounts(low, high, 17), tolerance) << 16
        | uneven(eightCounts(low, high, 25), tolerance) << 24
        | flags >>> 2 << 63;
  }

  /** The counts of unequal pairs at eight lags in a row, one in each byte. */
  private static long eightCounts(long low, long high, int lag) {
    return fourCounts(low, high, lag) | fourCounts(low, high, lag + 4) << 32;
  }

  private static long fourCounts(long low, long high, int lag) {
    return unequal(low, high, lag)
        | unequal(low, high, lag + 1) << 8
        | unequal(low, high, lag + 2) << 16
        | unequal(low, high, lag + 3) << 24;
  }

  private static long unequal(long low, long high, int lag) {
    return Long.bitCount(low ^ shifted(low, high, lag));
  }

  /** Bit k tells whether byte k is further than the tolerance from 32. */
  private static long uneven(long counts, int tolerance) {
    // Each sum reaches a byte's top bit at one of the two limits; the product collects those bits.
    long tooMany = counts + (127 - 32 - tolerance) * EACH_BYTE;
    long enough = counts + (128 - 32 + tolerance) * EACH_BYTE;
    return (((tooMany | ~enough) >>> 7 & EACH_BYTE) * 0x0102040810204080L) >>> 56;
  }

  private boolean reaches(long[] bits, int lag, double threshold) {
    int pairs = length - lag;
    int last = (pairs - 1) / Long.SIZE;
    long differing = 0;
    for (int i = 0; i < last; i++) {
      differing += unequal(bits[i], bits[i + 1], lag);
    }
    long beyond = bits[Math.min(last + 1, bits.length - 1)];
    // The shift to the left drops the bits that have no partner.
    differing += Long.bitCount((bits[last] ^ shifted(bits[last], beyond, lag)) << -pairs);
    return Math.abs(pairs - 2 * differing) >= threshold * pairs;
  }

  /** The 64 bits that start 1 to 64 places into two longs. */
  private static long shifted(long low, long high, int places) {
    return low >>> 1 >>> (places - 1) | high << -places;
  }
}
