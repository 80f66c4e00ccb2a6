package org.polarflip.decode.guard;

import org.polarflip.code.Bits;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.signal.SignAutocorrelation;

/**
 * Judges a word against the values that gave it: does it explain them better than its rivals, a
 * constant, a short period and a tone? Both are taken as they were sent, since that is where an
 * idle signal has its form. Not thread-safe.
 *
 * <p>A word that a rival has led the decoder to follows that rival, and so repeats itself. Words
 * that do not are cleared by a few bit counts, and only the others are compared.
 */
public final class IdlePatterns {
  /** Where a sent word departs from a rival it keeps its amplitude; the rival itself leaves 0. */
  private static final double LEAST_KEPT_AMPLITUDE = 0.6;

  /**
   * Up to so many payload bits, nearly every code word is close to a short pattern, and is received
   * so weakly that noise alone moves its amplitude. A pattern must then win by so many deviations.
   */
  private static final int SMALL_CODE_BITS = 11;

  private static final double SMALL_CODE_DEVIATIONS = 4;

  /** The energy that uneven gain may add to a rival with the word's signs; a tone adds 0.23. */
  private static final double GAIN_RIPPLE = 0.08;

  /** Amplitude, phase and offset, and as much again for the free choice of frequency. */
  private static final int TONE_FREEDOM = 6;

  /** A tone of fewer cycles that never crosses zero is a fade. */
  private static final double FADE_CYCLES = 4;

  /** So few signs hide a weak rival, and so few values are soon compared. */
  private static final int SHORT_FRAME = 128;

  private final int length;
  private final SignAutocorrelation repetition;
  private final int[] periods;
  private final OneSidedInput spread;
  private final IdlePatternFit rival;
  private final long[] signs;
  private final double[] values;

  /** The word as +1 and -1, in the sense that agrees with the values. */
  private final double[] symbols;

  private double signedSum;
  private double energy;
  private double wordEnergy;
  private double noiseVariance;

  /** For words of this many bits. */
  public IdlePatterns(int length) {
    this.length = length;
    repetition = new SignAutocorrelation(length);
    periods = repetition.lags();
    spread = new OneSidedInput(length);
    signs = new long[Bits.longsFor(length)];
    values = new double[length];
    symbols = new double[length];
    rival = new IdlePatternFit(values, symbols);
  }

  /**
   * Judges a word that has passed the CRC and the test against noise.
   *
   * @param from where the word's values start in the frame
   * @param word packed bits in the order sent, or their inverse
   * @param esN0 of one value, as a ratio, measured against the word
   * @param choiceBits log2 of the number of words that would pass the CRC
   */
  public GuardFinding judge(Job frame, int from, long[] word, double esN0, double choiceBits) {
    // A word that follows a rival correlates with itself by the share of energy that it explains.
    double share = esN0 / (esN0 + 0.5);
    boolean suspect =
        repetition.detects(word, share)
            || (repetition.mayMiss(share) && signsRepeat(frame, from, 0));
    return suspect ? judgeSuspect(frame, from, word, choiceBits) : GuardFinding.NONE;
  }

  /** Whether a word's first 128 bits already tell that {@link #judge} finds nothing. */
  boolean clears(long first, long second, double esN0) {
    double share = esN0 / (esN0 + 0.5);
    return !repetition.mayMiss(share) && repetition.isRuledOutBy(first, second, share);
  }

  private GuardFinding judgeSuspect(Job frame, int from, long[] word, double choiceBits) {
    if (!isConstant(word)) {
      return compare(frame, from, word, choiceBits);
    }
    spread.measure(frame, from);
    if (spread.hasTwoLevelsOnOneSide() || spread.looksRectified()) {
      return GuardFinding.ONE_SIDED;
    }
    boolean beaten =
        spread.varies()
            && (length <= SHORT_FRAME || signsRepeat(frame, from, (float) spread.mean()))
            && compare(frame, from, word, choiceBits).refuses();
    return beaten ? GuardFinding.IDLE : GuardFinding.ZEROS_OR_OFFSET;
  }

  private boolean isConstant(long[] word) {
    int ones = 0;
    for (int i = 0; i < signs.length; i++) {
      ones += Long.bitCount(i == signs.length - 1 ? word[i] << -length : word[i]);
    }
    return ones == 0 || ones == length;
  }

  private boolean signsRepeat(Job frame, int from, float centre) {
    SignAutocorrelation.packSigns(frame, from, length, centre, signs);
    return repetition.detects(signs, 0);
  }

  private GuardFinding compare(Job frame, int from, long[] word, double choiceBits) {
    load(frame, from, word);
    GuardFinding finding = GuardFinding.NONE;
    for (int period : periods) {
      double patternSum = rival.fitPeriod(period);
      // The log-likelihood ratio of the best pattern of bits, less what noise gives its free
      // choice.
      double patternLead = signedSum / length * (patternSum - signedSum) / noiseVariance;
      if (wins(patternLead > 7 + 0.3 * period || fitsBetter(period), choiceBits)) {
        return GuardFinding.IDLE;
      }
      finding = departure() == 0 ? GuardFinding.PAYLOAD_OR_PATTERN : finding;
    }
    boolean slow = rival.fitTone() < FADE_CYCLES;
    // A tone's energy is half its peak's, so below 1.5 it is smaller than the constant under it.
    boolean fade = slow && isConstant(word) && rival.valueEnergy() < 1.5 * wordEnergy;
    return !fade && wins(fitsBetter(TONE_FREEDOM), choiceBits) ? GuardFinding.IDLE : finding;
  }

  private void load(Job frame, int from, long[] word) {
    double largest = Float.MIN_VALUE;
    for (int i = 0; i < length; i++) {
      float value = frame.value(from + i);
      values[i] = Float.isNaN(value) ? 0 : value;
      largest = Float.isFinite(value) && Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    signedSum = 0;
    energy = 0;
    for (int i = 0; i < length; i++) {
      values[i] = Double.isInfinite(values[i]) ? Math.copySign(largest, values[i]) : values[i];
      symbols[i] = 1 - 2 * Bits.get(word, i);
      signedSum += values[i] * symbols[i];
      energy += values[i] * values[i];
    }
    if (signedSum < 0) {
      signedSum = -signedSum;
      for (int i = 0; i < length; i++) {
        symbols[i] = -symbols[i];
      }
    }
    wordEnergy = signedSum * signedSum / length;
    noiseVariance = Math.max(energy - wordEnergy, 1e-9 * energy) / length;
  }

  /** The energy of the word that the fitted rival cannot imitate. */
  private double departure() {
    double rest = length - rival.symbolEnergy();
    return rest < 0.5 ? 0 : rest;
  }

  /** Whether the fitted rival explains more than the word does, and more than its freedom buys. */
  private boolean fitsBetter(int freedom) {
    // About what chi-squared passes once in 100,000 times.
    double chance = freedom + 6 * Math.sqrt(freedom) + 14;
    return rival.valueEnergy() > (1 + GAIN_RIPPLE) * wordEnergy + chance * noiseVariance;
  }

  /** Whether the fitted rival takes the frame from the word. */
  private boolean wins(boolean fitsBetter, double choiceBits) {
    double departure = departure();
    if (departure == 0) {
      return fitsBetter;
    }
    double keptAmplitude = (signedSum - rival.crossEnergy()) / departure;
    double amplitude = signedSum / length;
    boolean beyondChance =
        choiceBits > SMALL_CODE_BITS
            || amplitude - keptAmplitude
                > SMALL_CODE_DEVIATIONS * Math.sqrt(noiseVariance / departure);
    if (keptAmplitude < LEAST_KEPT_AMPLITUDE * amplitude && beyondChance) {
      return true;
    }
    // A true word may lie under a stronger carrier, but then it is plain in what the carrier
    // leaves.
    double shareOfRest = keptAmplitude * keptAmplitude * departure / (energy - rival.valueEnergy());
    return fitsBetter
        && Guard.gaussianEvidence(length, shareOfRest) < choiceBits + Guard.MARGIN_BITS;
  }
}
