package org.polarflip.nr;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.chain.BothPolarities;
import org.polarflip.code.PolarCode;
import org.polarflip.code.Scrambling;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.DcRemoval;
import org.polarflip.decode.rescue.RescueDecoder;

/** One of the standard's polar-coded channels, at one size. Immutable. */
public abstract sealed class NrScheme implements Scheme permits Downlink, Pbch, Uci {
  private final String name;
  private final int payloadBits;
  private final int sentBits;
  private final int frameLength;
  private final CodeBlock block;

  NrScheme(String name, int payloadBits, int frameLength, CodeBlock block) {
    this.name = name;
    this.payloadBits = payloadBits;
    this.frameLength = frameLength;
    this.sentBits = frameLength;
    this.block = block;
  }

  /** The same channel, whose frames hold so many blocks after rate recovery. */
  NrScheme(NrScheme asSent, int blocks) {
    name = asSent.name;
    payloadBits = asSent.payloadBits;
    sentBits = asSent.sentBits;
    block = asSent.block.afterRateRecovery();
    frameLength = blocks * block.values();
  }

  /** The same channel for frames that hold each block's N values, as rate recovery gives them. */
  public abstract NrScheme rateRecovered();

  public final boolean isRateRecovered() {
    return block.rateRecovered();
  }

  /** E: the soft bits of a frame on air. */
  public final int sentBits() {
    return sentBits;
  }

  /** Refuses to undo a scrambling that lies before rate recovery. */
  final void checkScrambling(boolean scrambled, String source) {
    if (scrambled && isRateRecovered()) {
      throw new BadInputException(
          "values after rate recovery are descrambled already; leave out " + source);
    }
  }

  /** The seed of a frame's scrambling, or {@link FrameScrambling#NONE}. */
  final int seedFor(FrameScrambling scrambling, Direction direction, Map<String, Object> metadata) {
    int seed = scrambling.seed(direction, metadata);
    checkScrambling(seed != FrameScrambling.NONE, "the frame's scrambling_id");
    return seed;
  }

  /** What an encoder scrambles a whole frame with. */
  final @Nullable Scrambling sequenceOf(FrameScrambling scrambling, Direction direction) {
    int seed = scrambling.seed(direction, Map.of());
    return seed == FrameScrambling.NONE ? null : GoldSequence.of(seed, frameLength);
  }

  /**
   * The bits of the CRC that a frame's metadata, or else the settings, leave unable to check it.
   *
   * @throws BadInputException if the channel cannot use the metadata
   */
  abstract double maskedBits(Map<String, Object> metadata);

  @Override
  public final double checkBits(Map<String, Object> metadata) {
    return code().crc().width() - maskedBits(metadata);
  }

  /** Wraps the engine's decoder of code blocks in one that decodes this channel's frames. */
  abstract Decoder around(Decoder inner, DecoderSettings settings);

  @Override
  public final int frameLength() {
    return frameLength;
  }

  @Override
  public final int payloadBits() {
    return payloadBits;
  }

  @Override
  public final PolarCode code() {
    return block.code();
  }

  @Override
  public final Supplier<Decoder> plan(Engine engine, DecoderSettings settings) {
    Supplier<Decoder> inner = engine.plan(code(), BothPolarities.forEngine(code(), settings));
    Supplier<Decoder> whole =
        BothPolarities.around(this, settings, () -> around(inner.get(), settings));
    // 5G takes its phase from pilots, and has no loop that could slip.
    DecoderSettings noSlips = settings.withRescue(settings.rescue().withoutSlip());
    return RescueDecoder.around(this, engine, noSlips, DcRemoval.around(this, settings, whole));
  }

  final CodeBlock block() {
    return block;
  }

  @Override
  public final String toString() {
    return "%s, K = %d, E = %d (%s)%s"
        .formatted(
            name,
            payloadBits,
            sentBits,
            block.matching(),
            isRateRecovered() ? ", after rate recovery" : "");
  }
}
