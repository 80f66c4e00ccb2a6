package org.polarflip.decode.guard;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;

/**
 * Holds a word against its {@link Rivals} where the engine cannot, since it never sees the frame as
 * it was sent. One for each decoder.
 */
public final class SentGuard {
  private static final int GLANCED_VALUES = 2 * Long.SIZE;

  private final int payloadBits;
  private final int length;
  private final BlockEncoder encoder;
  private final Rivals rivals;
  private final long[] word;

  public SentGuard(PolarCode code, PositionMap map) {
    payloadBits = code.payloadBits();
    length = map.frameLength();
    encoder = new BlockEncoder(code, map);
    rivals = new Rivals(length);
    word = new long[Bits.longsFor(length)];
  }

  /**
   * Whether descrambling gives every idle signal random signs, so that the test against noise
   * covers it. Short frames are too near a code word by chance to rely on that.
   */
  public static boolean isNeedlessUnder(Scrambling scrambling, int length) {
    long[] bits = new long[Bits.longsFor(length)];
    scrambling.apply(bits);
    return length > GLANCED_VALUES && !new Repetition(length).shows(bits, 0);
  }

  /**
   * Whether the frame's first signs already show that it is no idle signal. That spares sending the
   * word again, which costs as much as decoding it did.
   */
  public boolean clearsAtAGlance(Job frame, double esN0) {
    return length >= GLANCED_VALUES
        && rivals.clears(signs(frame, 0), signs(frame, Long.SIZE), esN0);
  }

  private static long signs(Job frame, int from) {
    long signs = 0;
    for (int i = Long.SIZE - 1; i >= 0; i--) {
      signs = signs << 1 | Float.floatToRawIntBits(frame.value(from + i)) >>> 31;
    }
    return signs;
  }

  /** Judges a block that has passed, whose values start at an index of the frame. */
  public GuardFinding judge(Job frame, int from, Job block, @Nullable Scrambling scrambling) {
    encoder.encodeBits(block.payloadBuffer(payloadBits), block.crcMask(), word);
    if (scrambling != null) {
      scrambling.apply(word);
    }
    return rivals.judge(frame, from, word, block.esN0(), payloadBits + block.crcMasks().bits());
  }
}
