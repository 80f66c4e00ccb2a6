package org.polarflip.link;

import static java.util.Objects.requireNonNullElse;
import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.FRAME_LENGTH;
import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.CodeSettings.PRESET;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.code.PolarCode;
import org.polarflip.link.Preset.Chain;
import org.polarflip.nr.Beam;
import org.polarflip.nr.Downlink;
import org.polarflip.nr.FrameScrambling;
import org.polarflip.nr.NrScheme;
import org.polarflip.nr.Pbch;
import org.polarflip.nr.Pdcch;
import org.polarflip.nr.Rntis;
import org.polarflip.nr.Uci;
import org.polarflip.nr.WholeNumbers;

/** The settings that only the 5G presets have. */
@Internal
public final class NrSettings {
  private static final String WITH_RNTI = "nr-pdcch, nr-downlink";
  private static final String WITH_SCRAMBLING = "nr-pdcch, nr-uci, nr-downlink";

  public static final Setting<Integer> CELL_ID =
      new Setting<>(
              Topic.NR,
              "--cell-id",
              upTo("ID", Beam.MAX_CELL_ID),
              "nr-pbch: the cell, 0 to 1007; the payload is then the plain message, and its MIB is read")
          .byDefault(null, "the payload stays scrambled")
          .refusedWith(
              PRESET,
              (id, preset) -> preset != null && preset.isNr() && preset.chain() != Chain.PBCH,
              "is for --preset nr-pbch; for soft bits that are still scrambled, use --scrambling-id");

  public static final Setting<Integer> SSB_INDEX =
      declare(
              "nr-pbch",
              "--ssb-index",
              new ValueForm<>(
                  "INDEX|search",
                  given -> Beam.ssbIndexOf(given.word()),
                  index -> index == Beam.SEARCH ? "search" : index,
                  List.of(3, "search")),
              "undo this block's second scrambling")
          .byDefault(null, "the soft bits are descrambled");

  public static final Setting<Integer> LMAX =
      declare(
              "nr-pbch",
              "--lmax",
              ValueForm.whole("4|8|64", 4, 64),
              "the band's most SS blocks; 64 above 24 GHz")
          .byDefault(Beam.PLAIN.lmax());

  public static final Setting<Rntis> RNTI =
      declare(
              WITH_RNTI,
              "--rnti",
              ValueForm.parsed("RNTI[,RNTI...]|unknown", Rntis::parse, "0x4601,0xffff", "unknown"),
              "the addressees to accept, in decimal or 0x hex; a sender uses the first")
          .byDefault(Rntis.UNKNOWN, "unknown, which leaves 8 check bits; none with nr-downlink")
          .inEffect(NrSettings::rntis);

  public static final Setting<Integer> SCRAMBLING_ID =
      declare(
              WITH_SCRAMBLING,
              "--scrambling-id",
              upTo("ID", FrameScrambling.MAX_ID),
              "undo the scrambling with this n_ID, which is the cell id unless another is configured")
          .byDefault(null, "the soft bits are descrambled");

  public static final Setting<Integer> SCRAMBLING_RNTI =
      declare(
              WITH_SCRAMBLING,
              "--scrambling-rnti",
              upTo("RNTI", Rntis.MAX),
              "n_RNTI of the scrambling")
          .byDefault(0, "0, as in a common search space")
          .refusedWith(
              SCRAMBLING_ID, (rnti, id) -> id == null, "is half of the seed; add --scrambling-id");

  public static final Setting<Boolean> RATE_RECOVERED =
      new Setting<>(
              Topic.NR,
              "--rate-recovered",
              ValueForm.toggle(),
              "A frame holds the N values after rate recovery, for each segment; with nr-pbch, -E 512"
                  + " says the same")
          .byDefault(false)
          .refusedWith(
              PRESET,
              (on, preset) -> on && !CodeSettings.isNr(preset),
              "is for the 5G presets; with --preset {other}, leave out the flags of the map");

  static {
    onlyFor("nr-pbch", CELL_ID);
  }

  private NrSettings() {}

  /** Declares a setting of some presets, whose names have commas between them. */
  private static <T> Setting<T> declare(
      String owners, String flag, ValueForm<T> form, String help) {
    return onlyFor(owners, new Setting<>(Topic.NR, flag, form, owners + ": " + help));
  }

  private static <T> Setting<T> onlyFor(String owners, Setting<T> setting) {
    List<String> names = List.of(owners.split(", "));
    return setting.refusedWith(
        PRESET,
        (value, preset) -> preset == null || !names.contains(preset.name()),
        "is for --preset "
            + String.join(" or ", names)
            + ", not {other}; change the preset or leave it out");
  }

  private static ValueForm<Integer> upTo(String label, int max) {
    return new ValueForm<>(
        label,
        given -> WholeNumbers.upTo(max, given.flag(), given.text()),
        n -> n,
        List.of(0, max));
  }

  /**
   * The standard fixes N, and each channel's CRC, so those settings may only repeat what it says.
   */
  static NrScheme scheme(LinkSpec spec) {
    NrScheme scheme = isRateRecovered(spec) ? channel(spec).rateRecovered() : channel(spec);
    PolarCode code = scheme.code();
    if (spec.has(LENGTH) && spec.get(LENGTH) != code.length()) {
      throw new BadInputException(
          "-N %d contradicts --preset %s, whose sizes give N = %d; -E sets the soft bits in a frame"
              .formatted(spec.get(LENGTH), spec.get(PRESET), code.length()));
    }
    if (spec.has(CRC) && spec.get(CRC).polynomial() != code.crc().polynomial()) {
      throw new BadInputException(
          "--crc " + CodeSettings.FIXED_BY_STANDARD.replace("{other}", spec.get(PRESET).name()));
    }
    return scheme;
  }

  /** A broadcast always has 864 values on air, so a frame of 512 can only be its code word. */
  private static boolean isRateRecovered(LinkSpec spec) {
    return spec.get(RATE_RECOVERED)
        || (spec.get(PRESET).chain() == Chain.PBCH && spec.get(FRAME_LENGTH) == Pbch.CODE_BITS);
  }

  private static NrScheme channel(LinkSpec spec) {
    Integer payloadBits = spec.chosen(PAYLOAD_BITS);
    Integer frameLength = spec.chosen(FRAME_LENGTH);
    if (payloadBits == null || frameLength == null) {
      throw new BadInputException(
          "--preset %s has no default size; give the payload bits and the soft bits in a frame, as in -K 39 -E 432"
              .formatted(spec.get(PRESET)));
    }
    boolean positiveIsOne = spec.get(POSITIVE_IS_ONE);
    return switch (spec.get(PRESET).chain()) {
      case PBCH -> {
        Pbch.checkSizes(payloadBits, frameLength == Pbch.CODE_BITS ? Pbch.SENT_BITS : frameLength);
        yield new Pbch(beam(spec), positiveIsOne);
      }
      case PDCCH ->
          new Pdcch(payloadBits, frameLength, spec.get(RNTI), scrambling(spec), positiveIsOne);
      case UCI -> new Uci(payloadBits, frameLength, scrambling(spec), positiveIsOne);
      case DOWNLINK ->
          new Downlink(
              payloadBits,
              frameLength,
              spec.get(CRC),
              rntis(spec),
              scrambling(spec),
              positiveIsOne);
      case PLAIN -> throw new IllegalArgumentException(spec.get(PRESET) + " is no 5G preset");
    };
  }

  private static Beam beam(LinkSpec spec) {
    return new Beam(
        requireNonNullElse(spec.find(CELL_ID), Beam.NONE),
        requireNonNullElse(spec.find(SSB_INDEX), Beam.NONE),
        spec.get(LMAX));
  }

  /** A DCI always has an RNTI on its CRC; the bare chain has one only if it is told so. */
  private static @Nullable Rntis rntis(LinkSpec spec) {
    return spec.get(PRESET).chain() == Chain.DOWNLINK ? spec.given(RNTI) : spec.get(RNTI);
  }

  private static FrameScrambling scrambling(LinkSpec spec) {
    return new FrameScrambling(
        requireNonNullElse(spec.find(SCRAMBLING_ID), FrameScrambling.NONE),
        spec.get(SCRAMBLING_RNTI));
  }
}
