package org.polarflip.nr;

import org.jspecify.annotations.Nullable;
import org.polarflip.chain.BlockReader;

/**
 * What the {@link FrameState}s of one decoder share.
 *
 * @param guard judges the blocks that pass; null with the guard off
 */
record BlockTools(
    BlockReader reader, FrameScrambling.Sequences sequences, @Nullable BlockGuard guard) {
  BlockTools(CodeBlock block, boolean guarded) {
    this(
        new BlockReader(block.code(), block.map()),
        new FrameScrambling.Sequences(block.values()),
        guarded ? new BlockGuard(block) : null);
  }
}
