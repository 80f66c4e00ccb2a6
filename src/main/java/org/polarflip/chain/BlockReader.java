package org.polarflip.chain;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.code.RateRecovery;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Job;

/** Turns a stretch of a frame into the N values that an engine takes. One for each decoder. */
public final class BlockReader {
  private final RateRecovery recovery;
  private final int length;
  private final boolean onlyCopies;
  private final float[] scratch;

  public BlockReader(PolarCode code, PositionMap map) {
    recovery = new RateRecovery(map, code::codeBitAt);
    length = map.frameLength();
    onlyCopies = recovery.onlyCopies();
    scratch = new float[onlyCopies ? 0 : length];
  }

  /** Whether the engine takes the values in the order that they come, and each once. */
  boolean onlyCopies() {
    return onlyCopies;
  }

  /** Reads the block with this number in its frame; returns as {@link RateRecovery#recover}. */
  public boolean read(Job frame, int number, @Nullable Scrambling scrambling, float[] codeBits) {
    int first = frame.offset() + number * length;
    byte[] bytes = frame.bytes();
    float[] values = onlyCopies ? codeBits : scratch;
    if (bytes != null) {
      for (int i = 0; i < length; i++) {
        values[i] = bytes[first + i];
      }
    } else if (scrambling == null) {
      return recovery.recover(frame.floats(), first, codeBits);
    } else if (first > 0) {
      // The JIT vectorises a loop only if all its arrays have one index.
      System.arraycopy(frame.floats(), first, values, 0, length);
    }
    if (scrambling != null) {
      scrambling.apply(bytes == null && first == 0 ? frame.floats() : values, values);
    }
    return onlyCopies || recovery.recover(values, 0, codeBits);
  }
}
