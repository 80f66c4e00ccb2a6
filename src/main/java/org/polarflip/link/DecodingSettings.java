package org.polarflip.link;

import static org.polarflip.link.DecoderKind.SC;
import static org.polarflip.link.DecoderKind.SCFLIP;
import static org.polarflip.link.DecoderKind.SCL;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.polarflip.Internal;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Engine;
import org.polarflip.decode.ListEngine;
import org.polarflip.decode.ReferenceEngine;
import org.polarflip.decode.Rescue;

/** The settings that say how frames are decoded. They are the receiver's own. */
@Internal
public final class DecodingSettings {
  private static final DecoderSettings DEFAULTS = DecoderSettings.defaults();
  private static final DecoderSettings WITHOUT_RESCUE = DEFAULTS.withRescue(Rescue.OFF);

  /** The carrier search multiplies the default T: for its hypotheses, and for lists on several. */
  public static final int SEARCH_FACTOR = 3;

  private static final String CONTRADICTS =
      "{own} contradicts --decoder {other}; leave it out, or use --decoder dscflip";

  public static final Setting<DecoderKind> DECODER =
      declare(
              "--decoder",
              ValueForm.oneOf(List.of(DecoderKind.values()), DecoderKind::toString)
                  .labelled("NAME"),
              "dscflip is flips and rescue. The others are sc for SC alone, scflip for single flips, and scl for a list decoder")
          .byDefault(null, "dscflip; scl with --crc none")
          .inEffect(DecodingSettings::decoder);

  /**
   * T. The default here is the largest that a link gets: it is lower with a short CRC, and without
   * rescue.
   */
  public static final Setting<Integer> ATTEMPTS =
      declare(
              "-T",
              new ValueForm<>("ATTEMPTS", DecodingSettings::readAttempts, t -> t, List.of(0, 400)),
              "Extra attempts after the first")
          .byDefault(
              DEFAULTS.attempts(),
              DEFAULTS.attempts()
                  + "; "
                  + WITHOUT_RESCUE.attempts()
                  + " without rescue; "
                  + SEARCH_FACTOR * DEFAULTS.attempts()
                  + " with the carrier search; fewer with a short CRC")
          .inEffect(spec -> ownSettings(spec).attempts())
          .refusedWith(DECODER, (attempts, kind) -> kind == SC && attempts != 0, CONTRADICTS);

  public static final Setting<Integer> LIST_SIZE =
      declare(
              "-L --list-size",
              ValueForm.whole("PATHS", 1, 4)
                  .checkedBy(size -> ListEngine.of(size, ReferenceEngine.minSum())),
              "List size of --decoder scl, 1 to " + ListEngine.MAX_PATHS)
          .byDefault(8)
          .refusedWith(
              DECODER,
              (size, kind) -> kind != SCL,
              "{own} is for list decoding; add --decoder scl");

  public static final Setting<Boolean> EXACT_LIST =
      declare(
              "--list-engine",
              ValueForm.either("vector", "reference"),
              "Whether the list of --decoder scl is the fast one in fixed point, or the slow exact one")
          .byDefault(false);

  public static final Setting<Integer> MAX_ORDER =
      declare(
              "--max-order",
              ValueForm.whole("FLIPS", 1, 3).checkedBy(DEFAULTS::withMaxOrder),
              "Most flips in one attempt")
          .byDefault(DecoderSettings.ANY_ORDER, "no limit")
          .inEffect(spec -> ownSettings(spec).maxOrder())
          .refusedWith(
              DECODER, (order, kind) -> kind == SCL || (kind == SCFLIP && order != 1), CONTRADICTS);

  public static final Setting<OptionalDouble> ALPHA =
      declare(
              "--alpha",
              ValueForm.numberOrAuto("auto|X|inf", "auto", 0.3, "inf")
                  .checkedBy(alpha -> DEFAULTS.withAlpha(alpha.orElse(1))),
              "Tunes the order in which flips are tried. A smaller alpha prefers early decisions")
          .byDefault(OptionalDouble.empty())
          .inEffect(spec -> ownSettings(spec).alpha())
          .refusedWith(
              DECODER,
              (alpha, kind) ->
                  alpha.isPresent()
                      && (kind == SCL || (kind == SCFLIP && Double.isFinite(alpha.getAsDouble()))),
              CONTRADICTS);

  public static final Setting<OptionalDouble> LLR_SCALE =
      declare(
              "--llr-scale",
              ValueForm.numberOrAuto("auto|X", "auto", 1e-3)
                  .checkedBy(scale -> DEFAULTS.withLlrScale(scale.orElse(1))),
              "The factor that turns the input into true LLRs")
          .byDefault(OptionalDouble.empty(), "auto, found for each frame");

  public static final Setting<Boolean> REFERENCE_ENGINE =
      declare(
              "--engine",
              ValueForm.either("vector", "reference"),
              "The fast decoder in fixed point, or the paper's algorithm in floating point")
          .byDefault(false);

  public static final Setting<Boolean> EXACT_CHECK_NODE =
      declare(
              "--check-node",
              ValueForm.either("min-sum", "exact"),
              "How SC combines two LLRs. The exact rule needs --engine reference")
          .byDefault(false)
          .refusedWith(
              REFERENCE_ENGINE,
              (exact, reference) -> exact && !Boolean.TRUE.equals(reference),
              "exact is not in the vector engine; add --engine reference");

  public static final Setting<Rescue> RESCUE =
      declare(
              "--rescue",
              ValueForm.parsed("auto|off|STAGES", Rescue::parse, "auto", "off", "level,list"),
              "The stages that may follow the flips: any of level,slip,list. With off there are only flips, as in the paper")
          .byDefault(
              Rescue.AUTO,
              "auto: all three, but off with --engine reference, --max-order or another --decoder")
          .refusedWith(
              DECODER,
              (rescue, kind) -> namesStages(rescue) && kind != null && kind != DecoderKind.DSCFLIP,
              CONTRADICTS)
          .refusedWith(
              REFERENCE_ENGINE,
              (rescue, reference) -> namesStages(rescue) && Boolean.TRUE.equals(reference),
              "{own} is not in the reference engine; leave one of them out")
          .refusedWith(
              MAX_ORDER,
              (rescue, order) ->
                  namesStages(rescue) && !Objects.equals(order, DecoderSettings.ANY_ORDER),
              "{own} contradicts --max-order {other}, which asks for flips alone; leave one of them out");

  public static final Setting<Boolean> GUARD =
      declare(
              "--guard",
              ValueForm.onOrOff(),
              "Refuse frames that have probably passed their CRC by chance")
          .byDefault(true);

  public static final Setting<Boolean> EITHER_POLARITY =
      declare(
              "--polarity",
              ValueForm.either("fixed", "either"),
              "With either, frames that arrive upside down decode too")
          .byDefault(false);

  /** The settings that a named link does not inherit if it chooses its own decoder. */
  static final List<Setting<?>> OF_ONE_DECODER = List.of(ATTEMPTS, LIST_SIZE, MAX_ORDER, ALPHA);

  private DecodingSettings() {}

  private static <T> Setting<T> declare(String flags, ValueForm<T> form, String help) {
    return new Setting<>(Topic.DECODER, flags, form, help);
  }

  /** A number too large for an int is out of range in the same words as any other. */
  private static int readAttempts(RawValue given) {
    if (given.word().matches("-?\\d{10,30}")) {
      throw DecoderSettings.attemptsOutOfRange(given.word());
    }
    return DEFAULTS.withAttempts(ValueForm.whole(given)).attempts();
  }

  private static boolean namesStages(Rescue rescue) {
    return rescue.isOn() && !rescue.equals(Rescue.AUTO);
  }

  /**
   * The decoder in effect. Without a CRC no flip can be checked, but a list's likeliest path is
   * still better than SC's.
   */
  private static DecoderKind decoder(LinkSpec spec) {
    DecoderKind chosen = spec.find(DECODER);
    if (chosen != null) {
      return chosen;
    }
    boolean mayList = !asksForFlipsAlone(spec) && spec.get(RESCUE).list() && !spec.has(ALPHA);
    return mayList && spec.scheme().code().crc().width() == 0 ? SCL : DecoderKind.DSCFLIP;
  }

  private static boolean asksForFlipsAlone(LinkSpec spec) {
    return spec.get(REFERENCE_ENGINE) || spec.get(MAX_ORDER) != DecoderSettings.ANY_ORDER;
  }

  private static Rescue rescue(LinkSpec spec) {
    boolean off = asksForFlipsAlone(spec) || decoder(spec) != DecoderKind.DSCFLIP;
    Rescue rescue = off ? Rescue.OFF : spec.get(RESCUE);
    // A slip hypothesis swaps and inverts soft values, which undoes a slip only on BPSK and QPSK.
    return SymbolSettings.hasOwnPoints(spec) && !SymbolSettings.isLinear(spec)
        ? rescue.withoutSlip()
        : rescue;
  }

  /** The user's T, or else the default where so many bits check a frame. */
  static int attempts(LinkSpec spec, Engine engine, double checkBits) {
    int attempts = spec.get(ATTEMPTS);
    if (spec.has(ATTEMPTS)) {
      return attempts;
    }
    int withRescue = attempts * (spec.get(SymbolSettings.SEARCHES_CARRIER) ? SEARCH_FACTOR : 1);
    int byDefault =
        rescue(spec).isOn() ? withRescue : Math.min(attempts, WITHOUT_RESCUE.attempts());
    return Math.min(byDefault, engine.safeAttempts(checkBits));
  }

  private static DecoderSettings ownSettings(LinkSpec spec) {
    return settings(spec, spec.scheme().checkBits(Map.of()));
  }

  /** The settings of a decoder whose frames are checked by so many bits. */
  public static DecoderSettings settings(LinkSpec spec, double checkBits) {
    DecoderSettings settings =
        DEFAULTS
            .withAttempts(attempts(spec, engine(spec), checkBits))
            .withMaxOrder(spec.get(MAX_ORDER))
            .withRescue(rescue(spec))
            .withQpsk(SymbolSettings.bitsPerSymbol(spec) == 2)
            .withGuard(spec.get(GUARD))
            .withEitherPolarity(spec.get(EITHER_POLARITY));
    if (spec.get(LLR_SCALE).isPresent()) {
      settings = settings.withLlrScale(spec.get(LLR_SCALE).getAsDouble());
    }
    if (spec.get(ALPHA).isPresent()) {
      settings = settings.withAlpha(spec.get(ALPHA).getAsDouble());
    }
    return decoder(spec).applyTo(settings);
  }

  public static Engine engine(LinkSpec spec) {
    Engine flips =
        !spec.get(REFERENCE_ENGINE)
            ? spec.vectorEngine()
            : spec.get(EXACT_CHECK_NODE) ? ReferenceEngine.exact() : ReferenceEngine.minSum();
    if (decoder(spec) != SCL) {
      return flips;
    }
    int paths = spec.get(LIST_SIZE);
    return spec.get(EXACT_LIST) ? ListEngine.exact(paths, flips) : ListEngine.of(paths, flips);
  }
}
