package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.PRESET;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.SampleType;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.NrSettings;
import org.polarflip.link.NumberList;
import org.polarflip.link.Preset;
import org.polarflip.link.SequenceChoice;
import org.polarflip.link.Setting;
import org.polarflip.link.SymbolSettings;
import org.polarflip.link.Topic;
import org.polarflip.receiver.stats.Diagnosis;

/**
 * One run of {@code probe}: it captures the input, searches, verifies what it finds with a real
 * receiver, and explains the result to the user.
 */
public final class Probe {
  /** A guess with the robust preset is given up if none of so many frames decodes. */
  private static final int ROBUST_FRAMES = 32;

  private final ProbeInput input;
  private final LinkSpec given;
  private final @Nullable Path profile;
  private final Consumer<String> log;
  private final SearchLog searchLog = new SearchLog();

  /** The first settings that decoded in the search but not in a receiver. */
  private @Nullable LinkSpec failedVerification;

  /**
   * Prepares a run.
   *
   * @param given the user's settings
   * @param profile the file that some of them came from, if any
   */
  public Probe(ProbeInput input, LinkSpec given, @Nullable Path profile, Consumer<String> log) {
    this.input = input;
    this.given = given;
    this.profile = profile;
    this.log = log;
  }

  /** The flags that decode the input, as one line for a shell; if none, the log says why. */
  public Optional<String> run() throws IOException {
    return find().map(this::line);
  }

  /** The same as settings. */
  public Optional<LinkSpec> find() throws IOException {
    SearchPlan plan = new SearchPlan(given, searchLog);
    SampleFormats formats = input.collect(given, plan, log);
    SearchStrategy strategy = strategy(formats);
    log.accept("searching, which can take some minutes");
    boolean complex = input.isComplex() || SymbolSettings.statesComplex(given);
    // Such flags rule out that the values are soft bits as they stand.
    boolean onlySymbols = complex && SymbolSettings.keepsSymbols(given);
    Optional<SymbolSearch> stated =
        complex ? SymbolSearch.of(formats, given, true) : Optional.empty();
    boolean softBitsLast = isRobust(given) || stated.filter(SymbolSearch::isAboveQpsk).isPresent();
    Optional<Verification> quick =
        onlySymbols || softBitsLast ? Optional.empty() : findQuickly(strategy, plan, formats);
    Optional<SymbolSearch> symbols =
        complex || quick.filter(Verification::decodesNearlyAll).isPresent()
            ? stated
            : SymbolSearch.of(formats, given, false);
    symbols.flatMap(SymbolSearch::description).ifPresent(log);
    Optional<Verification> found =
        symbols
            .flatMap(search -> findInSymbols(search, plan, formats, quick.isEmpty()))
            .filter(one -> quick.isEmpty() || one.beats(quick.get()));
    if (found.isEmpty() && !onlySymbols) {
      found =
          findInSoftBits(
              strategy, plan, formats, softBitsLast ? findQuickly(strategy, plan, formats) : quick);
    }
    // Flips and a frame's metadata may decode what plain SC does not.
    Optional<Verification> asGiven =
        found.isPresent() ? Optional.empty() : decode(given, Long.MAX_VALUE);
    found = found.or(() -> asGiven.filter(Verification::certain)).or(strategy::verifyUncertainHit);
    // The diagnosis comes from reading the input as floats, so it holds only if it is floats.
    boolean readable = formats.likely().get(0).type() == SampleType.F32;
    // Nor does it hold for symbols that the flags do not demodulate.
    boolean undemodulated = symbols.filter(SymbolSearch::needsDemodulation).isPresent();
    found.ifPresentOrElse(
        this::explain, () -> explainFailure(asGiven.filter(unused -> readable && !undemodulated)));
    if (found.isEmpty() && undemodulated) {
      log.accept("if the sender has other points, or gives them other bits, give --constellation");
    }
    return found.map(Verification::flags);
  }

  private SearchStrategy strategy(SampleFormats formats) {
    return new SearchStrategy(formats, given, given.vectorEngine(), searchLog, this::verify);
  }

  private static Optional<Verification> findQuickly(
      SearchStrategy strategy, SearchPlan plan, SampleFormats formats) {
    return strategy
        .findQuickly(plan.withGivenCodeFlags(formats))
        .or(() -> strategy.findQuickly(plan.withoutGivenCodeFlags(formats)));
  }

  /** Goes on from the quick search, with the values as they stand. */
  private Optional<Verification> findInSoftBits(
      SearchStrategy strategy,
      SearchPlan plan,
      SampleFormats formats,
      Optional<Verification> quick) {
    // The broadcast channel's code at another E decodes a few frames as nr-pbch too.
    return quick
        .filter(one -> !one.flags().get(PRESET).isNr() || 2 * one.ok() > one.frames())
        .or(() -> strategy.findQuickly(plan.withGuessedFrameLength(formats)))
        .or(() -> quick)
        .or(strategy::findThoroughly);
  }

  /**
   * Tries the robust preset, and searches the soft values under each modulation that fits.
   *
   * @param thorough whether nothing has decoded so far
   */
  private Optional<Verification> findInSymbols(
      SymbolSearch symbols, SearchPlan plan, SampleFormats formats, boolean thorough) {
    Optional<Verification> found = Optional.empty();
    if (thorough && (!given.has(PRESET) || isRobust(given))) {
      found = findRobust(symbols.asRobust(given).toList(), plan);
    }
    List<SearchStrategy> strategies = new ArrayList<>();
    for (var each = symbols.demodulated().iterator(); found.isEmpty() && each.hasNext(); ) {
      SampleFormats demodulated = formats.with(each.next());
      SearchStrategy strategy = strategy(demodulated);
      strategies.add(strategy);
      found = findQuickly(strategy, plan, demodulated);
    }
    return found.isEmpty() && thorough && !strategies.isEmpty()
        ? strategies.get(0).findThoroughly()
        : found;
  }

  /** The preset leaves so little open that a receiver itself can try it all. */
  private Optional<Verification> findRobust(List<LinkSpec> links, SearchPlan plan) {
    for (LinkSpec link : links) {
      for (LinkSpec sized : plan.atEachLength(link).toList()) {
        Optional<Verification> tried = decode(sized, ROBUST_FRAMES);
        searchLog.note(
            "--preset robust",
            SymbolSettings.statesComplex(link) ? SymbolSettings.name(link) : "soft bits");
        if (tried.filter(one -> one.certain() || 2 * one.ok() > one.frames()).isPresent()) {
          return tried;
        }
        if (tried.filter(one -> one.frames() == 0).isPresent()) {
          break; // The sync word is not there.
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isRobust(LinkSpec link) {
    return link.get(PRESET).name().equals("robust");
  }

  /**
   * The first of a hit's proposals under which a receiver decodes at least half as many frames as
   * the search did.
   */
  private Optional<Verification> verify(SearchHit hit) {
    List<LinkSpec> proposals = hit.proposals(given, input.isComplex());
    for (LinkSpec proposal : proposals) {
      Optional<Verification> verification =
          decode(proposal, Long.MAX_VALUE)
              .filter(one -> 2 * one.ok() >= hit.match().decodedFrames());
      if (verification.isPresent()) {
        return verification.map(one -> one.withCertainty(hit.match().certain()));
      }
    }
    failedVerification = failedVerification == null ? proposals.get(0) : failedVerification;
    return Optional.empty();
  }

  /**
   * Runs a receiver as {@code replay} would. Flags override a recording's own settings, so a
   * default that the recording has changed must be spelt out as a flag too.
   */
  private Optional<Verification> decode(LinkSpec wanted, long patience) {
    LinkSpec beneath = input.recorded();
    if (profile != null && wanted.givenSettings().stream().anyMatch(s -> isInline(wanted, s))) {
      beneath = beneath.overriddenBy(LinkSpec.ofProfile(profile));
    }
    LinkSpec flags = wanted;
    for (Setting<?> setting : Topic.allSettings()) {
      LinkSpec merged = beneath.overriddenBy(flags);
      if (setting.topic() != Topic.DECODER && merged.has(setting)) {
        flags = withExplicitValue(flags, setting, merged);
      }
    }
    return Verification.of(input, beneath.withVectorEngine(given.vectorEngine()), flags, patience);
  }

  private static <T> LinkSpec withExplicitValue(
      LinkSpec flags, Setting<T> setting, LinkSpec merged) {
    T wanted = flags.find(setting);
    return wanted == null || wanted.equals(merged.find(setting))
        ? flags
        : flags.set(setting, wanted);
  }

  /** Whether the setting is a list that is written out in the profile, which no flag can give. */
  private static boolean isInline(LinkSpec link, Setting<?> setting) {
    Object value = link.given(setting);
    Object list = value instanceof SequenceChoice choice ? choice.list() : value;
    return list instanceof NumberList numbers && numbers.file() == null;
  }

  private String line(LinkSpec flags) {
    LinkSpec plain = flags.without(setting -> isInline(flags, setting));
    List<String> words = new ArrayList<>(plain.flags());
    if (profile != null && !plain.equals(flags)) {
      words.addAll(0, List.of("--config", profile.toString()));
    }
    return SearchPlan.shellLine(words);
  }

  private void explain(Verification verification) {
    LinkSpec flags = verification.flags();
    log.accept(
        "a receiver decodes %d of the first %d frames under these flags"
            .formatted(verification.ok(), verification.frames()));
    if (!verification.certain()) {
      log.accept("the payloads hardly differ, so this may be chance; send varied ones to be sure");
    }
    if (verification.checkBits() == 0) {
      log.accept(
          "the frozen bits fit, and no CRC was found. Without one, nothing shows --positive, --systematic, --lsb-first or --complex, so compare a payload with what was sent. If some bits are zero in every payload, the sender's -K and positions may be fewer");
    }
    if (flags.get(PRESET).chain() == Preset.Chain.PDCCH && !flags.get(NrSettings.RNTI).known()) {
      log.accept("without --rnti the sign is a guess: the other one changes only the RNTI read");
    }
    Integer bits = flags.given(PAYLOAD_BITS);
    if (bits != null && given.has(PAYLOAD_BITS) && !bits.equals(given.given(PAYLOAD_BITS))) {
      log.accept(
          (flags.get(PRESET).chain() == Preset.Chain.PDCCH
                  ? "the DCI size is "
                  : "-K counts the payload alone, so it is ")
              + bits);
    }
    LinkSpec overruled = given.without(setting -> !isOverruled(setting, flags));
    if (!overruled.givenSettings().isEmpty()) {
      log.accept("these differ from " + line(overruled) + ", which you gave");
    }
    if (given.get(FramingSettings.QPSK) && !flags.get(FramingSettings.QPSK)) {
      log.accept("--qpsk is left out: it needs a sync word on QPSK, and none was found");
    }
  }

  private boolean isOverruled(Setting<?> setting, LinkSpec flags) {
    return setting.topic() == Topic.CODE
        && !setting.equals(PAYLOAD_BITS)
        && (!setting.equals(PRESET) || SearchPlan.fixesCode(given))
        && !Objects.equals(given.given(setting), flags.find(setting));
  }

  private void explainFailure(Optional<Verification> asGiven) {
    if (searchLog.settingsTried() == 0) {
      log.accept("nothing was tried, since no frame of the input has values that vary");
    } else {
      log.accept(
          "nothing decodes in %d trials among these choices:".formatted(searchLog.settingsTried()));
      searchLog.lines().forEach(line -> log.accept("  " + line));
    }
    Optional<FittingCode> fitting = searchLog.fittingCode();
    Optional<Diagnosis> diagnosis = asGiven.filter(p -> p.ok() == 0).map(Verification::diagnosis);
    if (failedVerification != null) {
      log.accept(
          "frames passed in the search under %s, but too few of them in a receiver; give the sender's --sync-word or --sync-tag"
              .formatted(line(failedVerification)));
    } else if (fitting.isPresent()) {
      LinkSpec code = fitting.get().link();
      log.accept(
          "the frozen bits of %s fit, with %d positions for payload and CRC, so the sender's are these or among them; give its -K, its positions (--info-set) or its --crc, and --crc none only if it has none"
              .formatted(
                  line(code.without(s -> s.equals(CRC) || s.equals(PAYLOAD_BITS))),
                  fitting.get().size()));
    } else if (diagnosis.isPresent() && !diagnosis.get().pointsToProbe()) {
      log.accept(diagnosis.get().text());
    } else {
      diagnosis.ifPresent(found -> log.accept(found.textWithoutProbe()));
      log.accept(advice());
    }
  }

  private String advice() {
    return switch (given.get(PRESET).chain()) {
      case PBCH -> "for soft bits that are still scrambled, give --cell-id";
      case PDCCH ->
          "check -E and --rnti; for soft bits that are still scrambled, give --scrambling-id";
      case UCI ->
          "check -K and -E; for soft bits that are still scrambled, give --scrambling-id and --scrambling-rnti";
      case DOWNLINK ->
          "check -E, --crc and --rnti; for soft bits that are still scrambled, give --scrambling-id";
      case PLAIN ->
          (given.has(LENGTH) ? "check" : "give")
              + " -N and -K, and give the sender's positions (--frozen-set), CRC (--crc), interleaver or scrambler";
    };
  }
}
