package org.polarflip.code;

import java.util.Arrays;
import org.polarflip.Internal;

/** Turns payloads into frames. It owns scratch space: use one for each thread. */
public final class PolarEncoder implements Encoder {
  /** The eight symbols of each byte, lowest bit first. */
  private static final float[] SYMBOLS_OF_BYTE = new float[256 * Byte.SIZE];

  static {
    for (int i = 0; i < SYMBOLS_OF_BYTE.length; i++) {
      SYMBOLS_OF_BYTE[i] = 1 - 2 * ((i / Byte.SIZE) >> (i % Byte.SIZE) & 1);
    }
  }

  private final PolarCode code;
  private final long[] infoMask;
  private final long[] message;
  private final long[] correction;
  private final long[] codeword;
  private final int[] codeBitAt;

  public PolarEncoder(PolarCode code) {
    this.code = code;
    int longs = Bits.longsFor(code.length());
    infoMask = new long[longs];
    message = new long[longs];
    correction = new long[longs];
    codeword = new long[longs];
    for (int position : code.infoPositions()) {
      Bits.toggle(infoMask, position);
    }
    codeBitAt = new int[code.length()];
    Arrays.setAll(codeBitAt, code::codeBitAt);
  }

  @Override
  public void encode(byte[] payload, float[] symbols) {
    long[] bits = codeword(payload, 0);
    int positive = code.positiveIsOne() ? 1 : 0;
    if (code.bitReversed() || code.rateMatched()) {
      for (int i = 0; i < codeBitAt.length; i++) {
        symbols[i] = 1 - 2 * (Bits.get(bits, codeBitAt[i]) ^ positive);
      }
      return;
    }
    for (int i = 0; i < codeBitAt.length; i += Byte.SIZE) {
      int eight = (int) (bits[i >> 6] >>> i ^ -positive) & 0xFF;
      System.arraycopy(SYMBOLS_OF_BYTE, eight * Byte.SIZE, symbols, i, Byte.SIZE);
    }
  }

  /** x in natural order as packed {@link Bits}, valid until the next call; the CRC xor a mask. */
  @Internal
  public long[] codeword(byte[] payload, long crcMask) {
    Bits.checkPayload(payload, code.payloadBits());
    if (code.systematic()) {
      code.messageMap().place(payload, crcMask, message);
      Arrays.fill(codeword, 0);
      solveSystematic();
      return codeword;
    }
    code.messageMap().place(payload, crcMask, codeword);
    // By index, since iterators would be allocated while the 5G chains decode.
    for (int i = 0; i < code.parityBits().size(); i++) {
      ParityBit parity = code.parityBits().get(i);
      for (int k = 0; k < parity.sources().size(); k++) {
        int source = parity.sources().get(k);
        codeword[parity.position() >> 6] ^= (long) Bits.get(codeword, source) << parity.position();
      }
    }
    Bits.transform(codeword);
    return codeword;
  }

  /** What ones at these frozen positions add to every code word, as packed {@link Bits}. */
  @Internal
  public long[] offsetOfFrozenOnes(int[] positions) {
    Arrays.fill(codeword, 0);
    for (int position : positions) {
      Bits.toggle(codeword, position);
    }
    Bits.transform(codeword);
    if (code.systematic()) {
      // The message must still stand in x as it is.
      Arrays.fill(message, 0);
      solveSystematic();
    }
    return codeword.clone();
  }

  /**
   * Adds code words until x holds the message. The polar matrix is triangular, so this ends within
   * log2 N + 1 rounds for any positions, and after one for those of the usual constructions.
   */
  private void solveSystematic() {
    while (true) {
      long wrong = 0;
      for (int i = 0; i < codeword.length; i++) {
        correction[i] = (codeword[i] ^ message[i]) & infoMask[i];
        wrong |= correction[i];
      }
      if (wrong == 0) {
        return;
      }
      Bits.transform(correction);
      for (int i = 0; i < codeword.length; i++) {
        correction[i] &= infoMask[i];
      }
      Bits.transform(correction);
      for (int i = 0; i < codeword.length; i++) {
        codeword[i] ^= correction[i];
      }
    }
  }
}
