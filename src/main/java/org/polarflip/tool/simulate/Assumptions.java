package org.polarflip.tool.simulate;

import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.link.DecodingSettings;
import org.polarflip.link.LinkSpec;

/**
 * What all decoders of a comparison know and how they compute. {@code --tuning} chooses it.
 *
 * @param settings their LLR scale and guard, and the rescue stages of a decoder that names none
 * @param knowsSnr whether alpha and the automatic scale are set for the channel's SNR, as in the
 *     paper, or for the SNR at which the code starts to work, as in a receiver
 */
public record Assumptions(
    Arithmetic arithmetic, DecoderSettings settings, boolean knowsSnr, Engine vectorEngine) {
  /** The engine, and its check-node rule. */
  public enum Arithmetic {
    VECTOR,
    REFERENCE,
    EXACT
  }

  /** True LLRs, a known SNR, no guard and no rescue, on the receiver's engine. */
  public static Assumptions paper() {
    return of(LinkSpec.DEFAULTS, true);
  }

  /** The paper's defaults or a receiver's, overridden by the user's settings. */
  public static Assumptions of(LinkSpec given, boolean paper) {
    LinkSpec usual =
        paper
            ? LinkSpec.DEFAULTS.with("llr-scale", 1).with("guard", false).with("rescue", "off")
            : LinkSpec.DEFAULTS;
    LinkSpec spec = usual.overriddenBy(given).check();
    Arithmetic arithmetic =
        spec.get(DecodingSettings.EXACT_CHECK_NODE)
            ? Arithmetic.EXACT
            : spec.get(DecodingSettings.REFERENCE_ENGINE)
                ? Arithmetic.REFERENCE
                : Arithmetic.VECTOR;
    return new Assumptions(
        arithmetic, DecodingSettings.settings(spec, Long.SIZE), paper, given.vectorEngine());
  }

  public Engine engine() {
    return switch (arithmetic) {
      case VECTOR -> vectorEngine;
      case REFERENCE -> ReferenceEngine.minSum();
      case EXACT -> ReferenceEngine.exact();
    };
  }

  public boolean exact() {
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
                ? NumberStyle.plain(settings.llrScale().getAsDouble())
                : "auto",
            settings.guard() ? "on" : "off",
            knowsSnr ? "known" : "unknown");
  }
}
