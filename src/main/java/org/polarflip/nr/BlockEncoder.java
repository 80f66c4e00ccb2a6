package org.polarflip.nr;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarEncoder;

/** Encodes and rate-matches one block. Not thread-safe. */
final class BlockEncoder {
  private final PolarEncoder polar;
  private final int[] codeBits;
  private final float[] symbolOfBit;

  BlockEncoder(CodeBlock block) {
    polar = new PolarEncoder(block.code());
    RateMatching matching = block.matching();
    codeBits = Arrays.stream(matching.sendingOrder()).map(matching::selectedBit).toArray();
    symbolOfBit = block.code().positiveIsOne() ? new float[] {-1, 1} : new float[] {1, -1};
  }

  /** Writes E symbols at an offset. */
  void encode(byte[] payload, long crcMask, float[] symbols, int offset) {
    long[] word = polar.codeword(payload, crcMask);
    for (int i = 0; i < codeBits.length; i++) {
      symbols[offset + i] = symbolOfBit[Bits.get(word, codeBits[i])];
    }
  }

  /** Writes the E bits, packed. */
  void encodeBits(byte[] payload, long crcMask, long[] sent) {
    long[] word = polar.codeword(payload, crcMask);
    for (int first = 0; first < codeBits.length; first += Long.SIZE) {
      long bits = 0;
      for (int i = first; i < Math.min(first + Long.SIZE, codeBits.length); i++) {
        bits |= (long) Bits.get(word, codeBits[i]) << i;
      }
      sent[first / Long.SIZE] = bits;
    }
  }

  float zeroSymbol() {
    return symbolOfBit[0];
  }
}
