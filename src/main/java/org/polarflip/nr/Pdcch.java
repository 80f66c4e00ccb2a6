package org.polarflip.nr;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Crc;
import org.polarflip.code.Encoder;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Status;

/** Downlink control information: TS 38.212 clauses 7.3.2 to 7.3.4. */
public final class Pdcch extends NrScheme {
  /** Shorter payloads are padded with zeros. */
  private static final int MIN_BLOCK_BITS = 12;

  private static final int MAX_PAYLOAD_BITS = 140;
  private static final List<Integer> FRAME_LENGTHS = List.of(108, 216, 432, 864, 1728);
  private static final Crc CRC = afterLeadingOnes(Crc.parse("nr-crc24c"));

  private final Rntis rntis;
  private final @Nullable Scrambling scrambling;

  /** For A payload bits in E soft bits, which are scrambled if there is a {@link #seed}. */
  public Pdcch(
      int payloadBits, int frameLength, Rntis rntis, OptionalInt seed, boolean positiveIsOne) {
    super("nr-pdcch", payloadBits, frameLength, block(payloadBits, frameLength, positiveIsOne));
    this.rntis = rntis;
    this.scrambling = seed.isPresent() ? GoldSequence.of(seed.getAsInt(), frameLength) : null;
  }

  private Pdcch(Pdcch asSent) {
    super(asSent, 1);
    checkScrambling(asSent.scrambling != null, "--scrambling-id");
    rntis = asSent.rntis;
    scrambling = null;
  }

  @Override
  public Pdcch rateRecovered() {
    return new Pdcch(this);
  }

  /** The scrambling's c_init, from n_RNTI and n_ID: TS 38.211 clause 7.3.2.3. */
  public static OptionalInt seed(int scramblingRnti, int scramblingId) {
    return OptionalInt.of((scramblingRnti << 16) + scramblingId);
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

  @Override
  double maskedBits(Map<String, Object> metadata) {
    return rntisFor(metadata).masks().bits();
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

  /** The RNTIs of frames that bring none. */
  public Rntis rntis() {
    return rntis;
  }

  private Rntis rntisFor(Map<String, Object> metadata) {
    Object given = metadata.get("rnti");
    return given == null ? rntis : Rntis.parse(given);
  }

  @Override
  public Encoder newEncoder() {
    BlockEncoder encoder = block().newEncoder();
    byte[] padded = new byte[Bits.bytesFor(code().payloadBits())];
    return (payload, symbols) -> {
      Bits.checkPayload(payload, payloadBits());
      Arrays.fill(padded, (byte) 0);
      PayloadBits.add(payload, 0, padded, 0, payloadBits());
      encoder.encode(padded, rntis.first(), symbols, 0);
      if (scrambling != null) {
        scrambling.apply(symbols);
      }
    };
  }

  @Override
  Decoder around(Decoder inner, DecoderSettings settings) {
    Matches matches = new Matches();
    SizeCheck sizeCheck = settings.guard() ? new SizeCheck(block()) : null;
    return new ChainDecoder(
        this, inner, settings, tools -> new DciState(tools, matches, sizeCheck));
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

  private final class DciState extends FrameState {
    private final Matches matches;
    private final @Nullable SizeCheck sizeCheck;
    private Rntis wanted = rntis;

    DciState(BlockTools tools, Matches matches, @Nullable SizeCheck sizeCheck) {
      super(Pdcch.this, tools);
      this.matches = matches;
      this.sizeCheck = sizeCheck;
    }

    @Override
    void begin() {
      wanted = rntisFor(frame().request().metadata());
      block().request().crcMasks(wanted.masks());
    }

    @Override
    void loadNextBlock() {
      readBlock(0, scrambling, attemptsLeft());
    }

    @Override
    void takeBlockResult(Status status) {
      if (status != Status.OK) {
        finish(status);
      } else if (!PayloadBits.allZero(blockPayload(), payloadBits(), code().payloadBits())) {
        finish(Status.REJECTED);
      } else if (sizeCheck != null && !wanted.known() && sizeCheck.refutes(block())) {
        frame().result().setFinding(GuardFinding.OTHER_SIZE);
        finish(Status.REJECTED);
      } else {
        PayloadBits.add(blockPayload(), 0, clearedPayload(), 0, payloadBits());
        addFit(0, blockEsN0());
        frame().result().setDetails(matches.details(wanted, block().result().crcMask()));
        finish(Status.OK);
      }
    }
  }
}
