package org.polarflip.receiver;

import java.util.Map;
import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;
import org.polarflip.receiver.stats.Symptoms;

/** A scheme with the settings that it is decoded under, planned once. Immutable. */
public final class Link {
  private final String name;
  private final String preset;
  private final Scheme scheme;
  private final DecoderSettings settings;
  private final Engine engine;
  private final Supplier<Decoder> plan;
  private final double valuesPerBitDb;

  /** 0 until a frame has failed. */
  private volatile double strongMomentRatio;

  public Link(String name, Scheme scheme, DecoderSettings settings, Engine engine) {
    this(name, "", scheme, settings, engine);
  }

  @Internal
  public Link(String name, String preset, Scheme scheme, DecoderSettings settings, Engine engine) {
    this.name = name;
    this.preset = preset;
    this.scheme = scheme;
    this.settings = settings.on(engine, scheme.checkBits(Map.of()));
    this.engine = engine;
    this.plan = scheme.plan(engine, this.settings);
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

  public DecoderSettings settings() {
    return settings;
  }

  public Engine engine() {
    return engine;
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
