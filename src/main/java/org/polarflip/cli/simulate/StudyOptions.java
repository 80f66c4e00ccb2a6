package org.polarflip.cli.simulate;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.cli.config.Choices;
import org.polarflip.cli.config.Heading;
import org.polarflip.cli.config.LinkFlags;
import org.polarflip.decode.Scheme;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.NrSettings;
import org.polarflip.link.Setting;
import org.polarflip.link.SymbolSettings;
import org.polarflip.link.Topic;
import org.polarflip.nr.Beam;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.SnrRange;
import org.polarflip.tool.simulate.StopRule;
import org.polarflip.tool.simulate.SymbolChannel;
import org.polarflip.tool.simulate.study.AlphaStudy;
import org.polarflip.tool.simulate.study.Comparison;
import org.polarflip.tool.simulate.study.Figure;
import org.polarflip.tool.simulate.study.Figures;
import org.polarflip.tool.simulate.study.Planner;
import org.polarflip.tool.simulate.study.Study;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code simulate} that say what to find out. */
@Heading("What to measure")
final class StudyOptions {
  private static final StopRule USUAL = new StopRule(100, 1_000_000);
  private static final StopRule FOR_RANKS = new StopRule(2000, 2_000_000);
  private static final long FRAMES_FOR_ERRORS = 100_000_000;
  private static final double MAX_DESIGN_SNR_DB = 40;

  @Option(
      names = "--snr",
      paramLabel = "DB|FROM:TO:STEP",
      description = "SNR in dB: values or ranges, joined by commas (default: 1.5:3:0.25).")
  private @Nullable String snr;

  @Option(
      names = "--snr-type",
      paramLabel = "ebn0|esn0",
      description = "Energy of a payload bit, or of a modulated symbol, over N0 (default: ebn0).")
  private @Nullable String snrType;

  @Option(
      names = "--channel",
      paramLabel = "NAME",
      description =
          "awgn; rayleigh, where each symbol fades by a known gain; or, unknown to the receiver, pulse, impulses, offset, slip, level, block-fading or phase-noise. A name may carry sizes, as in pulse:variance=8:share=0.1 (default: awgn).")
  private @Nullable String channel;

  @Option(
      names = "--errors",
      paramLabel = "COUNT",
      description =
          "A decoder leaves a point at this many frame errors (default: 100; no limit if only"
              + " --frames is given).")
  private @Nullable String errors;

  @Option(
      names = "--frames",
      paramLabel = "COUNT",
      description = "Most frames at a point (default: 1e6; 1e8 if only --errors is given).")
  private @Nullable String frames;

  @Option(
      names = "--seed",
      paramLabel = "NUMBER",
      description = "Seed of payloads and noise (default: 1).")
  private long seed = 1;

  @Option(
      names = "--target",
      paramLabel = "RATE",
      description = "Frame error rate to plan for, or to compare decoders at (default: 1e-4).")
  private double target = 1e-4;

  @Option(names = "--plan", description = "Find the smallest T that reaches --target at --snr.")
  private boolean plan;

  @Option(names = "--alpha-study", description = "Find the alpha that ranks the right flip best.")
  private boolean alphaStudy;

  @Option(
      names = "--figure",
      split = ",",
      paramLabel = "NAME",
      description =
          "Redraw the paper's figures: all, ideal, ideal-rates, ideal-lengths, best-alpha,"
              + " mean-rank, alpha-effect, budgets, comparison, mean-attempts.")
  private List<String> figures = List.of();

  @Option(
      names = "--quick",
      description = "Stop at 50 errors or 1e5 frames (default for --figure: 300 or 4e6).")
  private boolean quick;

  @Mixin
  private final LinkFlags linkFlags =
      LinkFlags.schemeAnd(
          Stream.of(
                  SimulatedDecoders.SHARED,
                  Topic.SYMBOLS.settings(),
                  List.of(FramingSettings.SYNC_WORD))
              .<Setting<?>>flatMap(List::stream)
              .toList());

  @Mixin private final SimulatedDecoders decoders = new SimulatedDecoders();

  boolean drawsFigures() {
    return !figures.isEmpty();
  }

  /** Whether the flags choose the points. Otherwise a merge reports all points of its files. */
  boolean namesPoints() {
    return snr != null || drawsFigures();
  }

  boolean byEsN0() {
    return Choices.oneOf("--snr-type", snrType, "ebn0", "esn0").equals("esn0");
  }

  /** Checks every flag, and builds every code. */
  Study study(Consumer<String> warnings) {
    if (Stream.of(plan, alphaStudy, drawsFigures()).filter(chosen -> chosen).count() > 1) {
      throw new BadInputException(
          "--plan, --alpha-study and --figure exclude each other; pick one");
    }
    if (!(target >= 1e-9 && target < 1)) {
      throw new BadInputException(
          "--target " + target + " is out of range; use a frame error rate from 1e-9 to below 1");
    }
    if (drawsFigures()) {
      return figures();
    }
    if (plan && snr == null) {
      throw new BadInputException("--plan needs the link's SNR; add, for example, --snr 2.5");
    }
    SymbolChannel symbols = symbolChannel(linkFlags.spec());
    // The paper's decoder has no rescue, and so would try no second carrier.
    boolean searches = symbols != null && symbols.modulation().searchesCarrier();
    List<Point> points =
        points(
            symbols,
            decoders.assumptions(linkFlags.spec(), plan || searches ? "receiver" : "paper"));
    if (plan || alphaStudy) {
      refuseSearch(plan ? "--plan" : "--alpha-study");
    }
    if (plan) {
      return new Planner(
          runs(points, decoders.planned(points.get(0)), Planner.limits(target)), target);
    }
    if (alphaStudy) {
      return new AlphaStudy(
          points.stream()
              .map(point -> new Run(point, decoders.ranked(point), limits(FOR_RANKS)))
              .toList());
    }
    List<DecoderSpec> compared = decoders.compared(points.get(0), warnings);
    if (compared.stream().anyMatch(spec -> spec.kind() == DecoderSpec.Kind.IDEAL)) {
      refuseSearch("--decoder ideal");
    }
    return new Comparison(runs(points, compared, USUAL), byEsN0(), target);
  }

  /**
   * Refuses {@code --ssb-index search}, whose order of attempts depends on the noise and on T.
   * Plans, ranks and ideal decoders assume a fixed order.
   */
  private void refuseSearch(String what) {
    if (Objects.equals(linkFlags.spec().find(NrSettings.SSB_INDEX), Beam.SEARCH)) {
      throw new BadInputException(
          what + " cannot follow --ssb-index search; give an index, such as --ssb-index 0");
    }
  }

  private Study figures() {
    List<Figure> chosen = figures.stream().flatMap(name -> Figure.named(name).stream()).toList();
    if (linkFlags.spec().givenSettings().stream()
            .anyMatch(s -> s.topic().describesScheme() || s.topic() == Topic.SYMBOLS)
        || decoders.chosen()
        || Stream.of(snr, snrType, channel).anyMatch(flag -> flag != null)) {
      throw new BadInputException(
          "--figure takes its codes, decoders, channel and SNRs from the paper; leave those flags out, or use --plot for curves of your own");
    }
    return new Figures(
        chosen,
        decoders.assumptions(linkFlags.spec(), "paper"),
        seed,
        limits(Figures.FULL),
        target);
  }

  /** Null for BPSK and QPSK on a locked carrier, whose LLRs the channel gives itself. */
  private static @Nullable SymbolChannel symbolChannel(LinkSpec spec) {
    return SymbolSettings.statesComplex(spec.check()) && SymbolSettings.keepsSymbols(spec)
        ? new SymbolChannel(SymbolSettings.name(spec), SymbolSettings.modulation(spec))
        : null;
  }

  private List<Point> points(@Nullable SymbolChannel symbols, Assumptions assumptions) {
    List<Double> values = SnrRange.parse(requireNonNullElse(snr, "1.5:3:0.25"));
    Channel link =
        Channel.parse(
            requireNonNullElse(channel, "awgn"),
            symbols != null
                ? symbols.modulation().constellation().bitsPerSymbol() == 2
                : linkFlags.spec().find(SymbolSettings.MODULATION) == SymbolSettings.Named.QPSK,
            symbols);
    LinkSpec spec =
        linkFlags.spec().without(setting -> !setting.topic().describesScheme()).unpadded();
    Scheme given = spec.scheme();
    double valueGainDb = Channel.BPSK_AWGN.symbolGainDb(given.payloadBits(), given.frameLength());
    double shiftDb = byEsN0() ? link.symbolGainDb(given.payloadBits(), given.frameLength()) : 0;
    List<Point> points = new ArrayList<>();
    for (double value : values) {
      double ebN0Db = value - shiftDb;
      // The constructions assume BPSK on AWGN, so fading and QAM get the code for an equivalent
      // SNR.
      double designDb =
          link.fading() || symbols != null
              ? link.awgnEquivalentDb(ebN0Db + valueGainDb) - valueGainDb
              : ebN0Db;
      // A plan uses the code that receive builds from the same flags. So does a disturbed channel,
      // whose SNR says little about which code suits it.
      Scheme scheme =
          plan || link.disturbed() || !CodeSettings.leavesDesignOpen(spec)
              ? given
              : spec.set(
                      CodeSettings.DESIGN_SNR,
                      Math.max(-MAX_DESIGN_SNR_DB, Math.min(MAX_DESIGN_SNR_DB, designDb)))
                  .scheme();
      points.add(new Point(scheme, link, ebN0Db, assumptions, seed));
    }
    return points;
  }

  private List<Run> runs(List<Point> points, List<DecoderSpec> specs, StopRule usual) {
    return points.stream().map(point -> new Run(point, specs, limits(usual))).toList();
  }

  private StopRule limits(StopRule usual) {
    StopRule base = quick ? Figures.QUICK : usual;
    if (errors == null && frames == null) {
      return base;
    }
    // A user who gives one limit expects to reach it; the figures' curves need both.
    StopRule others =
        drawsFigures() || quick ? base : new StopRule(StopRule.MAX, FRAMES_FOR_ERRORS);
    return new StopRule(
        errors == null ? others.errors() : count("--errors", errors),
        frames == null ? others.frames() : count("--frames", frames));
  }

  private static long count(String flag, String text) {
    try {
      return new BigDecimal(text.strip().replace("_", "")).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new BadInputException(
          "%s '%s' is not a count; use a whole number, such as 20000 or 1e6".formatted(flag, text),
          e);
    }
  }
}
