package org.polarflip.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.vector.VectorEngine;
import picocli.CommandLine.Option;

/** The flags that say how frames are decoded. A field is null unless its flag was given. */
final class DecoderOptions {
  private static final int DEFAULT_ATTEMPTS = DecoderSettings.defaults().attempts();
  private static final int DEFAULT_LIST_SIZE = 8;

  /** The default T lets a frame that cannot be decoded pass the CRC at most once in 2^this. */
  private static final int SPARE_CHECK_BITS = 4;

  @Option(
      names = "--decoder",
      paramLabel = "NAME",
      description =
          "dscflip; sc, which is -T 0; scflip, which is --alpha inf --max-order 1; or scl, list"
              + " decoding where SC fails (default: dscflip).")
  @Nullable String decoder;

  @Option(
      names = {"-L", "--list-size"},
      paramLabel = "PATHS",
      description = "List size of --decoder scl, 1 to 32 (default: 8).")
  @Nullable Integer listSize;

  @Option(
      names = "-T",
      paramLabel = "ATTEMPTS",
      description = "Extra attempts after the first (default: 50; fewer with a short CRC).")
  @Nullable Integer attempts;

  @Option(
      names = "--max-order",
      paramLabel = "FLIPS",
      description = "Most flips in one attempt (default: no limit).")
  @Nullable Integer maxOrder;

  @Option(
      names = "--alpha",
      paramLabel = "auto|X|inf",
      description = "Parameter of the flip metric (default: auto).")
  @Nullable String alpha;

  @Option(
      names = "--llr-scale",
      paramLabel = "auto|X",
      description = "Factor from input to true LLR (default: auto, found for each frame).")
  @Nullable String llrScale;

  @Option(
      names = "--engine",
      paramLabel = "vector|reference",
      description = "The fast engine, or the paper's algorithm to the letter (default: vector).")
  @Nullable String engine;

  @Option(
      names = "--check-node",
      paramLabel = "min-sum|exact",
      description = "Check-node rule; exact needs --engine reference (default: min-sum).")
  @Nullable String checkNode;

  @Option(
      names = "--guard",
      paramLabel = "on|off",
      description = "Refuse CRC passes that silence or noise explain (default: on).")
  @Nullable String guard;

  @Option(
      names = "--polarity",
      paramLabel = "fixed|either",
      description = "With either, frames that arrive upside down decode too (default: fixed).")
  @Nullable String polarity;

  /** The settings where this many bits check a frame, which the default T depends on. */
  DecoderSettings settings(double checkBits) {
    DecoderSettings settings = settings();
    return settings.withAttempts(Math.min(settings.attempts(), attemptCap(checkBits)));
  }

  /** The user's T, or else the default for so many check bits. */
  int attemptCap(double checkBits) {
    if (attempts != null) {
      return attempts;
    }
    // The list pass is one attempt, and is of use even with no CRC.
    return decoder().equals("scl") ? 1 : Math.min(DEFAULT_ATTEMPTS, safeAttempts(checkBits));
  }

  /** The most extra attempts that so many check bits can referee. */
  static int safeAttempts(double checkBits) {
    return Math.max(0, (int) StrictMath.pow(2, checkBits - SPARE_CHECK_BITS) - 1);
  }

  /** The settings for a CRC that is long enough for any default. */
  DecoderSettings settings() {
    DecoderSettings settings =
        DecoderSettings.defaults()
            .withGuard(guard())
            .withEitherPolarity(
                FlagValues.oneOf("--polarity", polarity, "fixed", "either").equals("either"));
    OptionalDouble scale = FlagValues.numberOrAuto("--llr-scale", llrScale);
    if (scale.isPresent()) {
      settings = settings.withLlrScale(scale.getAsDouble());
    }
    OptionalDouble givenAlpha = FlagValues.numberOrAuto("--alpha", alpha);
    if (givenAlpha.isPresent()) {
      settings = settings.withAlpha(givenAlpha.getAsDouble());
    }
    if (attempts != null) {
      settings = settings.withAttempts(attempts);
    }
    if (maxOrder != null) {
      settings = settings.withMaxOrder(maxOrder);
    }
    return switch (decoder()) {
      case "sc" -> {
        refuseIf(attempts != null && attempts != 0, "-T " + attempts);
        yield settings.withAttempts(0);
      }
      case "scflip" -> {
        refuseIf(Double.isFinite(givenAlpha.orElse(Double.NaN)), "--alpha " + alpha);
        refuseIf(maxOrder != null && maxOrder != 1, "--max-order " + maxOrder);
        yield settings.withAlpha(Double.POSITIVE_INFINITY).withMaxOrder(1);
      }
      case "scl" -> {
        refuseIf(givenAlpha.isPresent(), "--alpha " + alpha);
        refuseIf(maxOrder != null, "--max-order " + maxOrder);
        yield settings.withAttempts(Math.min(1, settings.attempts()));
      }
      default -> settings;
    };
  }

  Engine engine() {
    Engine firstPass = flipEngine();
    if (decoder().equals("scl")) {
      return ListEngine.of(requireNonNullElse(listSize, DEFAULT_LIST_SIZE), firstPass);
    }
    if (listSize != null) {
      throw new BadInputException("-L " + listSize + " is for list decoding; add --decoder scl");
    }
    return firstPass;
  }

  private Engine flipEngine() {
    boolean exact = FlagValues.oneOf("--check-node", checkNode, "min-sum", "exact").equals("exact");
    if (FlagValues.oneOf("--engine", engine, "vector", "reference").equals("reference")) {
      return exact ? ReferenceEngine.exact() : ReferenceEngine.minSum();
    }
    if (exact) {
      throw new BadInputException(
          "--check-node exact is not in the vector engine; add --engine reference");
    }
    return VectorEngine.best();
  }

  /** The flags that were given, each as one argument of the form NAME=VALUE. */
  List<String> flags() {
    return FlagValues.given(this);
  }

  private String decoder() {
    return FlagValues.oneOf("--decoder", decoder, "dscflip", "sc", "scflip", "scl");
  }

  /** A profile may well say true or false. */
  private boolean guard() {
    String word = "true".equals(guard) ? "on" : "false".equals(guard) ? "off" : guard;
    return FlagValues.oneOf("--guard", word, "on", "off").equals("on");
  }

  private void refuseIf(boolean contradicts, String flag) {
    if (contradicts) {
      throw new BadInputException(
          "%s contradicts --decoder %s; leave it out, or use --decoder dscflip"
              .formatted(flag, decoder()));
    }
  }
}
