package org.polarflip.nr;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.guard.Guard;
import org.polarflip.decode.guard.Rivals;

/**
 * The guard's tests that need the frame as it was sent, which the engine never sees. They take a
 * block that has passed. One for each decoder.
 */
final class BlockGuard {
  private final PolarCode code;
  private final int sentBits;
  private final BlockEncoder encoder;
  private final Rivals rivals;
  private final long[] word;
  private final byte[] zeroPayload;

  /** The mask with which the all-zero word passes the CRC. */
  private final long zeroWordMask;

  BlockGuard(CodeBlock block) {
    code = block.code();
    sentBits = block.matching().sentBits();
    encoder = new BlockEncoder(block);
    rivals = new Rivals(sentBits);
    word = new long[Bits.longsFor(sentBits)];
    zeroPayload = new byte[Bits.bytesFor(code.payloadBits())];
    zeroWordMask = code.messageMap().syndrome(new long[Bits.longsFor(code.length())]);
  }

  int sentBits() {
    return sentBits;
  }

  boolean isZeroWord(Job block) {
    int bytes = zeroPayload.length;
    return block.crcMask() == zeroWordMask
        && Arrays.equals(block.payloadBuffer(code.payloadBits()), 0, bytes, zeroPayload, 0, bytes);
  }

  /** Judges the block with this number in its frame, which has taken so many extra attempts. */
  GuardFinding judge(
      Job frame, Job block, int number, @Nullable Scrambling scrambling, int attempts) {
    double maskBits = block.crcMasks().bits();
    if (Guard.isAmple(code.crc().width() - maskBits, attempts)) {
      // Sending the word again would cost as much as decoding it did.
      return GuardFinding.NONE;
    }
    encoder.encodeBits(block.payloadBuffer(code.payloadBits()), block.crcMask(), word);
    for (int i = 0; scrambling != null && i < sentBits; i++) {
      word[i >> 6] ^= (long) scrambling.bit(i) << i;
    }
    GuardFinding finding =
        rivals.judge(frame, number * sentBits, word, block.esN0(), code.payloadBits() + maskBits);
    // One segment of zeros is in no doubt if the other passes.
    return finding == GuardFinding.ZEROS_OR_OFFSET ? GuardFinding.NONE : finding;
  }
}
