package org.polarflip.nr;

import java.util.Map;
import java.util.function.Supplier;
import org.polarflip.BadInputException;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.Centring;

/** One of the standard's polar-coded channels, at one size. Immutable. */
public abstract sealed class NrScheme implements Scheme permits Pbch, Pdcch, Uci {
  private final String name;
  private final int payloadBits;
  private final int frameLength;
  private final CodeBlock block;

  NrScheme(String name, int payloadBits, int frameLength, CodeBlock block) {
    this.name = name;
    this.payloadBits = payloadBits;
    this.frameLength = frameLength;
    this.block = block;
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
    if (settings.eitherPolarity() && block.matching().mode() == RateMatching.Mode.SHORTENING) {
      throw new BadInputException(
          "K = %d and E = %d make a shortened code, whose inverted frames are not code words; use --polarity fixed"
              .formatted(payloadBits, frameLength));
    }
    Supplier<Decoder> inner = engine.plan(block.code(), settings);
    return Centring.around(this, settings, () -> around(inner.get(), settings));
  }

  final CodeBlock block() {
    return block;
  }

  final void checkPayload(byte[] payload) {
    if (payload.length < Bits.bytesFor(payloadBits)) {
      throw new BadInputException(
          "a payload of %d bytes is too short for K = %d bits; give %d bytes"
              .formatted(payload.length, payloadBits, Bits.bytesFor(payloadBits)));
    }
  }

  @Override
  public final String toString() {
    return "%s, K = %d, E = %d (%s)".formatted(name, payloadBits, frameLength, block.matching());
  }
}
