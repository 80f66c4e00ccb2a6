package org.polarflip.nr;

import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.code.Crc;

/** Downlink control information: TS 38.212 clauses 7.3.2 to 7.3.4. */
public final class Pdcch extends Downlink {
  /** Shorter payloads are padded with zeros. */
  private static final int MIN_BLOCK_BITS = 12;

  private static final int MAX_PAYLOAD_BITS = 140;
  private static final List<Integer> FRAME_LENGTHS = List.of(108, 216, 432, 864, 1728);
  private static final Crc CRC = afterLeadingOnes(Crc.parse("nr-crc24c"));

  /** For A payload bits in E soft bits. */
  public Pdcch(
      int payloadBits,
      int frameLength,
      Rntis rntis,
      FrameScrambling scrambling,
      boolean positiveIsOne) {
    super(
        "nr-pdcch", payloadBits, block(payloadBits, frameLength, positiveIsOne), rntis, scrambling);
  }

  private Pdcch(Pdcch asSent) {
    super(asSent);
  }

  @Override
  public Pdcch rateRecovered() {
    return new Pdcch(this);
  }

  /** The 24 ones in front of the payload are not sent: they only leave a start value. */
  private static Crc afterLeadingOnes(Crc plain) {
    long start = plain.compute(new byte[] {-1, -1, -1}, plain.width());
    return new Crc(plain.width(), plain.polynomial(), start, 0, false, false, false);
  }

  private static CodeBlock block(int payloadBits, int frameLength, boolean positiveIsOne) {
    if (payloadBits < 1 || payloadBits > MAX_PAYLOAD_BITS) {
      throw new BadInputException(
          "K = %d is not allowed in nr-pdcch: a DCI has 1 to 140 bits, without its CRC; correct K"
              .formatted(payloadBits));
    }
    int padded = Math.max(payloadBits, MIN_BLOCK_BITS);
    if (frameLength < padded + CRC.width() || frameLength > CodeBlock.MAX_SENT_BITS) {
      throw new BadInputException(
          "E = %d is not allowed in nr-pdcch with K = %d: payload and CRC need %d to %d soft bits; on air E is 108, 216, 432, 864 or 1728"
              .formatted(frameLength, payloadBits, padded + CRC.width(), CodeBlock.MAX_SENT_BITS));
    }
    return CodeBlock.of(padded, CRC, frameLength, Direction.DOWNLINK, positiveIsOne);
  }

  /** The start value only stands for the leading ones, so the CRC keeps its name. */
  @Override
  public String crcName() {
    return "nr-crc24c";
  }

  /** Whether E is that of an aggregation level; the coding chain itself takes others too. */
  public boolean fillsControlElements() {
    return FRAME_LENGTHS.contains(sentBits());
  }
}
