package org.polarflip.nr;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;

/** Turns a stretch of a frame into the N values of a code block. One for each decoder. */
final class BlockReader {
  private final PolarCode code;
  private final RateRecovery recovery;
  private final float[] scratch;
  private final @Nullable BlockGuard guard;

  BlockReader(CodeBlock block, boolean guarded) {
    guard = guarded ? new BlockGuard(block) : null;
    code = block.code();
    recovery = new RateRecovery(block.matching());
    scratch = new float[block.matching().sentBits()];
  }

  PolarCode code() {
    return code;
  }

  /** What judges the blocks that pass; null with the guard off. */
  @Nullable BlockGuard guard() {
    return guard;
  }

  /** Reads the block with this number in its frame; returns as {@link RateRecovery#recover}. */
  boolean read(Job frame, int number, @Nullable Scrambling scrambling, float[] codeBits) {
    int first = frame.offset() + number * scratch.length;
    byte[] bytes = frame.bytes();
    if (bytes != null) {
      for (int i = 0; i < scratch.length; i++) {
        scratch[i] = bytes[first + i];
      }
    } else if (scrambling != null) {
      System.arraycopy(frame.floats(), first, scratch, 0, scratch.length);
    } else {
      return recovery.recover(frame.floats(), first, codeBits);
    }
    if (scrambling != null) {
      scrambling.apply(scratch);
    }
    return recovery.recover(scratch, 0, codeBits);
  }
}
