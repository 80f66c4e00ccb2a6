package org.polarflip.link;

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

/** The settings that say how a payload becomes a code word. */
@Internal
public final class CodeSettings {
  static final String FIXED_BY_STANDARD =
      "contradicts --preset {other}, where the standard fixes it; leave it out";

  public static final Setting<Preset> PRESET =
      declare(
              "--preset",
              ValueForm.oneOf(Preset.ALL, Preset::name).labelled("NAME"),
              "A bundle of settings, which other flags override: "
                  + String.join(", ", Preset.ALL.stream().map(Preset::name).toList()))
          .byDefault(Preset.ALL.get(0));

  public static final Setting<Integer> LENGTH =
      declare("-N", ValueForm.whole("BITS", 64, 256), "Code length, a power of two from 8 to 65536")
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
              "Bits sent for a frame. More than N repeat the code word, and fewer need --shorten or --puncture")
          .byDefault(null, "N; 864 with nr-pbch")
          .yieldsTo(PRESET, (bits, preset) -> fixes(preset, "E"))
          .yieldsWhere(
              (own, stronger) ->
                  isNr(own.given(PRESET)) && stronger.has(PRESET) && !isNr(stronger.given(PRESET)));

  public static final Setting<Crc> CRC =
      declare(
              "--crc",
              ValueForm.parsed("CRC", Crc::parse, "none", "crc8", "12,0x80f,0x1,0x0,reflect"),
              "none, crc16, ccitt, crc8, crc32[-le], crc32c[-le], nr-crc6, nr-crc11, nr-crc16,"
                  + " nr-crc24a|b|c, or WIDTH,POLY[,START[,XOR]][,reflect][,swap]")
          .byDefault(Crc.CRC16, "crc16, which is 16,0x8005; nr-crc24c with nr-downlink")
          .inEffect(spec -> spec.scheme().code().crc())
          .yieldsTo(PRESET, (crc, preset) -> fixesCrc(preset));

  public static final Setting<Construction> CONSTRUCTION =
      declare(
              "--construction",
              ValueForm.oneOf(
                  List.of(Construction.values()),
                  way -> way == Construction.NR ? "5g" : way.name().toLowerCase(Locale.ROOT)),
              "How the positions are chosen: by Gaussian approximation (ga), for an erasure channel as in GNU Radio (bec), as in 5G, or by polarization weights (pw)")
          .byDefault(Construction.GA)
          .refusedWith(
              PRESET, (way, preset) -> isNr(preset) && way != Construction.NR, FIXED_BY_STANDARD);

  public static final Setting<Double> DESIGN_SNR =
      declare(
              "--design-snr",
              ValueForm.number("DB", -1.25, 3.0),
              "The SNR that the positions are chosen for: Eb/N0 with ga, and GNU Radio's design SNR with bec")
          .byDefault(2.5, "2.5; 0 with --preset gnuradio")
          .refusedWith(PRESET, (snr, preset) -> isNr(preset), FIXED_BY_STANDARD)
          .refusedWith(
              CONSTRUCTION,
              (snr, way) -> way != null && !way.takesDesignSnr(),
              "does nothing, since --construction {other} is the same at every SNR; leave out --design-snr")
          .yieldsTo(CONSTRUCTION, (snr, way) -> true);

  public static final Setting<NumberList> INFO_SET =
      declare(
              "--info-set",
              NumberList.form(IntStream.range(40, 64).boxed().toList()),
              "The positions of payload and CRC, from 0, in place of a construction")
          .alternativeTo(CONSTRUCTION, DESIGN_SNR)
          .refusedWith(PRESET, (list, preset) -> isNr(preset), FIXED_BY_STANDARD);

  public static final Setting<NumberList> FROZEN_SET =
      declare(
              "--frozen-set",
              NumberList.form(List.of(0, 1, 2, 4)),
              "The frozen positions, from 0, in place of a construction")
          .alternativeTo(CONSTRUCTION, DESIGN_SNR, INFO_SET)
          .refusedWith(PRESET, (list, preset) -> isNr(preset), FIXED_BY_STANDARD)
          .refusedWith(
              INFO_SET,
              (list, info) -> info != null,
              "and --info-set both give the positions; use one");

  public static final Setting<Boolean> BIT_REVERSED =
      convention(
          "--bit-order",
          ValueForm.either("natural", "reversed"),
          "The order in which code bits are sent. With reversed, the bits of their index are reversed");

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

  /** Declares a convention that some senders follow, and that the 5G presets refuse. */
  private static Setting<Boolean> convention(String flag, ValueForm<Boolean> form, String help) {
    return declare(flag, form, help)
        .byDefault(false)
        .refusedWith(PRESET, (on, preset) -> on && isNr(preset), FIXED_BY_STANDARD);
  }

  static boolean isNr(@Nullable Preset preset) {
    return preset != null && preset.isNr();
  }

  private static boolean fixesCrc(@Nullable Preset preset) {
    return preset != null && preset.isNr() && preset.chain() != Preset.Chain.DOWNLINK;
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
    // K follows from a position file and not from a preset, unless the file may also hold
    // shortened positions.
    Integer payloadBits =
        !listsPositions(spec)
            ? spec.find(PAYLOAD_BITS)
            : spec.get(ChainSettings.SHORTEN)
                ? spec.chosen(PAYLOAD_BITS)
                : spec.given(PAYLOAD_BITS);
    PolarCode.checkSizes(
        spec.get(LENGTH), requireNonNullElse(payloadBits, 1), spec.get(CRC).width());
    SentBits sent = new SentBits(spec);
    PolarCode.Builder code =
        listsPositions(spec)
            ? ListedPositions.code(spec, sent, payloadBits)
            : constructed(spec, sent);
    code.crc(spec.get(CRC))
        .systematic(spec.get(SYSTEMATIC))
        .lsbFirst(spec.get(LSB_FIRST))
        .bitReversed(spec.get(BIT_REVERSED))
        .positiveIsOne(spec.get(POSITIVE_IS_ONE));
    return ChainSettings.around(code, sent, spec);
  }

  private static PolarCode.Builder constructed(LinkSpec spec, SentBits sent) {
    int length = spec.get(LENGTH);
    int payloadBits = spec.get(PAYLOAD_BITS);
    int crcBits = spec.get(CRC).width();
    if (!spec.get(PRESET).sizes().isEmpty()
        && !spec.has(CONSTRUCTION)
        && spec.chosen(DESIGN_SNR) == null) {
      throw new BadInputException(
          "--preset %s has no construction for N = %d and K = %d; correct them, or give the sender's positions with --info-set"
              .formatted(spec.get(PRESET), length, payloadBits));
    }
    if (spec.get(ChainSettings.FILLS_AS_LISTED)) {
      throw new BadInputException(
          "--fill-order listed needs a list; give the positions with --info-set");
    }
    sent.checkRoom(payloadBits, crcBits);
    return PolarCode.builder(length, payloadBits)
        .infoPositions(
            spec.get(CONSTRUCTION)
                .positions(sent.copies(), payloadBits, crcBits, spec.get(DESIGN_SNR)));
  }
}
