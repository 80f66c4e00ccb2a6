package org.polarflip.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.lab.AlphaStudy;
import org.polarflip.lab.DecoderSpec;
import org.polarflip.lab.Planner;
import org.polarflip.lab.Point;
import org.polarflip.lab.Tuning;
import picocli.CommandLine.Option;

/** The decoder flags of {@code simulate}, most of which take lists. */
final class SimulatedDecoders {
  @Option(
      names = "--decoder",
      split = ",",
      paramLabel = "NAME",
      description =
          "Decoders to compare on the same noise: sc, scflip, dscflip, ideal, scl, ldpc. A name may"
              + " carry its own values, as in dscflip:T=10:order=1:alpha=0.3 or scl:L=16 (default:"
              + " dscflip).")
  private List<String> names = List.of();

  @Option(
      names = "-T",
      split = ",",
      paramLabel = "ATTEMPTS",
      description =
          "Extra attempts of scflip and dscflip (default: 50, fewer with a short CRC; with --plan"
              + " the largest to consider, 1000).")
  private List<String> attempts = List.of();

  @Option(
      names = "--max-order",
      split = ",",
      paramLabel = "FLIPS",
      description = "Most flips in one attempt (default: no limit for dscflip; 1,2,3 for ideal).")
  private List<String> orders = List.of();

  @Option(
      names = "--alpha",
      split = ",",
      paramLabel = "auto|X|inf",
      description =
          "Parameter of dscflip's metric (default: auto; eight values around it with --alpha-study).")
  private List<String> alphas = List.of();

  @Option(
      names = {"-L", "--list-size"},
      split = ",",
      paramLabel = "PATHS",
      description = "List size of scl, 1 to 32 (default: 8).")
  private List<String> listSizes = List.of();

  @Option(
      names = "--tuning",
      paramLabel = "paper|receiver",
      description =
          "paper: the decoder has true LLRs, knows the SNR and has no guard. receiver: the defaults"
              + " of receive (default: paper; receiver with --plan).")
  private @Nullable String tuning;

  @Option(
      names = "--llr-scale",
      paramLabel = "auto|X",
      description = "Factor that the decoder applies to the true LLRs (default: from --tuning).")
  private @Nullable String llrScale;

  @Option(
      names = "--guard",
      paramLabel = "on|off",
      description = "Refuse CRC passes that noise explains (default: from --tuning).")
  private @Nullable String guard;

  @Option(
      names = "--engine",
      paramLabel = "vector|reference",
      description = "The fast engine, or the paper's algorithm to the letter (default: vector).")
  private @Nullable String engine;

  @Option(
      names = "--check-node",
      paramLabel = "min-sum|exact",
      description = "Check-node rule; exact needs --engine reference (default: min-sum).")
  private @Nullable String checkNode;

  /** Whether any flag chooses a decoder, and not only how decoders are tuned. */
  boolean chosen() {
    return !names.isEmpty() || listed().values().stream().anyMatch(list -> !list.isEmpty());
  }

  Tuning tuning(String usual) {
    boolean paper =
        FlagValues.oneOf("--tuning", requireNonNullElse(tuning, usual), "paper", "receiver")
            .equals("paper");
    DecoderOptions options = new DecoderOptions();
    options.llrScale = requireNonNullElse(llrScale, paper ? "1" : "auto");
    options.guard = requireNonNullElse(guard, paper ? "off" : "on");
    options.engine = engine;
    options.checkNode = checkNode;
    options.engine();
    Tuning.Arithmetic arithmetic = Tuning.Arithmetic.VECTOR;
    if (FlagValues.oneOf("--engine", engine, "vector", "reference").equals("reference")) {
      arithmetic =
          FlagValues.oneOf("--check-node", checkNode, "min-sum", "exact").equals("exact")
              ? Tuning.Arithmetic.EXACT
              : Tuning.Arithmetic.REFERENCE;
    }
    return new Tuning(arithmetic, options.settings(), paper);
  }

  /** The decoders to compare; the default T is the receiver's for so many bits of CRC. */
  List<DecoderSpec> compared(double checkBits, Consumer<String> warnings) {
    List<DecoderSpec> specs = expand(new DecoderOptions().attemptCap(checkBits));
    listed()
        .forEach(
            (parameter, values) -> {
              if (!values.isEmpty() && specs.stream().noneMatch(s -> s.kind().takes(parameter))) {
                warnings.accept(
                    "no chosen decoder takes %s = %s; see --decoder"
                        .formatted(parameter, String.join(",", values)));
              }
            });
    if (specs.stream().anyMatch(spec -> spec.kind() == DecoderSpec.Kind.RANK)) {
      throw new BadInputException("rank is no decoder; use --alpha-study");
    }
    return specs;
  }

  /** The one decoder whose T is to be planned. */
  List<DecoderSpec> planned() {
    List<DecoderSpec> specs = expand(Planner.DEFAULT_MAX_ATTEMPTS);
    if (specs.size() != 1 || !specs.get(0).kind().takes("T")) {
      throw new BadInputException(
          "--plan takes one decoder with a T, not %s; use dscflip or scflip, with single values"
              .formatted(specs));
    }
    return specs;
  }

  List<DecoderSpec> ranked(Point point) {
    boolean usual = alphas.isEmpty() || alphas.equals(List.of("auto"));
    return usual
        ? AlphaStudy.usualAlphas(point)
        : DecoderSpec.expand("rank", Map.of("alpha", alphas));
  }

  private List<DecoderSpec> expand(int usualAttempts) {
    Map<String, List<String>> listed = listed();
    if (attempts.isEmpty()) {
      listed.put("T", List.of(Integer.toString(usualAttempts)));
    }
    return (names.isEmpty() ? List.of("dscflip") : names)
        .stream().flatMap(name -> DecoderSpec.expand(name, listed).stream()).toList();
  }

  private Map<String, List<String>> listed() {
    return new HashMap<>(Map.of("T", attempts, "order", orders, "alpha", alphas, "L", listSizes));
  }
}
