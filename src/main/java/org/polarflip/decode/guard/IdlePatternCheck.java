package org.polarflip.decode.guard;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.signal.SignAutocorrelation;

/**
 * Holds a word against its {@link IdlePatterns} where the engine cannot, since it never sees the
 * frame as it was sent. One for each decoder.
 */
public final class IdlePatternCheck {
  private static final int GLANCED_VALUES = 2 * Long.SIZE;

  private final int payloadBits;
  private final int length;
  private final BlockEncoder encoder;
  private final SignAutocorrelation repetition;
  private final IdlePatterns rivals;
  private final long[] word;

  public IdlePatternCheck(PolarCode code, PositionMap map) {
    payloadBits = code.payloadBits();
    length = map.frameLength();
    encoder = new BlockEncoder(code, map);
    repetition = new SignAutocorrelation(length);
    rivals = new IdlePatterns(length);
    word = new long[Bits.longsFor(length)];
  }

  /**
   * Whether descrambling gives every idle signal random signs, so that the test against noise
   * covers it. Short frames are too near a code word by chance to rely on that.
   */
  public static boolean isNeedlessUnder(Scrambling scrambling, int length) {
    long[] bits = new long[Bits.longsFor(length)];
    scrambling.apply(bits);
    return length > GLANCED_VALUES && !new SignAutocorrelation(length).detects(bits, 0);
  }

  /**
   * Whether the frame's signs already show that it is no idle signal: they repeat about as strongly
   * as a word that follows one. That spares sending the word again, which costs more than decoding.
   */
  public boolean signsRuleOutIdle(Job frame, double esN0) {
    double share = esN0 / (esN0 + 0.5);
    if (length < GLANCED_VALUES || repetition.mayMiss(share)) {
      return false;
    }
    if (repetition.isRuledOutBy(signs(frame, 0), signs(frame, Long.SIZE), share)) {
      return true;
    }
    for (int i = 0; i < word.length; i++) {
      // A short last long is read from further back, and moved down.
      int from = Math.min(i * Long.SIZE, length - Long.SIZE);
      word[i] = signs(frame, from) >>> (i * Long.SIZE - from);
    }
    return !repetition.detects(word, share);
  }

  private static long signs(Job frame, int from) {
    byte[] bytes = frame.bytes();
    int first = frame.offset() + from;
    return bytes != null ? signs(bytes, first) : signs(frame.floats(), first);
  }

  private static long signs(byte[] values, int from) {
    long signs = 0;
    for (int i = 0; i < Long.SIZE; i++) {
      signs = signs >>> 1 | (values[from + i] & Long.MIN_VALUE);
    }
    return signs;
  }

  /** Four at a time, since each step waits for the one before. */
  private static long signs(float[] values, int from) {
    long signs = 0;
    for (int i = from + Long.SIZE - 4; i >= from; i -= 4) {
      int four =
          sign(values[i])
              | sign(values[i + 1]) << 1
              | sign(values[i + 2]) << 2
              | sign(values[i + 3]) << 3;
      signs = signs << 4 | four;
    }
    return signs;
  }

  private static int sign(float value) {
    return Float.floatToRawIntBits(value) >>> 31;
  }

  /** Judges a block that has passed, whose values start at an index of the frame. */
  public GuardFinding judge(Job frame, int from, Job block, @Nullable Scrambling scrambling) {
    encoder.encodeBits(block.result().payloadBuffer(payloadBits), block.result().crcMask(), word);
    if (scrambling != null) {
      scrambling.apply(word);
    }
    return rivals.judge(
        frame, from, word, block.result().esN0(), payloadBits + block.request().crcMasks().bits());
  }
}
