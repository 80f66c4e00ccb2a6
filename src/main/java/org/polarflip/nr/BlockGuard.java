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
 * The guard's tests that need the frame as it was sent, which the engine never sees. They take a
 * block that has passed. One for each decoder.
 */
final class BlockGuard {
  private final PolarCode code;
  private final int values;

  /** Null after rate recovery, which leaves no frame as it was sent. */
  private final @Nullable IdlePatternCheck sentGuard;

  private final byte[] zeroPayload;

  /** The mask with which the all-zero word passes the CRC. */
  private final long zeroWordMask;

  BlockGuard(CodeBlock block) {
    code = block.code();
    values = block.values();
    sentGuard = block.rateRecovered() ? null : new IdlePatternCheck(code, block.map());
    zeroPayload = new byte[Bits.bytesFor(code.payloadBits())];
    zeroWordMask = code.messageMap().syndrome(new long[Bits.longsFor(code.length())]);
  }

  int values() {
    return values;
  }

  boolean isZeroWord(Job block) {
    int bytes = zeroPayload.length;
    return block.result().crcMask() == zeroWordMask
        && Arrays.equals(
            block.result().payloadBuffer(code.payloadBits()), 0, bytes, zeroPayload, 0, bytes);
  }

  /** Judges the block with this number in its frame, which has taken so many extra attempts. */
  GuardFinding judge(
      Job frame, Job block, int number, @Nullable Scrambling scrambling, int attempts) {
    double maskBits = block.request().crcMasks().bits();
    if (sentGuard == null || Guard.crcSuffices(code.crc().width() - maskBits, attempts)) {
      // Sending the word again would cost as much as decoding it did.
      return GuardFinding.NONE;
    }
    GuardFinding finding = sentGuard.judge(frame, number * values, block, scrambling);
    // One segment of zeros is in no doubt if the other passes.
    return finding == GuardFinding.ZEROS_OR_OFFSET ? GuardFinding.NONE : finding;
  }
}
