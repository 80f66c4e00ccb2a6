package org.polarflip.decode.guard;

import org.polarflip.code.Bits;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.signal.SignAutocorrelation;

/**
 * Detects a code word that the decoder has made of an idle signal: a constant, a short period or a
 * tone. Such a signal is no noise, and lies close to many code words, so the test against noise
 * does not stop it. Frame and code word are taken in the order sent, in which an idle signal has
 * its form. Not thread-safe.
 *
 * <p>A code word that was made of an idle signal resembles it, and so correlates with a shifted
 * copy of itself. A few bit counts clear the code words that do not. Only the others go on to the
 * slow {@link IdlePatternComparison}.
 */
public final class IdlePatterns {
  /** Up to this length the signs may hide a weak idle pattern, and the comparison is quick. */
  private static final int SHORT_FRAME = 128;

  private final int length;
  private final SignAutocorrelation autocorrelation;
  private final OneSidedInput oneSided;
  private final IdlePatternComparison comparison;
  private final long[] signs;

  /** For code words that are sent as {@code length} values. */
  public IdlePatterns(int length) {
    this.length = length;
    autocorrelation = new SignAutocorrelation(length);
    oneSided = new OneSidedInput(length);
    comparison = new IdlePatternComparison(length, autocorrelation.lags());
    signs = new long[Bits.longsFor(length)];
  }

  /**
   * Judges a code word that has passed the CRC and the test against noise.
   *
   * @param from where the code word's values start in the frame
   * @param codeWord packed bits in the order sent, or their inverse
   * @param esN0 of one value, as a ratio, measured against the code word
   * @param choiceBits log2 of the number of code words that would pass the CRC
   */
  public GuardFinding judge(Job frame, int from, long[] codeWord, double esN0, double choiceBits) {
    // If the frame is idle, the code word's autocorrelation is about the share that it explains.
    double expected = Evidence.signalShare(esN0);
    boolean mayBeHidden = autocorrelation.mayMiss(expected);
    if (!autocorrelation.detects(codeWord, expected)
        && !(mayBeHidden && signsRepeat(frame, from, 0))) {
      return GuardFinding.NONE;
    }
    if (isConstant(codeWord)) {
      return judgeConstant(frame, from, codeWord, choiceBits);
    }
    // True code words of a low rate often correlate at a single lag. A tone does so at many,
    // though in a short frame chance can hide all but one.
    long lags = autocorrelation.lagsBeyondChance(codeWord);
    return length > SHORT_FRAME && !mayBeHidden && Long.bitCount(lags) == 1
        ? comparison.judgePeriod(
            frame, from, codeWord, Long.numberOfTrailingZeros(lags) + 1, choiceBits)
        : comparison.judge(frame, from, codeWord, false, choiceBits);
  }

  /**
   * A constant code word may be a true payload of zeros, which nothing distinguishes from an
   * offset. So it is refused only if the values show more than one level and noise.
   */
  private GuardFinding judgeConstant(Job frame, int from, long[] codeWord, double choiceBits) {
    oneSided.measure(frame, from);
    if (oneSided.hasTwoLevelsOnOneSide() || oneSided.looksRectified()) {
      return GuardFinding.ONE_SIDED;
    }
    boolean idle =
        oneSided.varies()
            && (length <= SHORT_FRAME || signsRepeat(frame, from, (float) oneSided.mean()))
            && comparison.judge(frame, from, codeWord, true, choiceBits).refuses();
    return idle ? GuardFinding.IDLE : GuardFinding.ZEROS_OR_OFFSET;
  }

  private boolean isConstant(long[] codeWord) {
    int ones = 0;
    for (int i = 0; i < signs.length; i++) {
      // The shift drops the bits of the last long that lie beyond the frame.
      ones += Long.bitCount(i == signs.length - 1 ? codeWord[i] << -length : codeWord[i]);
    }
    return ones == 0 || ones == length;
  }

  /** Whether the frame's own values cross a centre in a repeating pattern. */
  private boolean signsRepeat(Job frame, int from, float centre) {
    SignAutocorrelation.packSigns(frame, from, length, centre, signs);
    return autocorrelation.detects(signs, 0);
  }
}
