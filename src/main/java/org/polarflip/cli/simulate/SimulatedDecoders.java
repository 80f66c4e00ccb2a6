package org.polarflip.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Choices;
import org.polarflip.cli.config.GeneratedFlags;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Rescue;
import org.polarflip.decode.vector.QuickStartEngine;
import org.polarflip.link.DecodingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Setting;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.study.AlphaStudy;
import org.polarflip.tool.simulate.study.Planner;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The decoder flags of {@code simulate}, most of which take lists. */
@Heading("The decoder")
public final class SimulatedDecoders implements GeneratedFlags {
  /**
   * The settings that hold for all decoders of a comparison; {@code --tuning} sets the defaults.
   */
  static final List<Setting<?>> SHARED =
      List.of(
          DecodingSettings.LLR_SCALE,
          DecodingSettings.GUARD,
          DecodingSettings.REFERENCE_ENGINE,
          DecodingSettings.EXACT_CHECK_NODE);

  @Option(
      names = "--decoder",
      split = ",",
      paramLabel = "NAME",
      description =
          "Decoders to compare on the same noise: sc, scflip, dscflip, ideal, scl, ldpc. A name may"
              + " carry its own values, as in dscflip:T=10:order=1:alpha=0.3 or scl:L=16 (default:"
              + " dscflip).")
  private List<String> names = List.of();

  private final Map<String, OptionSpec> lists = new LinkedHashMap<>();

  @Option(
      names = "--tuning",
      paramLabel = "paper|receiver",
      description =
          "paper: the decoder has true LLRs, knows the SNR and has no guard and no rescue. receiver: the defaults"
              + " of receive. It sets the defaults of --llr-scale, --guard and --rescue (default: paper; receiver with --plan or the carrier search).")
  private @Nullable String assumptions;

  private final QuickStartEngine engine = new QuickStartEngine();

  /** The settings that a comparison may vary get flags that take lists. */
  @Override
  public void addFlagsTo(CommandSpec command) {
    list("T", DecodingSettings.ATTEMPTS, "; with --plan the largest to consider, 1000");
    list("order", DecodingSettings.MAX_ORDER, "; 1,2,3 for ideal");
    list("alpha", DecodingSettings.ALPHA, "; eight values around it with --alpha-study");
    list("L", DecodingSettings.LIST_SIZE, "");
    lists.put(
        "rescue",
        LinkFlags.flagOf(DecodingSettings.RESCUE)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .description(
                "What dscflip may try besides flips: some of level,slip,list. Give off,auto or repeat the flag to compare (default: as --tuning says).")
            .build());
    lists.values().forEach(command::addOption);
  }

  private void list(String parameter, Setting<?> setting, String otherDefaults) {
    String help =
        "%s (default: %s%s).".formatted(setting.help(), setting.defaultInWords(), otherDefaults);
    lists.put(
        parameter,
        LinkFlags.flagOf(setting)
            .type(List.class)
            .auxiliaryTypes(String.class)
            .splitRegex(",")
            .description(help)
            .build());
  }

  /** Whether any flag chooses a decoder, and not only how decoders are tuned. */
  boolean chosen() {
    return !names.isEmpty() || listed().values().stream().anyMatch(list -> !list.isEmpty());
  }

  Assumptions assumptions(LinkSpec given, String usual) {
    boolean paper =
        Choices.oneOf("--tuning", requireNonNullElse(assumptions, usual), "paper", "receiver")
            .equals("paper");
    return Assumptions.of(given.withVectorEngine(engine), paper);
  }

  /** The decoders to compare; the default T is the receiver's for the point's CRC. */
  List<DecoderSpec> compared(Point point, Consumer<String> warnings) {
    List<DecoderSpec> specs = expand(listed(), point);
    listed()
        .forEach(
            (parameter, values) -> {
              if (!values.isEmpty() && specs.stream().noneMatch(s -> s.kind().takes(parameter))) {
                warnings.accept(
                    "no chosen decoder takes %s = %s; see --decoder"
                        .formatted(parameter, String.join(",", values)));
              }
            });
    for (DecoderSpec spec : specs) {
      if (spec.kind() == DecoderSpec.Kind.IDEAL || spec.kind() == DecoderSpec.Kind.LDPC) {
        refuseSymbols("--decoder " + spec.kind(), point);
      }
    }
    if (specs.stream().anyMatch(spec -> spec.kind() == DecoderSpec.Kind.RANK)) {
      throw new BadInputException("rank is no decoder; use --alpha-study");
    }
    return specs;
  }

  /** The one decoder whose T is to be planned, at each T that needs a count of its own. */
  List<DecoderSpec> planned(Point point) {
    Map<String, List<String>> listed = listed();
    if (listed.getOrDefault("T", List.of()).isEmpty()) {
      listed.put("T", List.of(Integer.toString(Planner.DEFAULT_MAX_ATTEMPTS)));
    }
    List<DecoderSpec> specs = expand(listed, point);
    if (specs.size() != 1 || !specs.get(0).kind().takes("T")) {
      throw new BadInputException(
          "--plan takes one decoder with a T, not %s; use dscflip or scflip, with single values"
              .formatted(specs));
    }
    return Planner.candidates(specs.get(0));
  }

  private static void refuseSymbols(String what, Point point) {
    if (point.channel().symbols() != null) {
      throw new BadInputException(
          what + " needs true LLRs; use --modulation bpsk or qpsk, with --carrier locked");
    }
  }

  List<DecoderSpec> ranked(Point point) {
    refuseSymbols("--alpha-study", point);
    List<String> alphas = listed().getOrDefault("alpha", List.of());
    boolean usual = alphas.isEmpty() || alphas.equals(List.of("auto"));
    return usual
        ? AlphaStudy.usualAlphas(point)
        : DecoderSpec.expand("rank", Map.of("alpha", alphas));
  }

  private List<DecoderSpec> expand(Map<String, List<String>> listed, Point point) {
    listed.put("rescue", rescues(listed.getOrDefault("rescue", List.of()), point));
    int largestDefault = DecoderSettings.safeAttempts(point.checkBits());
    return (names.isEmpty() ? List.of("dscflip") : names)
        .stream()
            .flatMap(
                name ->
                    DecoderSpec.expand(name, listed, largestDefault, point.searchesCarrier())
                        .stream())
            .toList();
  }

  /**
   * Reads {@code --rescue}. A comma joins the stages of one decoder, except in "off,auto", which is
   * two decoders.
   */
  private static List<String> rescues(List<String> given, Point point) {
    if (given.isEmpty()) {
      return List.of(point.settings().rescue().toString());
    }
    boolean reference = point.assumptions().arithmetic() != Assumptions.Arithmetic.VECTOR;
    return given.stream()
        .flatMap(
            text ->
                text.matches("(off|auto)(,(off|auto))+")
                    ? Stream.of(text.split(",", -1))
                    : Stream.of(text))
        .map(text -> reference && Rescue.parse(text).equals(Rescue.AUTO) ? "off" : text)
        .toList();
  }

  private Map<String, List<String>> listed() {
    Map<String, List<String>> values = new HashMap<>();
    lists.forEach((name, flag) -> values.put(name, requireNonNullElse(flag.getValue(), List.of())));
    return values;
  }
}
