package org.polarflip.link;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Scheme;
import org.polarflip.file.PositionFile;

/** The settings that say how a payload becomes a code word. */
@Internal
public final class CodeSettings {
  static final String FIXED_BY_STANDARD =
      "contradicts --preset {other}, where the standard fixes it; leave it out";

  public static final Setting<Preset> PRESET =
      declare(
              "--preset",
              ValueForm.oneOf(Preset.ALL, Preset::name).labelled("NAME"),
              "A bundle of code settings, which other flags override: "
                  + String.join(", ", Preset.ALL.stream().map(Preset::name).toList()))
          .byDefault(Preset.ALL.get(0));

  public static final Setting<Integer> LENGTH =
      declare(
              "-N",
              ValueForm.whole("BITS", 64, 256),
              "Code length, a power of two from 32 to 32768")
          .byDefault(1024)
          .inEffect(spec -> spec.scheme().code().length())
          .yieldsTo(PRESET, (length, preset) -> isNr(preset));

  public static final Setting<Integer> PAYLOAD_BITS =
      declare("-K", ValueForm.whole("BITS", 32, 21), "Payload bits, without the CRC")
          .byDefault(512, "512; with a position file, what it holds")
          .inEffect(spec -> spec.scheme().payloadBits())
          .yieldsTo(PRESET, (bits, preset) -> fixes(preset, "K"));

  public static final Setting<Integer> FRAME_LENGTH =
      declare(
              "-E",
              ValueForm.whole("BITS", 864, 108),
              "Soft bits in a 5G frame; nr-pdcch and nr-uci need it, and -K")
          .byDefault(null, "864 with nr-pbch")
          .yieldsTo(PRESET, (bits, preset) -> fixes(preset, "E"))
          .refusedWith(
              PRESET,
              (bits, preset) -> !isNr(preset),
              "is for the 5G presets; with --preset {other} a frame has -N soft bits");

  public static final Setting<Crc> CRC =
      declare(
              "--crc",
              ValueForm.parsed("CRC", Crc::parse, "none", "crc8", "12,0x80f,0x1,0x0,reflect"),
              "none, crc16, ccitt, crc8, crc32[-le], crc32c[-le], nr-crc6, nr-crc11, nr-crc16,"
                  + " nr-crc24a|b|c, or WIDTH,POLY[,START[,XOR]][,reflect][,swap]")
          .byDefault(Crc.CRC16, "crc16, which is 16,0x8005")
          .inEffect(spec -> spec.scheme().code().crc())
          .yieldsTo(PRESET, (crc, preset) -> isNr(preset));

  public static final Setting<Construction> CONSTRUCTION =
      declare(
              "--construction",
              ValueForm.oneOf(
                  List.of(Construction.values()),
                  way -> way == Construction.NR ? "5g" : way.name().toLowerCase(Locale.ROOT)),
              "How positions are chosen: Gaussian approximation, GNU Radio's erasure channel, or the"
                  + " 5G sequence")
          .byDefault(Construction.GA)
          .refusedWith(
              PRESET, (way, preset) -> isNr(preset) && way != Construction.NR, FIXED_BY_STANDARD);

  public static final Setting<Double> DESIGN_SNR =
      declare("--design-snr", ValueForm.number("DB", -1.25, 3.0), "Eb/N0 for ga, Es/N0 for bec")
          .byDefault(2.5, "2.5; 0 with --preset gnuradio")
          .refusedWith(PRESET, (snr, preset) -> isNr(preset), FIXED_BY_STANDARD)
          .refusedWith(
              CONSTRUCTION,
              (snr, way) -> way == Construction.NR,
              "does nothing, since --construction 5g is the same at every SNR; leave out --design-snr")
          .yieldsTo(CONSTRUCTION, (snr, way) -> true);

  public static final Setting<NumberList> INFO_SET =
      declare(
              "--info-set",
              NumberList.form(IntStream.range(40, 64).boxed().toList()),
              "Positions in u of payload and CRC, from 0, in place of a construction")
          .rivalOf(CONSTRUCTION, DESIGN_SNR)
          .refusedWith(PRESET, (list, preset) -> isNr(preset), FIXED_BY_STANDARD);

  public static final Setting<NumberList> FROZEN_SET =
      declare(
              "--frozen-set",
              NumberList.form(List.of(0, 1, 2, 4)),
              "Frozen positions in u, from 0, in place of a construction")
          .rivalOf(CONSTRUCTION, DESIGN_SNR, INFO_SET)
          .refusedWith(PRESET, (list, preset) -> isNr(preset), FIXED_BY_STANDARD)
          .refusedWith(
              INFO_SET,
              (list, info) -> info != null,
              "and --info-set both give the positions; use one");

  public static final Setting<Boolean> BIT_REVERSED =
      convention(
          "--bit-order",
          ValueForm.either("natural", "reversed"),
          "Order in which code bits are sent");

  public static final Setting<Boolean> POSITIVE_IS_ONE =
      declare(
              "--positive",
              ValueForm.either("zero", "one"),
              "The bit that a positive soft value stands for")
          .byDefault(false);

  public static final Setting<Boolean> SYSTEMATIC =
      convention(
          "--systematic", ValueForm.toggle(), "Payload and CRC stand in the code word itself");

  public static final Setting<Boolean> LSB_FIRST =
      convention(
          "--lsb-first",
          ValueForm.toggle(),
          "Each byte of payload and CRC is sent lowest bit first");

  private CodeSettings() {}

  private static <T> Setting<T> declare(String flags, ValueForm<T> form, String help) {
    return new Setting<>(Topic.CODE, flags, form, help);
  }

  /** A habit of some senders, which 5G does not have. */
  private static Setting<Boolean> convention(String flag, ValueForm<Boolean> form, String help) {
    return declare(flag, form, help)
        .byDefault(false)
        .refusedWith(PRESET, (on, preset) -> on && isNr(preset), FIXED_BY_STANDARD);
  }

  static boolean isNr(@Nullable Preset preset) {
    return preset != null && preset.isNr();
  }

  private static boolean fixes(@Nullable Preset preset, String key) {
    return preset != null && preset.isNr() && preset.settings().containsKey(key);
  }

  /** Whether a file or a list gives the positions, and no construction. */
  public static boolean listsPositions(LinkSpec spec) {
    return spec.find(INFO_SET) != null || spec.find(FROZEN_SET) != null;
  }

  /** Whether nobody chose the SNR that the positions suit, so that a simulation may choose it. */
  public static boolean leavesDesignOpen(LinkSpec spec) {
    return spec.get(PRESET).settings().isEmpty()
        && spec.get(CONSTRUCTION) == Construction.GA
        && !spec.has(DESIGN_SNR)
        && !listsPositions(spec);
  }

  static Scheme scheme(LinkSpec spec) {
    if (spec.get(PRESET).isNr()) {
      return NrSettings.scheme(spec);
    }
    PolarCode.Builder code =
        listsPositions(spec)
            ? withListedPositions(spec)
            : PolarCode.builder(spec.get(LENGTH), spec.get(PAYLOAD_BITS))
                .construction(spec.get(CONSTRUCTION), spec.get(DESIGN_SNR));
    return Scheme.of(
        code.crc(spec.get(CRC))
            .systematic(spec.get(SYSTEMATIC))
            .lsbFirst(spec.get(LSB_FIRST))
            .bitReversed(spec.get(BIT_REVERSED))
            .positiveIsOne(spec.get(POSITIVE_IS_ONE))
            .build());
  }

  private static PolarCode.Builder withListedPositions(LinkSpec spec) {
    int length = spec.get(LENGTH);
    int crcBits = spec.get(CRC).width();
    Integer payloadBits = spec.chosen(PAYLOAD_BITS);
    PolarCode.checkSizes(length, requireNonNullElse(payloadBits, 1), crcBits);
    NumberList frozen = spec.find(FROZEN_SET);
    NumberList list = frozen != null ? frozen : requireNonNull(spec.find(INFO_SET));
    int[] positions =
        PositionFile.infoPositions(
            list.numbers(),
            list.name(),
            length,
            payloadBits == null ? PositionFile.ANY_COUNT : payloadBits + crcBits,
            frozen != null);
    if (positions.length <= crcBits) {
      throw new BadInputException(
          "%d information positions leave no payload beside a CRC of %d bits; correct --crc or -N"
              .formatted(positions.length, crcBits));
    }
    return PolarCode.builder(length, positions.length - crcBits).infoPositions(positions);
  }
}
