package org.polarflip.code;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.polarflip.Internal;

/** Encodes one code word and sends it through a {@link PositionMap}. Not thread-safe. */
@Internal
public final class BlockEncoder {
  private final PolarEncoder polar;
  private final int[] codeBits;
  private final int[] unusedValues;
  private final float[] symbolOfBit;

  public BlockEncoder(PolarCode code, PositionMap map) {
    polar = new PolarEncoder(code);
    codeBits = new int[map.frameLength()];
    Arrays.setAll(codeBits, i -> Math.max(0, map.codeBit(i)));
    unusedValues =
        IntStream.range(0, codeBits.length)
            .filter(i -> map.codeBit(i) == PositionMap.UNUSED)
            .toArray();
    symbolOfBit = code.positiveIsOne() ? new float[] {-1, 1} : new float[] {1, -1};
  }

  /** Writes E symbols at an offset. */
  public void encode(byte[] payload, long crcMask, float[] symbols, int offset) {
    long[] codeWord = polar.codeword(payload, crcMask);
    for (int i = 0; i < codeBits.length; i++) {
      symbols[offset + i] = symbolOfBit[Bits.get(codeWord, codeBits[i])];
    }
    for (int index : unusedValues) {
      symbols[offset + index] = zeroSymbol();
    }
  }

  /** Writes the E bits, packed, for a map that uses every value. */
  public void encodeBits(byte[] payload, long crcMask, long[] sent) {
    long[] codeWord = polar.codeword(payload, crcMask);
    for (int first = 0; first < codeBits.length; first += Long.SIZE) {
      long bits = 0;
      for (int i = first; i < Math.min(first + Long.SIZE, codeBits.length); i++) {
        bits |= (long) Bits.get(codeWord, codeBits[i]) << i;
      }
      sent[first / Long.SIZE] = bits;
    }
  }

  public float zeroSymbol() {
    return symbolOfBit[0];
  }
}
