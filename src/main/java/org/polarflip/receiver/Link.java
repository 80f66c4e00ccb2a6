package org.polarflip.receiver;

import java.util.function.Supplier;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Scheme;

/** A scheme with the settings that it is decoded under, planned once. Immutable. */
public final class Link {
  private final String name;
  private final Scheme scheme;
  private final DecoderSettings settings;
  private final Engine engine;
  private final Supplier<Decoder> plan;

  public Link(String name, Scheme scheme, DecoderSettings settings, Engine engine) {
    this.name = name;
    this.scheme = scheme;
    this.settings = settings;
    this.engine = engine;
    this.plan = scheme.plan(engine, settings);
  }

  /** Empty for the default link. */
  public String name() {
    return name;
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
}
