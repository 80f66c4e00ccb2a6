package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.FRAME_LENGTH;
import static org.polarflip.link.CodeSettings.FROZEN_SET;
import static org.polarflip.link.CodeSettings.INFO_SET;
import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.CodeSettings.PRESET;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.polarflip.BadInputException;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.NrSettings;
import org.polarflip.link.Preset;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;
import org.polarflip.tool.probe.SearchStrategy.Candidate;
import org.polarflip.util.Terminal;

/** Works out from the user's flags which links a probe searches, and in which order. */
public final class SearchPlan {
  /** The most payload bits of 5G's downlink control information (DCI). */
  private static final int LONGEST_DCI = 140;

  /** A shorter DCI is padded to this many bits, so its size cannot be found. */
  private static final int SHORTEST_DCI = 12;

  /** The values in a DCI's frame at each aggregation level, the likeliest first. */
  private static final List<Integer> DCI_FRAMES = List.of(432, 216, 108, 864, 1728);

  /**
   * Stands in for the downlink chain's E until the input is read: that of the broadcast channel.
   */
  private static final int USUAL_DOWNLINK_FRAME = 864;

  /** The values of N to try after the default and those that the input suggests. */
  private static final List<Integer> OTHER_LENGTHS =
      List.of(256, 512, 128, 2048, 64, 4096, 32, 8192);

  private static final Set<Setting<?>> SIZES = Set.of(LENGTH, PAYLOAD_BITS, INFO_SET, FROZEN_SET);

  private final LinkSpec given;
  private final SearchLog searchLog;

  /**
   * The user's code flags. The search keeps to them at first, and drops them if nothing decodes.
   */
  private final LinkSpec codeFlags;

  private final int frameLength;

  /** Refuses flags that leave nothing to search. */
  SearchPlan(LinkSpec given, SearchLog searchLog) {
    this.given = given;
    this.searchLog = searchLog;
    if (given.get(PRESET).chain() == Preset.Chain.DOWNLINK && given.get(CRC).width() == 0) {
      throw new BadInputException(
          "with --crc none every size of nr-downlink decodes to something, so there is nothing to probe by; replay the frames, and compare a payload with what was sent");
    }
    codeFlags =
        given.without(
            s ->
                s.topic() != Topic.CODE
                    || isAlwaysKept(s)
                    || s.equals(PRESET)
                    || s.equals(POSITIVE_IS_ONE));
    Stream<Candidate> candidates =
        fixesCode(given)
            ? ofGivenPreset(List.of())
            : lengths(List.of()).stream()
                .map(n -> ofCode(space(n, LinkSpec.DEFAULTS), LinkSpec.DEFAULTS, true, List.of()));
    frameLength =
        candidates
            .flatMap(candidate -> candidate.searcher().get().stream())
            .findFirst()
            .map(Searcher::frameLength)
            .orElseGet(this::givenFrameLength);
  }

  /** Throws the reason why no link can be searched, unless the input may yet suggest an E. */
  private int givenFrameLength() {
    LinkSpec link = given.without(s -> !s.topic().describesScheme());
    if (link.get(PRESET).chain() == Preset.Chain.DOWNLINK) {
      link = link.has(PAYLOAD_BITS) ? link : link.set(PAYLOAD_BITS, 1);
      link =
          link.has(FRAME_LENGTH)
              ? link
              : link.without(LENGTH::equals).set(FRAME_LENGTH, USUAL_DOWNLINK_FRAME);
    }
    return link.scheme().frameLength();
  }

  /** Whether a standard or a modem leaves no choice of code. */
  static boolean fixesCode(LinkSpec link) {
    return link.get(PRESET).isNr() || !link.get(PRESET).sizes().isEmpty();
  }

  /** Whether the search never varies or drops this setting: a size, or a step around the code. */
  private static boolean isAlwaysKept(Setting<?> setting) {
    return SIZES.contains(setting)
        || setting.equals(FRAME_LENGTH)
        || setting.topic() == Topic.CHAIN;
  }

  /** The frame length of the likeliest link. */
  int frameLength() {
    return frameLength;
  }

  /** Whether the flags give the length of a frame. */
  boolean fixesFrameLength() {
    return given.has(LENGTH) || given.has(FRAME_LENGTH);
  }

  /** What to search first, taking the user's code flags to be right. */
  List<Candidate> withGivenCodeFlags(SampleFormats formats) {
    return fixesCode(given)
        ? ofGivenPreset(formats.likely()).toList()
        : candidates(formats, codeFlags);
  }

  /** What to search in case the code flags are wrong; nothing if they ruled nothing out. */
  List<Candidate> withoutGivenCodeFlags(SampleFormats formats) {
    boolean narrow =
        fixesCode(given) ? !given.get(PRESET).isNr() : !codeFlags.givenSettings().isEmpty();
    return narrow ? candidates(formats, LinkSpec.DEFAULTS) : List.of();
  }

  /**
   * The likely lengths and the presets first, then the likely lengths with a scrambler, then the
   * other lengths.
   */
  private List<Candidate> candidates(SampleFormats formats, LinkSpec codeFlagsKept) {
    Map<Integer, List<Signal>> spaced = new LinkedHashMap<>();
    for (Signal signal : given.has(LENGTH) ? List.<Signal>of() : formats.likely()) {
      for (int length : FrameSpacing.codeLengths(signal)) {
        spaced.computeIfAbsent(length, unused -> new ArrayList<>()).add(signal);
      }
    }
    List<Candidate> likely = new ArrayList<>();
    List<Candidate> scrambled = new ArrayList<>();
    List<Candidate> others = new ArrayList<>();
    for (int length : lengths(List.copyOf(spaced.keySet()))) {
      SearchSpace space = space(length, codeFlagsKept);
      boolean thorough = likely.isEmpty() || spaced.containsKey(length);
      List<Signal> signals = spaced.getOrDefault(length, formats.likely());
      (thorough ? likely : others).add(ofCode(space, LinkSpec.DEFAULTS, thorough, signals));
      if (thorough && !given.has(ChainSettings.SCRAMBLER)) {
        scrambled.add(ofCode(space, scrambled(), true, signals));
      }
    }
    // With N given, presets go first: a bare code would decode their frames too, but leave the
    // payloads whitened.
    likely.addAll(given.has(LENGTH) ? 0 : likely.size(), ofNamedPresets(formats));
    if (given.has(FRAME_LENGTH) && mayBeDownlink() && codeFlagsKept.equals(codeFlags)) {
      // Without N, an E points to the chain that derives N from it.
      likely.addAll(
          given.has(LENGTH) ? likely.size() : 0,
          ofDownlink(asDownlink(), false, formats.likely()).toList());
    }
    return Stream.of(likely, scrambled, others).flatMap(List::stream).toList();
  }

  private static LinkSpec scrambled() {
    return LinkSpec.DEFAULTS.with(ChainSettings.SCRAMBLER.key(), "ccsds");
  }

  /** The link at each size that the flags leave open, the likeliest first. */
  Stream<LinkSpec> atEachLength(LinkSpec link) {
    return lengths(List.of()).stream()
        .map(n -> link.overriddenBy(space(n, LinkSpec.DEFAULTS).base()));
  }

  private List<Integer> lengths(List<Integer> spaced) {
    if (given.has(LENGTH) || fixesCode(given)) {
      return List.of(given.get(LENGTH));
    }
    List<Integer> roomy =
        Stream.of(spaced, List.of(given.get(LENGTH)), OTHER_LENGTHS)
            .flatMap(List::stream)
            .distinct()
            .filter(length -> !given.has(PAYLOAD_BITS) || given.get(PAYLOAD_BITS) <= length)
            .toList();
    return roomy.isEmpty() ? List.of(given.get(LENGTH)) : roomy;
  }

  private SearchSpace space(int length, LinkSpec codeFlagsKept) {
    LinkSpec base = given.without(setting -> !isAlwaysKept(setting)).set(LENGTH, length);
    if (leavesRateOpen()) {
      base = base.set(PAYLOAD_BITS, fixesCode(given) ? given.get(PAYLOAD_BITS) : length / 2);
    }
    return new SearchSpace(base, codeFlagsKept, given.given(CRC));
  }

  private boolean leavesRateOpen() {
    return !given.has(PAYLOAD_BITS) && !CodeSettings.listsPositions(given);
  }

  private Searcher searcherOf(SearchSpace space, LinkSpec scrambler) {
    return leavesRateOpen()
        ? new RateSearch(space, scrambler, given, searchLog)
        : new CodeSearch(space, scrambler, given, searchLog);
  }

  private Candidate ofCode(
      SearchSpace space, LinkSpec scrambler, boolean thorough, List<Signal> signals) {
    return new Candidate(
        () -> space.example().map(unused -> searcherOf(space, scrambler)), thorough, signals);
  }

  private Stream<Candidate> ofGivenPreset(List<Signal> signals) {
    LinkSpec link = given.without(setting -> !setting.topic().describesScheme());
    boolean mayBeRecovered = link.get(PRESET).isNr() && !link.has(NrSettings.RATE_RECOVERED);
    List<LinkSpec> recovered =
        mayBeRecovered ? List.of(link.set(NrSettings.RATE_RECOVERED, true)) : List.of();
    return Stream.concat(
        withRateMatching(link, signals), Stream.of(ofPreset(recovered, true, signals)));
  }

  /** The variants of a preset for frames as they are on the air, before any rate recovery. */
  private Stream<Candidate> withRateMatching(LinkSpec link, List<Signal> signals) {
    Stream<Integer> distances = signals.stream().flatMap(s -> FrameSpacing.distances(s).stream());
    return switch (link.get(PRESET).chain()) {
      case PDCCH -> {
        Stream<Integer> lengths =
            link.has(FRAME_LENGTH)
                ? Stream.of(link.get(FRAME_LENGTH))
                : Stream.concat(distances, DCI_FRAMES.stream()).distinct();
        yield lengths.map(
            length -> ofPreset(dciSizes(link.set(FRAME_LENGTH, length)), true, signals));
      }
      case PBCH -> {
        boolean mayBeScrambled = link.has(NrSettings.CELL_ID);
        LinkSpec searching = link.with(NrSettings.SSB_INDEX.key(), "search");
        yield Stream.of(
            ofPreset(mayBeScrambled ? List.of(link, searching) : List.of(link), true, signals));
      }
      case UCI -> Stream.of(ofPreset(List.of(link), true, signals));
      case DOWNLINK -> ofDownlink(link, true, signals);
      case PLAIN -> atEachSize(link).map(sized -> ofPreset(List.of(sized), true, signals));
    };
  }

  /** The downlink's chain at the given E, or else at the lengths of messages and between tags. */
  private Stream<Candidate> ofDownlink(LinkSpec link, boolean thorough, List<Signal> signals) {
    Stream<Integer> lengths =
        link.has(FRAME_LENGTH)
            ? Stream.of(link.get(FRAME_LENGTH))
            : signals.stream().flatMap(s -> FrameSpacing.distances(s).stream()).distinct();
    return lengths.map(
        length ->
            ofPreset(DownlinkSizes.variants(link.set(FRAME_LENGTH, length)), thorough, signals));
  }

  /** Whether flags that name no 5G preset leave room for it. Only a CRC can show it. */
  private boolean mayBeDownlink() {
    return !fixesCode(given) && given.get(CRC).width() > 0;
  }

  /** The user's sizes and CRC on the downlink's chain. */
  private LinkSpec asDownlink() {
    return given.get(PRESET).isNr()
        ? given.without(setting -> !setting.topic().describesScheme())
        : given
            .without(setting -> !isAlwaysKept(setting) && !setting.equals(CRC))
            .set(PRESET, PRESET.parse("nr-downlink"));
  }

  /** The downlink's chain where no flag gives E, which makes it a long search. */
  List<Candidate> withGuessedFrameLength(SampleFormats formats) {
    boolean named = given.get(PRESET).chain() == Preset.Chain.DOWNLINK;
    if (given.has(FRAME_LENGTH) || (!named && (!mayBeDownlink() || given.has(LENGTH)))) {
      return List.of();
    }
    List<Signal> signals = formats.likely();
    Stream<Candidate> shown = named ? Stream.empty() : ofDownlink(asDownlink(), false, signals);
    Stream<Candidate> backToBack =
        signals.stream()
            .map(
                signal ->
                    new Candidate(
                        () ->
                            DownlinkSizes.filling(signal.stream(), asDownlink(), searchLog)
                                .map(link -> new PresetSearch(List.of(link), searchLog)),
                        false,
                        List.of(signal)));
    return Stream.concat(shown, backToBack).toList();
  }

  private static List<LinkSpec> dciSizes(LinkSpec link) {
    return Stream.concat(
            Stream.ofNullable(link.given(PAYLOAD_BITS)),
            IntStream.rangeClosed(SHORTEST_DCI, LONGEST_DCI).boxed())
        .distinct()
        .map(bits -> link.set(PAYLOAD_BITS, bits))
        .toList();
  }

  /** A modem as it is given, and in those of its modes that the given sizes allow. */
  private static Stream<LinkSpec> atEachSize(LinkSpec link) {
    Stream<LinkSpec> modes =
        link.get(PRESET).sizes().stream()
            .filter(size -> !link.has(LENGTH) || link.get(LENGTH) == size.length())
            .filter(size -> !link.has(PAYLOAD_BITS) && !CodeSettings.listsPositions(link))
            .flatMap(
                size ->
                    Stream.ofNullable(size.payloadBits())
                        .map(bits -> link.set(LENGTH, size.length()).set(PAYLOAD_BITS, bits)));
    Stream<LinkSpec> ofGivenBits =
        link.get(PRESET).sizes().stream()
            .filter(size -> !link.has(LENGTH) && link.has(PAYLOAD_BITS))
            .filter(size -> link.get(PAYLOAD_BITS).equals(size.payloadBits()))
            .map(size -> link.set(LENGTH, size.length()));
    List<LinkSpec> sized = Stream.concat(modes, ofGivenBits).toList();
    return sized.isEmpty() ? Stream.of(link) : sized.stream();
  }

  /** The presets that need no setting beyond those given, and whose frame fits into the capture. */
  private List<Candidate> ofNamedPresets(SampleFormats formats) {
    LinkSpec sizes = given.without(setting -> !isAlwaysKept(setting));
    int longest =
        formats.likely().stream()
            .flatMap(s -> Stream.concat(Stream.of(s.stream()), s.frames().stream()))
            .mapToInt(values -> values.length)
            .max()
            .orElse(0);
    return PRESET.form().examples().stream()
        .map(PRESET::parse)
        .filter(preset -> preset.chain() == Preset.Chain.PBCH || !preset.sizes().isEmpty())
        .map(preset -> sizes.set(PRESET, preset))
        .flatMap(SearchPlan::atEachSize)
        .filter(link -> Optional.ofNullable(link.find(FRAME_LENGTH)).orElse(0) <= longest)
        .filter(link -> link.get(PRESET).isNr() || link.get(LENGTH) <= 2 * longest)
        .map(link -> ofPreset(List.of(link), false, formats.likely()))
        .toList();
  }

  private Candidate ofPreset(List<LinkSpec> links, boolean thorough, List<Signal> signals) {
    return new Candidate(
        () ->
            Optional.of(links.stream().filter(SearchPlan::isValid).toList())
                .filter(valid -> !valid.isEmpty())
                .map(valid -> new PresetSearch(valid, searchLog)),
        thorough,
        signals);
  }

  static boolean isValid(LinkSpec link) {
    try {
      return link.scheme().frameLength() > 0;
    } catch (BadInputException e) {
      return false;
    }
  }

  /** A setting's value as text, as it would follow its flag. */
  static String valueOf(LinkSpec link, Setting<?> setting) {
    List<String> words = link.without(other -> !other.equals(setting)).flags();
    return words.isEmpty() ? setting.defaultInWords() : words.get(words.size() - 1);
  }

  /** One line to paste into a shell; a sender's tag name stays text there. */
  public static String shellLine(List<String> flags) {
    return flags.stream()
        .map(Terminal::safe)
        .map(word -> word.matches("[\\w,./:=+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
