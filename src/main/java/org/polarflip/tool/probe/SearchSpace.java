package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.BIT_REVERSED;
import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.LSB_FIRST;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.SYSTEMATIC;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.link.ChainSettings;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.Setting;
import org.polarflip.link.Topic;

/**
 * The codes of one length N that the user's flags leave open, the likeliest first. Not thread-safe.
 */
final class SearchSpace {
  /**
   * All that an SC pass needs to know of a code. Links that differ only in the polynomial of their
   * CRC, or in how the payload is read from the code word, share one layout.
   *
   * @param link one of those links
   * @param positions the information positions, with those of the CRC
   * @param shortened the code bits that are known to be 0 and are not sent
   */
  record CodeLayout(LinkSpec link, BitSet positions, BitSet shortened, int frameLength) {
    int crcBits() {
      return link.get(CRC).width();
    }
  }

  private final LinkSpec base;
  private final LinkSpec known;
  private final List<Crc> crcs;

  /** Whether K is known to count the CRC too. */
  private final boolean fixedSize;

  private final Map<CodeDesign, List<CodeLayout>> layouts = new HashMap<>();

  /**
   * Makes the space of all codes that agree with the given settings.
   *
   * @param base the sizes, any position file, and the steps around the code, such as an interleaver
   * @param known the other code flags to keep to
   * @param ownCrc a CRC to try before the named ones, also as if its polynomial were in another
   *     notation
   */
  SearchSpace(LinkSpec base, LinkSpec known, @Nullable Crc ownCrc) {
    this.base = base;
    this.known = known;
    fixedSize = false;
    Stream<Crc> own =
        Stream.ofNullable(ownCrc)
            .flatMap(crc -> Stream.concat(Stream.of(crc), crc.inOtherNotations().stream()));
    Stream<Crc> checking =
        Stream.concat(own, Crc.names().stream().map(Crc::parse)).filter(crc -> crc.width() > 0);
    // Under a wrong convention no CRC passes, yet the frozen bits fit as if there were none.
    boolean mayHaveNone = !known.has(SYSTEMATIC) && !known.has(LSB_FIRST);
    crcs =
        known.has(CRC)
            ? List.of(known.get(CRC))
            : Stream.concat(checking, mayHaveNone ? Stream.of(Crc.NONE) : Stream.of())
                .distinct()
                .toList();
  }

  private SearchSpace(LinkSpec base, LinkSpec known, List<Crc> crcs, boolean fixedSize) {
    this.base = base;
    this.known = known;
    this.crcs = crcs;
    this.fixedSize = fixedSize;
  }

  /** The codes of one design that have so many positions for payload and CRC together. */
  SearchSpace ofSize(CodeDesign design, int size) {
    return new SearchSpace(
        base.set(PAYLOAD_BITS, Math.max(1, size)), design.applyTo(known), crcs, true);
  }

  SearchSpace withOnly(Crc crc) {
    return new SearchSpace(base, known, List.of(crc), fixedSize);
  }

  LinkSpec base() {
    return base;
  }

  List<Crc> crcs() {
    return crcs;
  }

  /** Whether the user has said that there is no CRC. */
  boolean isKnownToLackCrc() {
    return crcs.equals(List.of(Crc.NONE));
  }

  /** The usual designs, or with {@code others} the rest. */
  List<CodeDesign> designs(boolean others) {
    List<CodeDesign> all =
        CodeSettings.listsPositions(base) ? List.of(CodeDesign.PAPER) : CodeDesign.of(known);
    List<CodeDesign> usual = all.stream().filter(CodeDesign.usual()::contains).toList();
    List<CodeDesign> first = usual.isEmpty() ? all : usual;
    return others ? all.stream().filter(design -> !first.contains(design)).toList() : first;
  }

  /** Some code of the space; empty if the sizes allow none. */
  Optional<CodeLayout> example() {
    return designs(false).stream().flatMap(design -> layouts(design).stream()).findFirst();
  }

  /**
   * A layout's links: with each CRC of its width, either bit of a byte first, and systematic or
   * not.
   */
  List<LinkSpec> linksOf(CodeLayout layout) {
    List<LinkSpec> links = new ArrayList<>();
    for (LinkSpec ordered : choices(layout.link(), LSB_FIRST)) {
      for (LinkSpec link : hasFrozenValues() ? List.of(ordered) : choices(ordered, SYSTEMATIC)) {
        crcs.stream()
            .filter(crc -> crc.width() == layout.crcBits())
            .forEach(crc -> links.add(link.set(CRC, crc)));
      }
    }
    // Without a CRC these conventions cannot be distinguished.
    return layout.crcBits() == 0 ? links.subList(0, 1) : links;
  }

  /** Whether a frame is the bare code word, with no map, scrambler or rate matching. */
  boolean isPlain() {
    return base.givenSettings().stream()
        .noneMatch(s -> s.topic() == Topic.CHAIN || s.equals(CodeSettings.FRAME_LENGTH));
  }

  /**
   * Whether some frozen bits are 1. That inverts a set of code bits, which differs from code to
   * code.
   */
  boolean hasFrozenValues() {
    return base.has(ChainSettings.FROZEN_VALUES);
  }

  List<CodeLayout> layouts(CodeDesign design) {
    return layouts.computeIfAbsent(design, this::build);
  }

  private List<CodeLayout> build(CodeDesign design) {
    LinkSpec designed = CodeSettings.listsPositions(base) ? base : design.applyTo(base);
    boolean plain = isPlain();
    List<CodeLayout> built = new ArrayList<>();
    for (LinkSpec sized : sizes(designed)) {
      for (LinkSpec link : hasFrozenValues() ? choices(sized, SYSTEMATIC) : List.of(sized)) {
        CodeLayout last = null;
        for (boolean reversed : choices(BIT_REVERSED)) {
          // Only a map lets the bit order change the positions, which are slow to construct.
          last =
              plain && last != null
                  ? new CodeLayout(
                      last.link().set(BIT_REVERSED, reversed),
                      last.positions(),
                      last.shortened(),
                      last.frameLength())
                  : layoutOf(link.set(BIT_REVERSED, reversed));
          Optional.ofNullable(last).ifPresent(built::add);
        }
      }
    }
    return built;
  }

  /**
   * For each CRC width, the link with K as given and with K taken to include the CRC, as GNU Radio
   * counts it.
   */
  private List<LinkSpec> sizes(LinkSpec link) {
    List<LinkSpec> sizes = new ArrayList<>();
    List<Crc> ofEachWidth = new ArrayList<>();
    for (Crc crc : crcs) {
      if (ofEachWidth.stream().noneMatch(other -> other.width() == crc.width())) {
        ofEachWidth.add(crc);
      }
    }
    for (Crc crc : ofEachWidth) {
      if (CodeSettings.listsPositions(link)) {
        sizes.add(link.without(PAYLOAD_BITS::equals).set(CRC, crc));
      }
      if (link.has(PAYLOAD_BITS)) {
        if (!fixedSize) {
          sizes.add(link.set(CRC, crc));
        }
        sizes.add(link.set(CRC, crc).set(PAYLOAD_BITS, link.get(PAYLOAD_BITS) - crc.width()));
      }
    }
    return sizes;
  }

  /** Null where the sizes, the map and the positions do not go together. */
  private static @Nullable CodeLayout layoutOf(LinkSpec link) {
    try {
      PolarCode code = link.scheme().code();
      BitSet positions = new BitSet();
      Arrays.stream(code.infoPositions()).forEach(positions::set);
      BitSet shortened = new BitSet();
      Arrays.stream(code.shortenedBits()).forEach(shortened::set);
      return new CodeLayout(
          link.set(PAYLOAD_BITS, code.payloadBits()),
          positions,
          shortened,
          link.scheme().frameLength());
    } catch (BadInputException noSuchCode) {
      return null;
    }
  }

  /** The link with a switch off, which needs no flag, and with it on. */
  private List<LinkSpec> choices(LinkSpec link, Setting<Boolean> convention) {
    return choices(convention).stream().map(on -> on ? link.set(convention, true) : link).toList();
  }

  private List<Boolean> choices(Setting<Boolean> convention) {
    return known.has(convention) ? List.of(known.get(convention)) : List.of(false, true);
  }
}
