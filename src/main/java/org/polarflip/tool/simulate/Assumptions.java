package org.polarflip.tool.simulate;

import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.link.DecodingSettings;
import org.polarflip.link.LinkSpec;

/**
 * What all decoders of a comparison share.
 *
 * @param settings their scale and guard, and the rescue of those that name none
 * @param knowsSnr whether alpha and the automatic scale suit the channel's SNR, as in the paper, or
 *     the code's waterfall, as in a receiver
 * @param vectorEngine the engine for {@link Arithmetic#VECTOR}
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

  /** The paper's choices or a receiver's, under what the user gave. */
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
