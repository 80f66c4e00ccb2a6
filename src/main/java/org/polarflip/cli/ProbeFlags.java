package org.polarflip.cli;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Terminal;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.probe.Design;
import org.polarflip.probe.Finding;
import org.polarflip.probe.Guess;
import org.polarflip.probe.Match;
import org.polarflip.probe.SearchSpace;

/** From the user's flags to what a probe searches, and from its finding back to flags. */
final class ProbeFlags {
  private static final List<Boolean> EITHER = List.of(false, true);

  private final SchemeOptions given;
  private final PolarCode code;
  private final int payloadBits;

  ProbeFlags(SchemeOptions given) {
    if (given.preset().isNr()) {
      throw new BadInputException(
          "the standard fixes the code of --preset %s, so there is nothing to probe; check --positive, and for scrambled soft bits --ssb-index or --scrambling-id"
              .formatted(given.preset()));
    }
    this.given = given;
    // The CRC is still to be found, so the sizes are checked without one.
    List<String> flags = new ArrayList<>(given.flags());
    flags.add("--crc=none");
    flags.removeIf(flag -> hasPositions() && flag.startsWith("-K="));
    code = usable(given, flags);
    payloadBits = requireNonNullElse(given.payloadBits, code.payloadBits());
  }

  private static PolarCode usable(SchemeOptions given, List<String> withoutCrc) {
    try {
      return LinkOptions.parse(withoutCrc).schemeOptions.scheme().code();
    } catch (BadInputException e) {
      // A reliability order needs K and the CRC to give positions at all.
      return given.scheme().code();
    }
  }

  int length() {
    return code.length();
  }

  /** Whether the flags rule out anything that the {@link #open} search tries. */
  boolean narrows() {
    return !known().equals(open());
  }

  /** Everything but the sizes and a position file is open. */
  SearchSpace open() {
    Stream<Crc> named = Crc.names().stream().map(Crc::parse);
    Stream<Crc> own = given.crc == null ? Stream.of() : Stream.of(Crc.parse(given.crc));
    List<Crc> crcs = Stream.concat(own, named).filter(crc -> crc.width() > 0).distinct().toList();
    return space(crcs, Design.all(), EITHER, EITHER, EITHER);
  }

  /** What the flags give is taken as known. */
  SearchSpace known() {
    List<Crc> crcs = open().crcs();
    if (given.crc != null && Crc.parse(given.crc).width() == 0) {
      throw new BadInputException(
          "probe judges by the CRC, so --crc none leaves it blind; leave it out");
    }
    List<Design> designs =
        given.designSnrDb != null
            ? List.of(new Design(given.construction(), given.designSnrDb))
            : Design.all().stream()
                .filter(d -> given.construction == null || d.construction() == given.construction())
                .toList();
    return space(
        given.crc == null ? crcs : crcs.subList(0, 1),
        designs,
        given.bitOrder == null ? EITHER : List.of(code.bitReversed()),
        choices(given.systematic),
        choices(given.lsbFirst));
  }

  private SearchSpace space(
      List<Crc> crcs,
      List<Design> designs,
      List<Boolean> order,
      List<Boolean> systematic,
      List<Boolean> lsb) {
    if (!hasPositions()) {
      return new SearchSpace(
          length(), payloadBits, crcs, designs, List.of(), order, systematic, lsb);
    }
    // The search also reads K as including the CRC, which is the count of the positions.
    List<Integer> positions = Arrays.stream(code.infoPositions()).boxed().toList();
    return new SearchSpace(
        length(), positions.size(), crcs, List.of(Design.PAPER), positions, order, systematic, lsb);
  }

  private static List<Boolean> choices(@Nullable Boolean known) {
    return known == null ? EITHER : List.of(known);
  }

  private boolean hasPositions() {
    return given.infoSet != null || given.frozenSet != null;
  }

  /** The flags of a finding, but for the sample type. */
  List<String> flags(Finding finding) {
    Match match = finding.match();
    Guess guess = match.guess();
    boolean positiveIsOne = match.withSign(-1) > match.withSign(1);
    List<String> flags =
        new ArrayList<>(List.of("-N", "" + length(), "-K", "" + guess.payloadBits()));
    flags.addAll(List.of("--crc", guess.crc().toString()));
    flags.addAll(positions(guess.design()));
    flags.addAll(List.of("--bit-order", guess.bitReversed() ? "reversed" : "natural"));
    flags.addAll(List.of("--positive", positiveIsOne ? "one" : "zero"));
    if (guess.systematic()) {
      flags.add("--systematic");
    }
    if (guess.lsbFirst()) {
      flags.add("--lsb-first");
    }
    // One pass in the other sign may be a wrong last bit.
    boolean bothSigns = match.withSign(positiveIsOne ? 1 : -1) > 1;
    if (bothSigns && !finding.framing().contains("--sync-word")) {
      flags.addAll(List.of("--polarity", "either"));
    }
    flags.addAll(finding.framing());
    return flags;
  }

  private List<String> positions(Design design) {
    if (hasPositions()) {
      return given.infoSet != null
          ? List.of("--info-set", given.infoSet.toString())
          : List.of("--frozen-set", String.valueOf(given.frozenSet));
    }
    if (design.construction() == Construction.NR) {
      return List.of("--construction", "5g");
    }
    String snr = BigDecimal.valueOf(design.snrDb()).stripTrailingZeros().toPlainString();
    String name = design.construction() == Construction.GA ? "ga" : "bec";
    return List.of("--construction", name, "--design-snr", snr);
  }

  /** One line to paste into a shell; a sender's tag name stays text there. */
  static String line(List<String> flags) {
    return flags.stream()
        .map(Terminal::safe)
        .map(word -> word.matches("[\\w,./:=+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** What an open search tries of the code. */
  List<String> tried() {
    String constructions =
        "constructions: ga and bec from %.0f to %.0f dB in steps of %s, and 5g"
            .formatted(Design.LOWEST_SNR_DB, Design.HIGHEST_SNR_DB, Design.SNR_STEP_DB);
    return List.of(
        "sizes: N = %d and K = %d, with and without the CRC in K".formatted(length(), payloadBits),
        hasPositions() ? "positions: those of the file" : constructions,
        "CRCs: " + open().crcs().stream().map(Crc::toString).collect(Collectors.joining(" ")),
        "conventions: both signs, both bit orders, systematic or not, either bit of a byte first");
  }
}
