package org.polarflip.tool.simulate;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.polarflip.code.Bits;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.symbols.SymbolDecoder;
import org.polarflip.util.SplitMix64;

/**
 * One point of an error-rate curve: a scheme on a channel at one SNR, with the seed of its payloads
 * and noise. Immutable.
 */
public final class Point {
  private final Scheme scheme;
  private final Channel channel;
  private final Assumptions assumptions;
  private final double valueEsN0Db;
  private final DecoderSettings settings;
  private final Conditions conditions;

  public Point(Scheme scheme, Channel channel, double ebN0Db, Assumptions assumptions, long seed) {
    this.scheme = scheme;
    this.channel = channel;
    this.assumptions = assumptions;
    int length = scheme.frameLength();
    int payloadBits = scheme.payloadBits();
    valueEsN0Db = ebN0Db + Channel.BPSK_AWGN.symbolGainDb(payloadBits, length);
    DecoderSettings modulated = assumptions.settings().withQpsk(channel.qpsk());
    settings =
        assumptions.knowsSnr()
            ? modulated.withExpectedEsN0Db(channel.awgnEquivalentDb(valueEsN0Db))
            : modulated;
    conditions =
        new Conditions(
            length,
            payloadBits,
            scheme.code().crc().toString(),
            fingerprint(scheme),
            channel.toString(),
            rounded(ebN0Db),
            rounded(ebN0Db + channel.symbolGainDb(payloadBits, length)),
            assumptions.toString(),
            rounded(new Calibration(scheme.code(), settings).alpha()),
            seed);
  }

  private static double rounded(double value) {
    return Math.round(value * 1e6) / 1e6;
  }

  private static String fingerprint(Scheme scheme) {
    byte[] payload = new byte[Bits.bytesFor(scheme.payloadBits())];
    float[] symbols = new float[scheme.frameLength()];
    long hash = Arrays.hashCode(scheme.code().infoPositions());
    RandomSource random = new RandomSource(1);
    for (int sample = 0; sample < 4; sample++) {
      random.payload(payload, scheme.payloadBits());
      scheme.newEncoder().encode(payload, symbols);
      for (float symbol : symbols) {
        hash = SplitMix64.mix(hash + (symbol > 0 ? 1 : 2));
      }
    }
    return HexFormat.of().toHexDigits(hash);
  }

  public Conditions conditions() {
    return conditions;
  }

  /**
   * The bits of CRC that check a frame, less those that the scheme uses to carry a mask such as an
   * RNTI.
   */
  public double checkBits() {
    NoisyBatch batch = new NoisyBatch(this, 1);
    batch.fill(Shard.WHOLE, 0, 1);
    Genie genie = new Genie(scheme);
    genie.signedLlrs(batch.symbols[0], batch.llrs[0]);
    return genie.checkBits();
  }

  /** Plans decoders that take this point's frames, as {@link NoisyBatch#load} gives them. */
  public Supplier<Decoder> plan(Engine engine, DecoderSettings chosen) {
    SymbolChannel symbols = channel.symbols();
    Supplier<Decoder> decoders = scheme.plan(engine, chosen);
    return symbols == null
        ? decoders
        : SymbolDecoder.around(scheme, symbols.modulation(), chosen, decoders);
  }

  public boolean searchesCarrier() {
    SymbolChannel symbols = channel.symbols();
    return symbols != null && symbols.modulation().searchesCarrier();
  }

  public Scheme scheme() {
    return scheme;
  }

  public Channel channel() {
    return channel;
  }

  public Assumptions assumptions() {
    return assumptions;
  }

  public DecoderSettings settings() {
    return settings;
  }

  public float llrMean() {
    return (float) Channel.llrMean(valueEsN0Db);
  }

  /** Each SNR has its own noise, so that the points of a curve err independently. */
  public RandomSource newRandom() {
    return new RandomSource(
        SplitMix64.mix(conditions.seed()) + Math.round(conditions.ebN0Db() * 1e6) + 1);
  }
}
