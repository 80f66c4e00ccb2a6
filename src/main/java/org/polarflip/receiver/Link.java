package org.polarflip.receiver;

import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.symbols.SymbolDecoder;
import org.polarflip.frame.SoftFrame;
import org.polarflip.receiver.stats.Symptoms;
import org.polarflip.signal.symbols.Modulation;
import org.polarflip.util.Terminal;

/** A scheme with the settings that it is decoded under, planned once. Immutable. */
public final class Link {
  private final String name;
  private final String preset;
  private final Scheme scheme;
  private final DecoderSettings settings;
  private final Engine engine;
  private final @Nullable Modulation modulation;
  private final Supplier<Decoder> plan;
  private final double valuesPerBitDb;

  /** 0 until a frame has failed. */
  private volatile double strongMomentRatio;

  public Link(String name, Scheme scheme, DecoderSettings settings, Engine engine) {
    this(name, "", scheme, settings, engine, null);
  }

  /** With a modulation, its decoders take complex symbols as well as soft values. */
  @Internal
  public Link(
      String name,
      String preset,
      Scheme scheme,
      DecoderSettings settings,
      Engine engine,
      @Nullable Modulation modulation) {
    this.name = name;
    this.preset = preset;
    this.scheme = scheme;
    this.settings = settings.on(engine, scheme.checkBits(Map.of()));
    this.engine = engine;
    this.modulation = modulation;
    Supplier<Decoder> decoders = scheme.plan(engine, this.settings);
    this.plan =
        modulation == null
            ? decoders
            : SymbolDecoder.around(scheme, modulation, this.settings, decoders);
    this.valuesPerBitDb = 10 * Math.log10((double) scheme.frameLength() / scheme.payloadBits());
  }

  /** Empty for the default link. */
  public String name() {
    return name;
  }

  /** The preset that its settings start from; empty if it was built without one. */
  @Internal
  public String preset() {
    return preset;
  }

  public Scheme scheme() {
    return scheme;
  }

  /** N. */
  @Internal
  public int codeLength() {
    return scheme.code().length();
  }

  public DecoderSettings settings() {
    return settings;
  }

  public Engine engine() {
    return engine;
  }

  /** Null if the link takes only soft values. */
  @Internal
  public @Nullable Modulation modulation() {
    return modulation;
  }

  /** Empty if its settings name no modulation. */
  @Internal
  public String modulationName() {
    return modulation == null ? "" : modulation.name();
  }

  /**
   * Refuses a frame of another length than the link's.
   *
   * @param length the soft values in a frame, which on a 5G link the frame itself may say
   */
  @Internal
  public void checkLength(SoftFrame frame, int length) {
    if (!frame.holdsSymbols()) {
      if (frame.length() != length) {
        throw new BadInputException(
            "a frame has %d soft bits, but %s takes %d; correct the sender or the settings"
                .formatted(frame.length(), title(), length));
      }
      return;
    }
    if (modulation == null) {
      throw new BadInputException(
          "a frame has complex symbols, but " + title() + " has no modulation");
    }
    int symbols = modulation.symbolsFor(length);
    int withSyncWord = symbols + modulation.leadSymbols();
    if (frame.length() != 2 * symbols && frame.length() != 2 * withSyncWord) {
      throw new BadInputException(
          "a frame has %d symbols, but %s takes %d%s; correct the sender or the settings"
              .formatted(
                  frame.length() / 2,
                  title(),
                  symbols,
                  withSyncWord == symbols ? "" : ", or " + withSyncWord + " with the sync word"));
    }
  }

  private String title() {
    return name.isEmpty() ? "its link" : "link '" + Terminal.safe(name) + "'";
  }

  /** A decoder for one thread. */
  public Decoder newDecoder() {
    return plan.get();
  }

  /** See {@link Symptoms#strongMomentRatio}. */
  @Internal
  public double strongMomentRatio() {
    if (strongMomentRatio == 0) {
      strongMomentRatio = Symptoms.strongMomentRatio(scheme.code());
    }
    return strongMomentRatio;
  }

  /** Eb/N0 minus Es/N0, in dB. */
  double valuesPerBitDb() {
    return valuesPerBitDb;
  }
}
