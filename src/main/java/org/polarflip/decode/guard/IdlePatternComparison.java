package org.polarflip.decode.guard;

import org.polarflip.code.Bits;
import org.polarflip.decode.GuardFinding;
import org.polarflip.signal.FrameValues;

/**
 * Fits each idle pattern to a frame, and asks whether it explains the frame as well as the decoded
 * code word does. Not thread-safe. A pattern wins in either of two ways:
 *
 * <ul>
 *   <li>The part of the code word that the pattern cannot imitate is missing from the frame. A code
 *       word that was really sent has its full amplitude there too.
 *   <li>The pattern explains clearly more of the frame, and the code word does not stand out in
 *       what the pattern leaves. So a true code word under a stronger carrier still passes.
 * </ul>
 *
 * <p>The limits are empirical unless their comment derives them. {@code IdleStudy} counts the idle
 * frames that get past them.
 */
final class IdlePatternComparison {
  /**
   * The share of its amplitude that a code word must keep where it departs from a pattern. It keeps
   * about 1 if it was sent, and about 0 if the pattern was.
   */
  private static final double LEAST_KEPT_AMPLITUDE = 0.6;

  /**
   * Up to so many payload bits, nearly every code word is close to a short pattern, and is received
   * so weakly that noise alone moves its amplitude.
   */
  private static final int SMALL_CODE_BITS = 11;

  /** In such a code, the amplitude must also have fallen by this many standard deviations. */
  private static final double SMALL_CODE_DEVIATIONS = 4;

  /**
   * The log-likelihood ratio by which a periodic pattern of bits must lead the code word. This much
   * is odds of about 1000 to 1.
   */
  private static final double PATTERN_LEAD_NATS = 7;

  /** The lead must grow by this for each bit of the period, since each is free to fit the noise. */
  private static final double PATTERN_LEAD_NATS_PER_BIT = 0.3;

  /**
   * The share of energy that uneven gain may add to a pattern with the code word's own signs. A
   * tone has 0.23 more than the square wave of its signs.
   */
  private static final double GAIN_RIPPLE = 0.08;

  /** Amplitude, phase and offset, and as many again for the free choice of frequency. */
  private static final int TONE_DEGREES_OF_FREEDOM = 6;

  /** A tone of fewer cycles in the frame that never crosses zero is taken for a fade. */
  private static final double FADE_CYCLES = 4;

  /** A constant and a tone that just reaches zero have this times the constant's energy. */
  private static final double MOST_FADE_ENERGY = 1.5;

  /** One differing symbol leaves an energy of 2 or more, so less than this is only rounding. */
  private static final double LEAST_DEPARTURE = 0.5;

  /** The noise is taken to have at least this share of the energy, so that it can be divided by. */
  private static final double LEAST_NOISE_SHARE = 1e-9;

  private final int length;
  private final int[] periods;
  private final IdlePatternFit pattern;
  private final double[] values;

  /** The code word as +1 and -1, in the polarity that agrees with the values. */
  private final double[] symbols;

  /** The sum of the values, each multiplied by its symbol. */
  private double signedSum;

  private double frameEnergy;
  private double codeWordEnergy;
  private double noiseVariance;

  IdlePatternComparison(int length, int[] periods) {
    this.length = length;
    this.periods = periods;
    values = new double[length];
    symbols = new double[length];
    pattern = new IdlePatternFit(values, symbols);
  }

  /**
   * Takes the arguments of {@link IdlePatterns#judge}.
   *
   * @param constant whether all bits of the code word are equal
   */
  GuardFinding judge(
      FrameValues frame, int from, long[] codeWord, boolean constant, double choiceBits) {
    load(frame, from, codeWord);
    GuardFinding finding = GuardFinding.NONE;
    for (int period : periods) {
      GuardFinding own = compareWithPeriod(period, choiceBits);
      if (own == GuardFinding.IDLE) {
        return own;
      }
      finding = own == GuardFinding.NONE ? finding : own;
    }
    double cycles = pattern.fitTone();
    boolean fade =
        constant
            && cycles < FADE_CYCLES
            && pattern.valueEnergy() < MOST_FADE_ENERGY * codeWordEnergy;
    boolean toneWins = !fade && patternWins(explainsMore(TONE_DEGREES_OF_FREEDOM), choiceBits);
    return toneWins ? GuardFinding.IDLE : finding;
  }

  /** The same against the patterns of one period alone. */
  GuardFinding judgePeriod(
      FrameValues frame, int from, long[] codeWord, int period, double choiceBits) {
    load(frame, from, codeWord);
    return compareWithPeriod(period, choiceBits);
  }

  private GuardFinding compareWithPeriod(int period, double choiceBits) {
    double patternSum = pattern.fitPeriod(period);
    double leadNats = signedSum / length * (patternSum - signedSum) / noiseVariance;
    boolean leads = leadNats > PATTERN_LEAD_NATS + PATTERN_LEAD_NATS_PER_BIT * period;
    if (patternWins(leads || explainsMore(period), choiceBits)) {
      return GuardFinding.IDLE;
    }
    return departureEnergy() == 0 ? GuardFinding.PAYLOAD_OR_PATTERN : GuardFinding.NONE;
  }

  /** Copies the values, with NaNs erased and infinities capped, and fits the code word to them. */
  private void load(FrameValues frame, int from, long[] codeWord) {
    double largest = Float.MIN_VALUE;
    for (int i = 0; i < length; i++) {
      float value = frame.value(from + i);
      values[i] = Float.isNaN(value) ? 0 : value;
      largest = Float.isFinite(value) && Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    signedSum = 0;
    frameEnergy = 0;
    for (int i = 0; i < length; i++) {
      values[i] = Double.isInfinite(values[i]) ? Math.copySign(largest, values[i]) : values[i];
      symbols[i] = 1 - 2 * Bits.get(codeWord, i);
      signedSum += values[i] * symbols[i];
      frameEnergy += values[i] * values[i];
    }
    if (signedSum < 0) {
      signedSum = -signedSum;
      for (int i = 0; i < length; i++) {
        symbols[i] = -symbols[i];
      }
    }
    codeWordEnergy = signedSum * signedSum / length;
    noiseVariance =
        Math.max(frameEnergy - codeWordEnergy, LEAST_NOISE_SHARE * frameEnergy) / length;
  }

  /** The energy of that part of the symbols which the fitted pattern cannot imitate. */
  private double departureEnergy() {
    double rest = length - pattern.symbolEnergy();
    return rest < LEAST_DEPARTURE ? 0 : rest;
  }

  /** Whether the fitted pattern explains more energy than the code word does, beyond chance. */
  private boolean explainsMore(int degreesOfFreedom) {
    return pattern.valueEnergy()
        > (1 + GAIN_RIPPLE) * codeWordEnergy + chiSquaredLimit(degreesOfFreedom) * noiseVariance;
  }

  /**
   * About what chi-squared exceeds once in 100,000 times. For 1 to 64 degrees of freedom, which are
   * all that occur, this is a little above the exact quantile, as a test checks.
   */
  static double chiSquaredLimit(int degreesOfFreedom) {
    return degreesOfFreedom + 6 * Math.sqrt(degreesOfFreedom) + 14;
  }

  private boolean patternWins(boolean explainsMore, double choiceBits) {
    double departure = departureEnergy();
    if (departure == 0) {
      // The code word is itself such a pattern, so only the better fit can decide.
      return explainsMore;
    }
    double amplitude = signedSum / length;
    double keptAmplitude = (signedSum - pattern.crossEnergy()) / departure;
    boolean beyondChance =
        choiceBits > SMALL_CODE_BITS
            || amplitude - keptAmplitude
                > SMALL_CODE_DEVIATIONS * Math.sqrt(noiseVariance / departure);
    if (keptAmplitude < LEAST_KEPT_AMPLITUDE * amplitude && beyondChance) {
      return true;
    }
    double shareOfRest =
        keptAmplitude * keptAmplitude * departure / (frameEnergy - pattern.valueEnergy());
    return explainsMore
        && Evidence.againstGaussianNoise(length, shareOfRest) < choiceBits + Guard.MARGIN_BITS;
  }
}
