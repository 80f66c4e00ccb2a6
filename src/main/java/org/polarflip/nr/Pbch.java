package org.polarflip.nr;

import java.util.Map;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;

/** The broadcast channel: TS 38.212 clause 7.1. */
public final class Pbch extends NrScheme {
  public static final int PAYLOAD_BITS = 32;
  public static final int SENT_BITS = 864;
  public static final int CODE_BITS = 512;

  /** The Lmax of the bands above 24 GHz, where the payload holds part of the SSB index. */
  static final int MILLIMETRE_LMAX = 64;

  private static final Crc CRC = Crc.parse("nr-crc24c");

  private final Beam beam;

  /** With a cell id, a payload is the plain message; without, the 32 bits that the CRC covers. */
  public Pbch(Beam beam, boolean positiveIsOne) {
    super(
        "nr-pbch",
        PAYLOAD_BITS,
        SENT_BITS,
        CodeBlock.of(PAYLOAD_BITS, CRC, SENT_BITS, Direction.DOWNLINK, positiveIsOne));
    this.beam = beam;
  }

  private Pbch(Pbch asSent) {
    super(asSent, 1);
    beam = asSent.beam;
    checkScrambling(beam.ssbIndex() != Beam.NONE, "--ssb-index");
  }

  @Override
  public Pbch rateRecovered() {
    return new Pbch(this);
  }

  /** The beam of a frame with such metadata. */
  Beam beamFor(Map<String, Object> metadata) {
    Beam own = beam.with(metadata);
    checkScrambling(own.ssbIndex() != Beam.NONE, "the frame's ssb_index");
    return own;
  }

  /** Refuses any sizes but the standard's. */
  public static void checkSizes(int payloadBits, int frameLength) {
    if (payloadBits != PAYLOAD_BITS || frameLength != SENT_BITS) {
      throw new BadInputException(
          "K = %d and E = %d are not allowed in nr-pbch, which always has K = 32 and E = 864; leave them out, or give -E 512 for the values after rate recovery"
              .formatted(payloadBits, frameLength));
    }
  }

  @Override
  double maskedBits(Map<String, Object> metadata) {
    // Each scrambling that is tried is one more chance for a wrong code word, as each mask is.
    return Integer.numberOfTrailingZeros(beamFor(metadata).candidates());
  }

  /** With a search for the SSB index, it sends index 0. */
  @Override
  public Encoder newEncoder() {
    BlockEncoder encoder = block().newEncoder();
    if (beam.cellId() == Beam.NONE) {
      return (payload, symbols) -> encoder.encode(payload, 0, symbols, 0);
    }
    Cell cell = new Cell(beam.cellId(), beam.lmax());
    byte[] covered = new byte[Integer.BYTES];
    return (payload, symbols) -> {
      Bits.checkPayload(payload, payloadBits());
      PayloadBits.setFirstInt(covered, cell.blockOf(PayloadBits.firstInt(payload)));
      encoder.encode(covered, 0, symbols, 0);
      if (beam.ssbIndex() != Beam.NONE) {
        cell.secondScrambling(Math.max(0, beam.ssbIndex())).apply(symbols);
      }
    };
  }

  @Override
  Decoder around(Decoder inner, DecoderSettings settings) {
    BroadcastFrameState.Cells cells = new BroadcastFrameState.Cells();
    return new ChainDecoder(
        this, inner, settings, tools -> new BroadcastFrameState(this, tools, cells));
  }
}
