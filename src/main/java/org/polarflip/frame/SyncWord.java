package org.polarflip.frame;

import java.util.Locale;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/** The known bits before each frame, and how closely values must match it. Immutable. */
@Internal
public final class SyncWord {
  public static final int MIN_BITS = 16;
  public static final int MAX_BITS = 128;

  /**
   * The correlation of noise has a standard deviation of 1 / sqrt(bits). It reaches this many
   * standard deviations about once in a million positions.
   */
  private static final double SURE_DEVIATIONS = 4.8;

  /** The lowest automatic threshold. Below it, false hits would outnumber frames by dozens. */
  private static final double LEAST_DEVIATIONS = 2.4;

  /** The automatic threshold still finds the sync word at this Eb/N0, a round 2 dB. */
  private static final double WEAKEST_EB_N0 = Math.pow(10, 2.0 / 10);

  private final float[] signs;

  /**
   * The forms in which the sync word may arrive, apart from its sign: as sent; on QPSK also rotated
   * by 90°; and those two with I and Q exchanged before the rotation.
   */
  private final float[][] variants;

  private final double threshold;

  private SyncWord(float[][] variants, double threshold) {
    this.signs = variants[0];
    this.variants = variants;
    this.threshold = threshold;
  }

  /**
   * Reads a word as hex digits or, after {@code 0b}, as bits; the first is sent first.
   *
   * @param positiveIsOne whether a positive value means bit 1
   * @param rate payload bits per soft value, from which the threshold follows
   */
  public static SyncWord parse(String text, boolean positiveIsOne, double rate) {
    String bits = bits(text);
    if (bits.length() < MIN_BITS || bits.length() > MAX_BITS) {
      throw new BadInputException(
          "sync word '%s' has %d bits; give %d to %d, as hex digits or as 0b and bits"
              .formatted(text, bits.length(), MIN_BITS, MAX_BITS));
    }
    float[] signs = new float[bits.length()];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = (bits.charAt(i) == '1') == positiveIsOne ? 1 : -1;
    }
    return new SyncWord(new float[][] {signs}, automaticThreshold(signs.length, rate));
  }

  private static String bits(String text) {
    String digits = text.toLowerCase(Locale.ROOT).replaceAll("[\\s_]", "");
    if (digits.matches("0b[01]{" + MIN_BITS + ",}")) {
      return digits.substring(2);
    }
    if (digits.matches("[01]{" + MIN_BITS + ",}")) {
      // GNU Radio's access codes are written like this, and as hex they would be a poor word.
      return digits;
    }
    if (!digits.matches("(0x)?[0-9a-f]+")) {
      throw new BadInputException(
          "sync word '" + text + "' is neither hex nor bits; write it like 1ACFFC1D or 0b0001...");
    }
    StringBuilder bits = new StringBuilder();
    digits
        .replaceFirst("^0x", "")
        .chars()
        .forEach(
            digit -> bits.append(Integer.toBinaryString(16 + Character.digit(digit, 16)), 1, 5));
    return bits.toString();
  }

  /**
   * Three standard deviations below the correlation of a weak frame's sync word, kept between
   * {@link #LEAST_DEVIATIONS} and {@link #SURE_DEVIATIONS}.
   */
  private static double automaticThreshold(int bits, double rate) {
    double snr = 2 * rate * WEAKEST_EB_N0;
    double signalShare = snr / (1 + snr);
    double root = Math.sqrt(bits);
    double deviation = (1 - signalShare) * Math.sqrt(1 - signalShare / 2) / root;
    return Math.max(
        LEAST_DEVIATIONS / root,
        Math.min(SURE_DEVIATIONS / root, Math.sqrt(signalShare) - 3 * deviation));
  }

  /** The same word on QPSK: values come in pairs, and may be rotated by any multiple of 90°. */
  public SyncWord onQpsk() {
    if (signs.length % 2 != 0) {
      throw new BadInputException(
          "a sync word of "
              + signs.length
              + " bits fills no whole QPSK symbols; give an even count");
    }
    return new SyncWord(new float[][] {signs, rotated(signs)}, threshold);
  }

  /** The same word on QPSK that may also be mirrored, as an inverted spectrum makes it. */
  public SyncWord onMirroredQpskToo() {
    float[] rotated = onQpsk().variants[1];
    float[] mirrored = ComplexParts.QI.softValues(signs, 0, signs.length);
    return new SyncWord(new float[][] {signs, rotated, mirrored, rotated(mirrored)}, threshold);
  }

  /** (I, Q) becomes (-Q, I). */
  private static float[] rotated(float[] signs) {
    return ComplexParts.Q_I.symbols(signs, 0, signs.length);
  }

  public SyncWord withThreshold(double threshold) {
    return new SyncWord(variants, checkThreshold(threshold));
  }

  public static double checkThreshold(double threshold) {
    if (!(threshold >= 0.1 && threshold < 1)) {
      throw new BadInputException(
          "sync threshold " + threshold + " is out of range; use 0.1 to 0.99, such as 0.6");
    }
    return threshold;
  }

  /** The word's soft values as it is sent, +1 and -1. */
  public float[] signs() {
    return signs.clone();
  }

  public int bits() {
    return signs.length;
  }

  /** The least normalised correlation that counts as a hit. */
  public double threshold() {
    return threshold;
  }

  boolean qpsk() {
    return variants.length > 1;
  }

  /** The signs of each way in which the word may arrive. The caller must not change them. */
  float[][] variants() {
    return variants;
  }

  /** Whether chance hardly ever matches this well. */
  boolean isSure(double score) {
    return score * Math.sqrt(signs.length) >= SURE_DEVIATIONS;
  }

  /** The sign of a value of the word as it is sent or, if rotated, as (I, Q) becomes (-Q, I). */
  public float sign(int index, boolean rotated) {
    return variants[rotated ? 1 : 0][index];
  }

  /** How well some values match: a normalised correlation from 0 to 1, at the best rotation. */
  static final class Match {
    double score;
    int degrees;
    boolean mirrored;
  }

  /**
   * Fills in a match, and returns it. NaN is an erasure. An infinity would outweigh all else, so
   * with one only the signs count.
   */
  Match match(float[] values, int offset, Match match) {
    boolean hard = false;
    for (int i = 0; i < signs.length; i++) {
      hard |= Float.isInfinite(values[offset + i]);
    }
    double energy = 0;
    double best = 0;
    int bestVariant = 0;
    for (int variant = 0; variant < variants.length; variant++) {
      double sum = 0;
      energy = 0;
      for (int i = 0; i < signs.length; i++) {
        double value = hard ? Math.signum(values[offset + i]) : values[offset + i];
        if (!Double.isNaN(value)) {
          sum += value * variants[variant][i];
          energy += value * value;
        }
      }
      if (Math.abs(sum) > Math.abs(best)) {
        best = sum;
        bestVariant = variant;
      }
    }
    double norm = energy == 0 ? 1 : Math.sqrt(energy * signs.length);
    match.score = Math.abs(best) / norm;
    match.degrees = 90 * (bestVariant % 2) + (best < 0 ? 180 : 0);
    match.mirrored = bestVariant >= 2;
    return match;
  }
}
