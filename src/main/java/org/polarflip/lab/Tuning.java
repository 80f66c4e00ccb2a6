package org.polarflip.lab;

import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.vector.VectorEngine;

/**
 * What all decoders of a comparison share.
 *
 * @param settings their scale and guard
 * @param knowsSnr whether alpha and the automatic scale suit the channel's SNR, as in the paper, or
 *     the code's waterfall, as in a receiver
 */
public record Tuning(Arithmetic arithmetic, DecoderSettings settings, boolean knowsSnr) {
  /** The engine, and its check-node rule. */
  public enum Arithmetic {
    VECTOR,
    REFERENCE,
    EXACT
  }

  /** True LLRs, a known SNR and no guard, on the receiver's engine. */
  public static Tuning paper() {
    return new Tuning(
        Arithmetic.VECTOR, DecoderSettings.defaults().withLlrScale(1).withGuard(false), true);
  }

  public Engine engine() {
    return switch (arithmetic) {
      case VECTOR -> VectorEngine.best();
      case REFERENCE -> ReferenceEngine.minSum();
      case EXACT -> ReferenceEngine.exact();
    };
  }

  boolean exact() {
    return arithmetic == Arithmetic.EXACT;
  }

  @Override
  public String toString() {
    return "engine=%s scale=%s guard=%s snr=%s"
        .formatted(
            switch (arithmetic) {
              case VECTOR -> "vector";
              case REFERENCE -> "reference";
              case EXACT -> "reference-exact";
            },
            settings.llrScale().isPresent()
                ? Numbers.plain(settings.llrScale().getAsDouble())
                : "auto",
            settings.guard() ? "on" : "off",
            knowsSnr ? "known" : "unknown");
  }
}
