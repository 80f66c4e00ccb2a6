package org.polarflip.nr;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.code.RateRecovery;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.reference.SuccessiveCancellation;

/**
 * Plain SC and the CRC, for a search through thousands of sizes. Planning a real decoder for each
 * would take far longer than decoding does.
 */
public final class BareDecoder {
  private static final int[] NO_FLIPS = {};

  private final PolarCode code;
  private final CrcMasks masks;
  private final @Nullable Scrambling scrambling;
  private final RateRecovery recovery;
  private final SuccessiveCancellation sc;
  private final float[] llrs;
  private final long[] codeWord;

  BareDecoder(CodeBlock block, CrcMasks masks, @Nullable Scrambling scrambling) {
    code = block.code();
    this.masks = masks;
    this.scrambling = scrambling;
    recovery = new RateRecovery(block.map(), bit -> bit);
    sc = new SuccessiveCancellation(code, false);
    llrs = new float[code.length()];
    codeWord = new long[Bits.longsFor(code.length())];
  }

  /** Whether a frame, positive for 0, passes the CRC with another code word than silence gives. */
  public boolean passes(float[] frame) {
    float[] values = frame.clone();
    if (scrambling != null) {
      scrambling.apply(values);
    }
    recovery.recover(values, 0, llrs);
    for (int i = 0; i < llrs.length; i++) {
      int copies = code.copies(i);
      llrs[i] = copies == PolarCode.SHORTENED ? SizeCheck.KNOWN_BIT : copies == 0 ? 0 : llrs[i];
    }
    sc.run(llrs, NO_FLIPS);
    sc.codeword(codeWord);
    return masks.accepts(code.messageMap().syndrome(codeWord))
        && Arrays.stream(codeWord).anyMatch(bits -> bits != 0);
  }
}
