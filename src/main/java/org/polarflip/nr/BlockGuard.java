package org.polarflip.nr;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.Guard;
import org.polarflip.decode.guard.IdlePatternCheck;

/**
 * The guard's tests that need the frame as it was sent, which the engine never sees. They judge a
 * block that has passed the CRC. Each decoder has one of its own.
 */
final class BlockGuard {
  private final PolarCode code;
  private final int values;

  /** Null after rate recovery, which leaves no frame as it was sent. */
  private final @Nullable IdlePatternCheck idleCheck;

  private final byte[] zeroPayload;

  /** The mask with which the all-zero code word passes the CRC. */
  private final long zeroCodeWordMask;

  BlockGuard(CodeBlock block) {
    code = block.code();
    values = block.values();
    idleCheck = block.rateRecovered() ? null : new IdlePatternCheck(code, block.map());
    zeroPayload = new byte[Bits.bytesFor(code.payloadBits())];
    zeroCodeWordMask = code.messageMap().syndrome(new long[Bits.longsFor(code.length())]);
  }

  int values() {
    return values;
  }

  boolean isZeroCodeWord(Job block) {
    int bytes = zeroPayload.length;
    return block.result().crcMask() == zeroCodeWordMask
        && Arrays.equals(
            block.result().payloadBuffer(code.payloadBits()), 0, bytes, zeroPayload, 0, bytes);
  }

  /** Judges the block with this number in its frame, which has taken so many extra attempts. */
  GuardFinding judge(
      Job frame, Job block, int number, @Nullable Scrambling scrambling, int attempts) {
    double maskBits = block.request().crcMasks().bits();
    if (idleCheck == null || Guard.crcSuffices(code.crc().width() - maskBits, attempts)) {
      // The check is not needed, and encoding the payload again takes as long as decoding did.
      return GuardFinding.NONE;
    }
    GuardFinding finding = idleCheck.judge(frame, number * values, block, scrambling);
    // One segment of zeros is in no doubt if the other passes.
    return finding == GuardFinding.ZEROS_OR_OFFSET ? GuardFinding.NONE : finding;
  }
}
