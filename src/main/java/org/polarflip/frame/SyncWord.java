package org.polarflip.frame;

import java.util.Locale;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/** A known word before each frame, and how closely values must match it. Immutable. */
@Internal
public final class SyncWord {
  public static final int MIN_BITS = 16;
  public static final int MAX_BITS = 128;

  /** Noise matches to 1/sqrt(bits); this many times that, about once in a million positions. */
  private static final double SURE_DEVIATIONS = 4.8;

  /** Below this many, false hits would outnumber frames by dozens. */
  private static final double LEAST_DEVIATIONS = 2.4;

  /** The automatic threshold keeps the words of frames this noisy. */
  private static final double WEAKEST_EB_N0 = Math.pow(10, 2.0 / 10);

  private final float[] signs;

  /**
   * How the word may arrive, but for its sign: as sent; on QPSK also turned by 90°; and those two
   * with I and Q exchanged before the turn.
   */
  private final float[][] images;

  private final double threshold;

  private SyncWord(float[][] images, double threshold) {
    this.signs = images[0];
    this.images = images;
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

  /** Three deviations below a weak frame's match, within what noise allows and requires. */
  private static double automaticThreshold(int bits, double rate) {
    double snr = 2 * rate * WEAKEST_EB_N0;
    double share = snr / (1 + snr);
    double root = Math.sqrt(bits);
    double deviation = (1 - share) * Math.sqrt(1 - share / 2) / root;
    return Math.max(
        LEAST_DEVIATIONS / root,
        Math.min(SURE_DEVIATIONS / root, Math.sqrt(share) - 3 * deviation));
  }

  /** The same word on QPSK: values come in pairs, and may be turned by any multiple of 90°. */
  public SyncWord onQpsk() {
    if (signs.length % 2 != 0) {
      throw new BadInputException(
          "a sync word of "
              + signs.length
              + " bits fills no whole QPSK symbols; give an even count");
    }
    return new SyncWord(new float[][] {signs, turned(signs)}, threshold);
  }

  /** The same word on QPSK that may also be mirrored, as an inverted spectrum makes it. */
  public SyncWord onMirroredQpskToo() {
    float[] turned = onQpsk().images[1];
    float[] mirrored = ComplexParts.QI.softValues(signs, 0, signs.length);
    return new SyncWord(new float[][] {signs, turned, mirrored, turned(mirrored)}, threshold);
  }

  /** (I, Q) becomes (-Q, I). */
  private static float[] turned(float[] signs) {
    return ComplexParts.Q_I.symbols(signs, 0, signs.length);
  }

  public SyncWord withThreshold(double threshold) {
    if (!(threshold >= 0.1 && threshold < 1)) {
      throw new BadInputException(
          "sync threshold " + threshold + " is out of range; use 0.1 to 0.99, such as 0.6");
    }
    return new SyncWord(images, threshold);
  }

  public int bits() {
    return signs.length;
  }

  /** The least normalised correlation that counts as a hit. */
  public double threshold() {
    return threshold;
  }

  boolean qpsk() {
    return images.length > 1;
  }

  /** The signs of each way in which the word may arrive. The caller must not change them. */
  float[][] images() {
    return images;
  }

  /** Whether chance hardly ever matches this well. */
  boolean isSure(double score) {
    return score * Math.sqrt(signs.length) >= SURE_DEVIATIONS;
  }

  /** The sign of a value of the word as it is sent or, if turned, as (I, Q) becomes (-Q, I). */
  public float sign(int index, boolean turned) {
    return images[turned ? 1 : 0][index];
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
    int bestImage = 0;
    for (int image = 0; image < images.length; image++) {
      double sum = 0;
      energy = 0;
      for (int i = 0; i < signs.length; i++) {
        double value = hard ? Math.signum(values[offset + i]) : values[offset + i];
        if (!Double.isNaN(value)) {
          sum += value * images[image][i];
          energy += value * value;
        }
      }
      if (Math.abs(sum) > Math.abs(best)) {
        best = sum;
        bestImage = image;
      }
    }
    double norm = energy == 0 ? 1 : Math.sqrt(energy * signs.length);
    match.score = Math.abs(best) / norm;
    match.degrees = 90 * (bestImage % 2) + (best < 0 ? 180 : 0);
    match.mirrored = bestImage >= 2;
    return match;
  }
}
