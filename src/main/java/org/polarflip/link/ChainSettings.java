package org.polarflip.link;

import static org.polarflip.link.CodeSettings.FIXED_BY_STANDARD;
import static org.polarflip.link.CodeSettings.PRESET;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.chain.Interleaver;
import org.polarflip.chain.MappedScheme;
import org.polarflip.chain.MarkedScheme;
import org.polarflip.chain.WhitenedScheme;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;
import org.polarflip.decode.Scheme;

/** The settings that say what a sender does around its code. */
@Internal
public final class ChainSettings {
  static final String NO_PUNCTURING = "none";

  private static final String MAP_SAYS_ALL =
      "and --position-map both say which bits are sent where; give only one";

  public static final Setting<NumberList> POSITION_MAP =
      declare(
          "--position-map",
          NumberList.form(IntStream.range(0, 64).map(i -> 5 * i % 64).boxed().toList()),
          "For each value sent, the index of its code bit, from 0. It replaces the next three flags",
          map -> true);

  public static final Setting<Boolean> SHORTEN =
      partOfMap(
          "--shorten",
          ValueForm.either("none", "last"),
          "With -E: the last code bits are known, and are not sent",
          false);

  public static final Setting<String> PUNCTURE =
      partOfMap(
              "--puncture",
              new ValueForm<>(
                  "first|last|PATTERN",
                  ChainSettings::puncturing,
                  text -> text,
                  List.of("first", "last", "01111111")),
              "Leave out the first or last values down to -E, or those with a 0 in a pattern such"
                  + " as 11111110",
              NO_PUNCTURING)
          .alternativeTo(SHORTEN)
          .refusedWith(
              SHORTEN,
              (how, shortens) -> !how.equals(NO_PUNCTURING) && Boolean.TRUE.equals(shortens),
              "and --shorten both leave bits out; give only one, or a --position-map");

  public static final Setting<Interleaver> INTERLEAVER =
      partOfMap(
          "--interleaver",
          ValueForm.parsed("RULE", Interleaver::parse, "random:7", "xorshift:1,1,2"),
          "The order in which code bits are sent: random[:SEED] or xorshift:A,B,C",
          Interleaver.NONE);

  public static final Setting<SequenceChoice> SCRAMBLER =
      sequence(
          "--scrambler",
          "A sequence that is added to the bits as they are sent: ccsds, POLY,SEED, or a file of bits",
          "ccsds",
          "0x221,0x1ff");

  public static final Setting<SequenceChoice> WHITENING =
      sequence(
          "--whitening",
          "A sequence that is added to the payload before its CRC is worked out: xorshift32, ccsds, POLY,SEED, or a file of bits",
          "xorshift32",
          List.of(255, 72, 14, 192));

  public static final Setting<Boolean> MARKS_PADDING =
      declare(
              "--padding",
              ValueForm.either("zeros", "marked"),
              "What follows a short payload. With marked, 0x80 comes before the zeros, and each"
                  + " payload comes back at its own length",
              marked -> marked)
          .byDefault(false);

  public static final Setting<NumberList> FROZEN_VALUES =
      declare(
          "--frozen-values",
          NumberList.form(IntStream.range(0, 64).map(i -> i < 2 ? 1 : 0).boxed().toList()),
          "A 0 or 1 for each frozen position, in rising order, where they are not all 0",
          values -> true);

  public static final Setting<Boolean> FILLS_AS_LISTED =
      declare(
              "--fill-order",
              ValueForm.either("rising", "listed"),
              "The order in which payload and CRC fill the positions; listed is that of --info-set",
              listed -> listed)
          .byDefault(false)
          .yieldsTo(CodeSettings.CONSTRUCTION, (listed, way) -> true)
          .refusedWith(
              CodeSettings.FROZEN_SET,
              (listed, frozen) -> listed && frozen != null,
              "listed follows the information positions; give them as --info-set");

  private ChainSettings() {}

  /**
   * Declares a setting that the 5G presets refuse, for those of its values that {@code acts}
   * accepts.
   */
  private static <T> Setting<T> declare(
      String flag, ValueForm<T> form, String help, Predicate<T> acts) {
    return new Setting<>(Topic.CHAIN, flag, form, help)
        .refusedWith(
            PRESET,
            (value, preset) -> CodeSettings.isNr(preset) && acts.test(value),
            FIXED_BY_STANDARD);
  }

  private static <T> Setting<T> partOfMap(String flag, ValueForm<T> form, String help, T none) {
    return declare(flag, form, help, value -> !value.equals(none))
        .byDefault(none)
        .alternativeTo(POSITION_MAP)
        .refusedWith(
            POSITION_MAP, (value, map) -> map != null && !value.equals(none), MAP_SAYS_ALL);
  }

  private static Setting<SequenceChoice> sequence(String flag, String help, Object... examples) {
    return declare(flag, SequenceChoice.form("SEQUENCE", examples), help, bits -> !bits.isNone())
        .byDefault(SequenceChoice.NONE);
  }

  private static String puncturing(RawValue given) {
    if (!given.word().matches("none|first|last|[01]+")) {
      throw given.refusal("is unknown; use first, last, none, or a pattern such as 11111110");
    }
    return given.word();
  }

  /** What {@code --position-map} would hold for a link, whichever settings give its map. */
  public static int[] positionMap(LinkSpec spec) {
    if (spec.get(PRESET).isNr()) {
      throw new BadInputException(
          "--preset %s takes no position map, since the standard fixes it; leave out --map"
              .formatted(spec.get(PRESET)));
    }
    return new SentBits(spec).places();
  }

  /** Finishes the code, and puts position map, scrambler, whitening and padding around it. */
  static Scheme around(PolarCode.Builder code, SentBits sent, LinkSpec spec) {
    SequenceChoice scrambler = spec.get(SCRAMBLER);
    NumberList frozenValues = spec.find(FROZEN_VALUES);
    Scheme scheme;
    if (sent.isWholeCodeWord() && scrambler.isNone() && frozenValues == null) {
      scheme = Scheme.of(code.build());
    } else {
      PositionMap map = sent.map();
      PolarCode mapped = code.sentThrough(map).build();
      scheme =
          new MappedScheme(
              mapped,
              map,
              scrambler.bits(SCRAMBLER.flag(), map.frameLength()),
              frozenValues == null ? new int[0] : frozenOnes(frozenValues, mapped));
    }
    SequenceChoice whitening = spec.get(WHITENING);
    if (!whitening.isNone()) {
      scheme = new WhitenedScheme(scheme, whitening.bits(WHITENING.flag(), scheme.payloadBits()));
    }
    return spec.get(MARKS_PADDING) ? new MarkedScheme(scheme) : scheme;
  }

  /**
   * The frozen positions that hold a 1. The list has a value for each frozen position, as GNU Radio
   * takes them, or for each position of u.
   */
  private static int[] frozenOnes(NumberList list, PolarCode code) {
    int[] values = list.numbers();
    int[] frozen = code.frozenPositions();
    if (Arrays.stream(values).anyMatch(value -> value != 0 && value != 1)) {
      throw new BadInputException(
          list.name() + " holds more than zeros and ones; give --frozen-values one bit each");
    }
    if (values.length == frozen.length) {
      return IntStream.range(0, frozen.length)
          .filter(i -> values[i] == 1)
          .map(i -> frozen[i])
          .toArray();
    }
    if (values.length != code.length()) {
      throw new BadInputException(
          "%s holds %d values, but the code has %d frozen positions; correct the list, -N, -K or --crc"
              .formatted(list.name(), values.length, frozen.length));
    }
    if (Arrays.stream(code.infoPositions()).anyMatch(position -> values[position] == 1)) {
      throw new BadInputException(
          "%s has a value for all of u, and a 1 where the payload stands; correct the positions, or give only the %d frozen values"
              .formatted(list.name(), frozen.length));
    }
    return Arrays.stream(frozen).filter(position -> values[position] == 1).toArray();
  }
}
