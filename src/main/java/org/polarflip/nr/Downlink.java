package org.polarflip.nr;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Status;

/**
 * The downlink's coding chain for any size and CRC: TS 38.212 clauses 5.3.1 and 5.4.1, with the
 * input interleaver. The CRC may carry an RNTI, and the code bits may be scrambled.
 */
public sealed class Downlink extends NrScheme permits Pdcch {
  /** The most bits of payload and CRC together, which is the size of the input interleaver. */
  public static final int MAX_BLOCK_BITS = 164;

  private final @Nullable Rntis rntis;
  private final FrameScrambling scrambling;

  /** For A payload bits in E soft bits. Without RNTIs the CRC is plain. */
  public Downlink(
      int payloadBits,
      int frameLength,
      Crc crc,
      @Nullable Rntis rntis,
      FrameScrambling scrambling,
      boolean positiveIsOne) {
    this(
        "nr-downlink",
        payloadBits,
        block(payloadBits, frameLength, crc, positiveIsOne),
        rntis,
        scrambling);
  }

  /** A payload that is shorter than the block's is padded with zeros. */
  Downlink(
      String name,
      int payloadBits,
      CodeBlock block,
      @Nullable Rntis rntis,
      FrameScrambling scrambling) {
    super(name, payloadBits, block.values(), block);
    this.rntis = fitting(rntis, block.code().crc());
    this.scrambling = scrambling;
  }

  Downlink(Downlink asSent) {
    super(asSent, 1);
    rntis = asSent.rntis;
    scrambling = asSent.scrambling;
    checkScrambling(scrambling.id() != FrameScrambling.NONE, "--scrambling-id");
  }

  @Override
  public Downlink rateRecovered() {
    return new Downlink(this);
  }

  private static CodeBlock block(int payloadBits, int frameLength, Crc crc, boolean positiveIsOne) {
    if (payloadBits < 1 || payloadBits > MAX_BLOCK_BITS - crc.width()) {
      throw new BadInputException(
          "K = %d is not allowed in nr-downlink: the input interleaver takes %d bits, which leaves 1 to %d beside %d of CRC; K counts the payload alone"
              .formatted(payloadBits, MAX_BLOCK_BITS, MAX_BLOCK_BITS - crc.width(), crc.width()));
    }
    int blockBits = payloadBits + crc.width();
    if (frameLength < blockBits || frameLength > CodeBlock.MAX_SENT_BITS) {
      throw new BadInputException(
          "E = %d is not allowed in nr-downlink with K = %d: payload and CRC need %d to %d soft bits; correct E or K"
              .formatted(frameLength, payloadBits, blockBits, CodeBlock.MAX_SENT_BITS));
    }
    return CodeBlock.of(payloadBits, crc, frameLength, Direction.DOWNLINK, positiveIsOne);
  }

  private static @Nullable Rntis fitting(@Nullable Rntis rntis, Crc crc) {
    if (rntis != null && crc.width() < Rntis.BITS) {
      throw new BadInputException(
          "an RNTI masks %d bits of the CRC, and %s has %d; leave the RNTI out, or correct --crc"
              .formatted(Rntis.BITS, crc, crc.width()));
    }
    if (rntis != null && !rntis.known() && crc.width() == Rntis.BITS) {
      throw new BadInputException(
          "an unknown RNTI takes all bits of %s, and leaves none to check a frame; give the RNTI"
              .formatted(crc));
    }
    return rntis;
  }

  @Override
  final double maskedBits(Map<String, Object> metadata) {
    seedFor(scrambling, Direction.DOWNLINK, metadata);
    return masksOf(rntisFor(metadata)).bits();
  }

  /** Whether the RNTI of frames that bring none is read off their CRC. */
  public final boolean readsRnti() {
    return rntis != null && !rntis.known();
  }

  private @Nullable Rntis rntisFor(Map<String, Object> metadata) {
    Object given = metadata.get("rnti");
    return given == null ? rntis : fitting(Rntis.parse(given), code().crc());
  }

  private static CrcMasks masksOf(@Nullable Rntis rntis) {
    return rntis == null ? CrcMasks.NONE : rntis.masks();
  }

  @Override
  public final Encoder newEncoder() {
    BlockEncoder encoder = block().newEncoder();
    byte[] padded = new byte[Bits.bytesFor(code().payloadBits())];
    long mask = rntis == null ? 0 : rntis.first();
    Scrambling sequence = sequenceOf(scrambling, Direction.DOWNLINK);
    return (payload, symbols) -> {
      Bits.checkPayload(payload, payloadBits());
      Arrays.fill(padded, (byte) 0);
      PayloadBits.add(payload, 0, padded, 0, payloadBits());
      encoder.encode(padded, mask, symbols, 0);
      if (sequence != null) {
        sequence.apply(symbols);
      }
    };
  }

  public final BareDecoder newBareDecoder() {
    return new BareDecoder(block(), masksOf(rntis), sequenceOf(scrambling, Direction.DOWNLINK));
  }

  @Override
  final Decoder around(Decoder inner, DecoderSettings settings) {
    Matches matches = new Matches();
    SizeCheck sizeCheck = settings.guard() ? new SizeCheck(block()) : null;
    return new ChainDecoder(
        this, inner, settings, tools -> new BlockState(tools, matches, sizeCheck));
  }

  /** Caches the details of the RNTIs that passed lately, so that decoding allocates nothing. */
  private static final class Matches {
    private record Match(long rnti, boolean known, Map<String, Object> details) {}

    /** A prime, since RNTIs are often handed out in steps of a power of two. */
    private final @Nullable Match[] recent = new Match[251];

    Map<String, Object> details(Rntis rntis, long rnti) {
      int place = (int) rnti % recent.length;
      Match match = recent[place];
      if (match == null || match.rnti() != rnti || match.known() != rntis.known()) {
        match = new Match(rnti, rntis.known(), rntis.describe(rnti));
        recent[place] = match;
      }
      return match.details();
    }
  }

  private final class BlockState extends FrameState {
    private final Matches matches;
    private final @Nullable SizeCheck sizeCheck;
    private @Nullable Rntis wanted;
    private int seed;

    BlockState(BlockTools tools, Matches matches, @Nullable SizeCheck sizeCheck) {
      super(Downlink.this, tools);
      this.matches = matches;
      this.sizeCheck = sizeCheck;
    }

    @Override
    void begin() {
      wanted = rntisFor(frame().request().metadata());
      seed = seedFor(scrambling, Direction.DOWNLINK, frame().request().metadata());
      block().request().crcMasks(masksOf(wanted));
    }

    @Override
    void loadNextBlock() {
      readBlock(0, sequence(seed, 0), attemptsLeft());
    }

    @Override
    void takeBlockResult(Status status) {
      if (status != Status.OK) {
        finish(status);
      } else if (!PayloadBits.allZero(blockPayload(), payloadBits(), code().payloadBits())) {
        finish(Status.REJECTED);
      } else if (sizeCheck != null
          && wanted != null
          && !wanted.known()
          && sizeCheck.refutes(block())) {
        frame().result().setFinding(GuardFinding.OTHER_SIZE);
        finish(Status.REJECTED);
      } else {
        PayloadBits.add(blockPayload(), 0, clearedPayload(), 0, payloadBits());
        addFit(0, blockEsN0());
        if (wanted != null) {
          frame().result().setDetails(matches.details(wanted, block().result().crcMask()));
        }
        finish(Status.OK);
      }
    }
  }
}
