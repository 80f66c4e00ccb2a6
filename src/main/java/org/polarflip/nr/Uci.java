package org.polarflip.nr;

import java.util.Arrays;
import java.util.Map;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Status;

/** Uplink control information: TS 38.212 clauses 6.3.1.2 to 6.3.1.5. */
public final class Uci extends NrScheme {
  private static final int MIN_PAYLOAD_BITS = 12;
  private static final int MAX_PAYLOAD_BITS = 1706;
  private static final int MAX_BITS_WITH_CRC6 = 19;
  private static final Crc CRC6 = Crc.parse("nr-crc6");
  private static final Crc CRC11 = Crc.parse("nr-crc11");

  private final int segments;
  private final int segmentBits;

  /** The zeros in front of the payload that make the segments equal. */
  private final int fillerBits;

  private final FrameScrambling scrambling;

  /** For A payload bits in G soft bits that are descrambled. */
  public Uci(int payloadBits, int frameLength, boolean positiveIsOne) {
    this(payloadBits, frameLength, FrameScrambling.DESCRAMBLED, positiveIsOne);
  }

  /** The same for soft bits that may still be scrambled as on PUCCH. */
  public Uci(int payloadBits, int frameLength, FrameScrambling scrambling, boolean positiveIsOne) {
    super("nr-uci", payloadBits, frameLength, block(payloadBits, frameLength, positiveIsOne));
    segments = segments(payloadBits, frameLength);
    segmentBits = code().payloadBits();
    fillerBits = segments * segmentBits - payloadBits;
    this.scrambling = scrambling;
    // Refuses an id that only the downlink has.
    scrambling.seed(Direction.UPLINK, Map.of());
  }

  private Uci(Uci asSent) {
    super(asSent, asSent.segments);
    segments = asSent.segments;
    segmentBits = asSent.segmentBits;
    fillerBits = asSent.fillerBits;
    scrambling = asSent.scrambling;
    checkScrambling(scrambling.id() != FrameScrambling.NONE, "--scrambling-id");
  }

  @Override
  public Uci rateRecovered() {
    return new Uci(this);
  }

  /** The number of code blocks: clause 6.3.1.2.1. */
  private static int segments(int payloadBits, int frameLength) {
    return payloadBits >= 1013 || (payloadBits >= 360 && frameLength >= 1088) ? 2 : 1;
  }

  private static CodeBlock block(int payloadBits, int frameLength, boolean positiveIsOne) {
    if (payloadBits < MIN_PAYLOAD_BITS || payloadBits > MAX_PAYLOAD_BITS) {
      throw new BadInputException(
          "K = %d is not allowed in nr-uci: polar coding takes 12 to 1706 payload bits; correct K"
              .formatted(payloadBits));
    }
    int segments = segments(payloadBits, frameLength);
    int segmentBits = (payloadBits + segments - 1) / segments;
    Crc crc = payloadBits <= MAX_BITS_WITH_CRC6 ? CRC6 : CRC11;
    int blockBits = segmentBits + crc.width();
    int least = blockBits + CodeBlock.parityCount(blockBits, Direction.UPLINK);
    int sentBits = frameLength / segments;
    if (sentBits < least || sentBits > CodeBlock.MAX_SENT_BITS) {
      throw new BadInputException(
          "E = %d is not allowed in nr-uci with K = %d: %s needs %d to %d soft bits, for its payload and check bits; correct E or K"
              .formatted(
                  frameLength,
                  payloadBits,
                  segments == 1 ? "its one block" : "each of its two blocks",
                  least,
                  CodeBlock.MAX_SENT_BITS));
    }
    return CodeBlock.of(segmentBits, crc, sentBits, Direction.UPLINK, positiveIsOne);
  }

  @Override
  double maskedBits(Map<String, Object> metadata) {
    seedFor(scrambling, Direction.UPLINK, metadata);
    return 0;
  }

  @Override
  public Encoder newEncoder() {
    BlockEncoder encoder = block().newEncoder();
    byte[] segment = new byte[Bits.bytesFor(segmentBits)];
    int sentBits = block().values();
    Scrambling sequence = sequenceOf(scrambling, Direction.UPLINK);
    return (payload, symbols) -> {
      Bits.checkPayload(payload, payloadBits());
      for (int number = 0; number < segments; number++) {
        int filler = fillerIn(number);
        Arrays.fill(segment, (byte) 0);
        PayloadBits.add(payload, firstPayloadBit(number), segment, filler, segmentBits - filler);
        encoder.encode(segment, 0, symbols, number * sentBits);
      }
      Arrays.fill(symbols, segments * sentBits, frameLength(), encoder.zeroSymbol());
      if (sequence != null) {
        sequence.apply(symbols);
      }
    };
  }

  @Override
  Decoder around(Decoder inner, DecoderSettings settings) {
    return new ChainDecoder(this, inner, settings, SegmentState::new);
  }

  private int fillerIn(int segment) {
    return segment == 0 ? fillerBits : 0;
  }

  private int firstPayloadBit(int segment) {
    return segment == 0 ? 0 : segmentBits - fillerBits;
  }

  /** Both segments must pass, so the first may spend all of T, and the second gets the rest. */
  private final class SegmentState extends FrameState {
    private int seed;
    private int segment;
    private double esN0Sum;

    SegmentState(BlockTools tools) {
      super(Uci.this, tools);
    }

    @Override
    void begin() {
      seed = seedFor(scrambling, Direction.UPLINK, frame().request().metadata());
      segment = 0;
      esN0Sum = 0;
    }

    @Override
    void loadNextBlock() {
      readBlock(segment, sequence(seed, segment), attemptsLeft());
    }

    @Override
    void takeBlockResult(Status status) {
      if (status != Status.OK) {
        finish(status);
        return;
      }
      int filler = fillerIn(segment);
      boolean polarityChanged = segment > 0 && block().inverted() != frame().inverted();
      if (polarityChanged || !PayloadBits.allZero(blockPayload(), 0, filler)) {
        finish(Status.REJECTED);
        return;
      }
      byte[] payload =
          segment == 0 ? clearedPayload() : frame().result().payloadBuffer(payloadBits());
      PayloadBits.add(
          blockPayload(), filler, payload, firstPayloadBit(segment), segmentBits - filler);
      esN0Sum += blockEsN0();
      addFit(segment, esN0Sum / segments);
      if (++segment == segments) {
        finish(Status.OK);
      }
    }
  }
}
