package org.polarflip.chain;

import java.util.Map;
import java.util.function.Supplier;
import org.polarflip.code.PayloadSize;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.Job;
import org.polarflip.decode.PlainScheme;
import org.polarflip.decode.Scheme;

/** A scheme that changes a payload before another one sends it, and leaves all else to that one. */
abstract class PayloadScheme implements Scheme {
  final Scheme inner;
  private final String step;

  /** Takes the words for its step, as they follow the code in the log. */
  PayloadScheme(Scheme inner, String step) {
    this.inner = inner;
    this.step = step;
  }

  /** Undoes the step in a job that has passed, or else rejects the job. */
  abstract void undo(Job job);

  @Override
  public final Supplier<Decoder> plan(Engine engine, DecoderSettings settings) {
    Supplier<Decoder> decoders = inner.plan(engine, settings);
    return () -> new PayloadStep(decoders.get(), this::undo);
  }

  @Override
  public final int frameLength() {
    return inner.frameLength();
  }

  @Override
  public final int payloadBits() {
    return inner.payloadBits();
  }

  @Override
  public PayloadSize payloadSize() {
    return inner.payloadSize();
  }

  @Override
  public final PolarCode code() {
    return inner.code();
  }

  @Override
  public final double checkBits(Map<String, Object> metadata) {
    return inner.checkBits(metadata);
  }

  @Override
  public final String crcName() {
    return inner.crcName();
  }

  @Override
  public final String toString() {
    return (inner instanceof PlainScheme ? code() : inner) + ", " + step;
  }
}
