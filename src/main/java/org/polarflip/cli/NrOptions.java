package org.polarflip.cli;

import static java.util.Objects.requireNonNullElse;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.nr.Beam;
import org.polarflip.nr.NrScheme;
import org.polarflip.nr.Numbers;
import org.polarflip.nr.Pbch;
import org.polarflip.nr.Pdcch;
import org.polarflip.nr.Rntis;
import org.polarflip.nr.Uci;
import picocli.CommandLine.Option;

/** The flags of the 5G presets. A field is null unless its flag was given. */
final class NrOptions {
  private static final int MAX_SCRAMBLING_ID = 0xFFFF;

  @Option(
      names = "-E",
      paramLabel = "BITS",
      description = "Soft bits in a frame; nr-pdcch and nr-uci need it, and -K (nr-pbch: 864).")
  @Nullable Integer frameLength;

  @Option(
      names = "--cell-id",
      paramLabel = "ID",
      description =
          "nr-pbch: the cell, 0 to 1007; the payload is then the plain message, and its MIB is read"
              + " (default: the payload stays scrambled).")
  @Nullable String cellId;

  @Option(
      names = "--ssb-index",
      paramLabel = "INDEX|search",
      description =
          "nr-pbch: undo this block's second scrambling (default: the soft bits are descrambled).")
  @Nullable String ssbIndex;

  @Option(
      names = "--lmax",
      paramLabel = "4|8|64",
      description = "nr-pbch: the band's most SS blocks; 64 above 24 GHz (default: 8).")
  @Nullable Integer lmax;

  @Option(
      names = "--rnti",
      paramLabel = "RNTI[,RNTI...]|unknown",
      description =
          "nr-pdcch: the addressees to accept, in decimal or 0x hex; a sender uses the first"
              + " (default: unknown, which leaves 8 check bits).")
  @Nullable String rnti;

  @Option(
      names = "--scrambling-id",
      paramLabel = "ID",
      description =
          "nr-pdcch: undo the scrambling with this n_ID, the cell id in a common search space"
              + " (default: the soft bits are descrambled).")
  @Nullable String scramblingId;

  @Option(
      names = "--scrambling-rnti",
      paramLabel = "RNTI",
      description = "nr-pdcch: n_RNTI of the scrambling (default: 0, as in a common search space).")
  @Nullable String scramblingRnti;

  /** Refuses the flags that a preset would ignore. */
  void refuseThoseNotOf(Preset preset) {
    if (frameLength != null && !preset.isNr()) {
      throw new BadInputException(
          "-E is for the 5G presets; with --preset " + preset + " a frame has -N soft bits");
    }
    if (cellId != null && preset == Preset.NR_PDCCH) {
      throw new BadInputException(
          "--cell-id is for --preset nr-pbch; for soft bits that are still scrambled, use --scrambling-id");
    }
    onlyWith(Preset.NR_PBCH, preset, "--cell-id", cellId);
    onlyWith(Preset.NR_PBCH, preset, "--ssb-index", ssbIndex);
    onlyWith(Preset.NR_PBCH, preset, "--lmax", lmax);
    onlyWith(Preset.NR_PDCCH, preset, "--rnti", rnti);
    onlyWith(Preset.NR_PDCCH, preset, "--scrambling-id", scramblingId);
    onlyWith(Preset.NR_PDCCH, preset, "--scrambling-rnti", scramblingRnti);
  }

  NrScheme scheme(Preset preset, @Nullable Integer payloadBits, boolean positiveIsOne) {
    if (preset == Preset.NR_PBCH) {
      Beam band = new Beam(Beam.NONE, Beam.NONE, requireNonNullElse(lmax, Beam.PLAIN.lmax()));
      return new Pbch(band.with(cellId, ssbIndex), positiveIsOne)
          .resized(
              requireNonNullElse(payloadBits, Pbch.PAYLOAD_BITS),
              requireNonNullElse(frameLength, Pbch.SENT_BITS));
    }
    if (payloadBits == null || frameLength == null) {
      throw new BadInputException(
          "--preset %s has no default size; give the payload bits and the soft bits in a frame, as in -K 39 -E 432"
              .formatted(preset));
    }
    if (preset == Preset.NR_UCI) {
      return new Uci(payloadBits, frameLength, positiveIsOne);
    }
    Rntis rntis = rnti == null ? Rntis.UNKNOWN : Rntis.parse(rnti);
    return new Pdcch(payloadBits, frameLength, rntis, scramblingSeed(), positiveIsOne);
  }

  private OptionalInt scramblingSeed() {
    if (scramblingId == null) {
      if (scramblingRnti != null) {
        throw new BadInputException("--scrambling-rnti is half of the seed; add --scrambling-id");
      }
      return OptionalInt.empty();
    }
    return Pdcch.seed(
        Numbers.upTo(Rntis.MAX, "--scrambling-rnti", requireNonNullElse(scramblingRnti, "0")),
        Numbers.upTo(MAX_SCRAMBLING_ID, "--scrambling-id", scramblingId));
  }

  private static void onlyWith(Preset owner, Preset preset, String flag, @Nullable Object value) {
    if (value != null && preset != owner) {
      throw new BadInputException(
          "%s is for --preset %s, not %s; change the preset or leave it out"
              .formatted(flag, owner, preset));
    }
  }
}
