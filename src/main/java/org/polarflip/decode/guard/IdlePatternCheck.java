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
 * Checks a payload against the {@link IdlePatterns} on links that interleave, scramble or
 * rate-match. There the engine cannot do it, since it never sees the frame as it was sent. So the
 * payload is encoded again, and compared with the frame. Each decoder has one of its own.
 */
public final class IdlePatternCheck {
  private final int payloadBits;
  private final int length;
  private final BlockEncoder encoder;
  private final SignAutocorrelation autocorrelation;
  private final IdlePatterns idlePatterns;
  private final long[] sentBits;

  public IdlePatternCheck(PolarCode code, PositionMap map) {
    payloadBits = code.payloadBits();
    length = map.frameLength();
    encoder = new BlockEncoder(code, map);
    autocorrelation = new SignAutocorrelation(length);
    idlePatterns = new IdlePatterns(length);
    sentBits = new long[Bits.longsFor(length)];
  }

  /**
   * Whether descrambling gives every idle signal random signs, so that the test against noise
   * covers it. Short frames are too near a code word by chance to rely on that.
   */
  public static boolean isNeedlessUnder(Scrambling scrambling, int length) {
    long[] bits = new long[Bits.longsFor(length)];
    scrambling.apply(bits);
    return length > SignAutocorrelation.PRETEST_SIGNS
        && !new SignAutocorrelation(length).detects(bits, 0);
  }

  /**
   * Whether the frame's signs already show that it is no idle signal, whose signs would repeat.
   * That spares encoding the payload again, which takes longer than decoding did.
   */
  public boolean signsRuleOutIdle(Job frame, double esN0) {
    double expected = Evidence.signalShare(esN0);
    if (length < SignAutocorrelation.PRETEST_SIGNS || autocorrelation.mayMiss(expected)) {
      return false;
    }
    if (autocorrelation.isRuledOutBy(signs(frame, 0), signs(frame, Long.SIZE), expected)) {
      return true;
    }
    for (int i = 0; i < sentBits.length; i++) {
      // A short last long is read from further back, and moved down.
      int from = Math.min(i * Long.SIZE, length - Long.SIZE);
      sentBits[i] = signs(frame, from) >>> (i * Long.SIZE - from);
    }
    return !autocorrelation.detects(sentBits, expected);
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

  /** Takes four signs at a time, since each shift has to wait for the one before. */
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
    encoder.encodeBits(
        block.result().payloadBuffer(payloadBits), block.result().crcMask(), sentBits);
    if (scrambling != null) {
      scrambling.apply(sentBits);
    }
    return idlePatterns.judge(
        frame,
        from,
        sentBits,
        block.result().esN0(),
        payloadBits + block.request().crcMasks().bits());
  }
}
