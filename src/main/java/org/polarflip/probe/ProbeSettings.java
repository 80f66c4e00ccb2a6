package org.polarflip.probe;

import static java.util.Objects.requireNonNullElse;
import static org.polarflip.link.CodeSettings.BIT_REVERSED;
import static org.polarflip.link.CodeSettings.CONSTRUCTION;
import static org.polarflip.link.CodeSettings.CRC;
import static org.polarflip.link.CodeSettings.DESIGN_SNR;
import static org.polarflip.link.CodeSettings.FROZEN_SET;
import static org.polarflip.link.CodeSettings.INFO_SET;
import static org.polarflip.link.CodeSettings.LENGTH;
import static org.polarflip.link.CodeSettings.LSB_FIRST;
import static org.polarflip.link.CodeSettings.PAYLOAD_BITS;
import static org.polarflip.link.CodeSettings.POSITIVE_IS_ONE;
import static org.polarflip.link.CodeSettings.PRESET;
import static org.polarflip.link.CodeSettings.SYSTEMATIC;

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
import org.polarflip.frame.SampleType;
import org.polarflip.link.CodeSettings;
import org.polarflip.link.DecodingSettings;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;

/** From the user's flags to what a probe searches, and from its finding back to flags. */
public final class ProbeSettings {
  private static final List<Boolean> EITHER = List.of(false, true);

  private final LinkSpec given;
  private final PolarCode code;
  private final int payloadBits;

  public ProbeSettings(LinkSpec given) {
    if (given.get(PRESET).isNr()) {
      throw new BadInputException(
          "the standard fixes the code of --preset %s, so there is nothing to probe; check --positive, and for scrambled soft bits --ssb-index or --scrambling-id"
              .formatted(given.get(PRESET)));
    }
    this.given = given;
    code = usable();
    payloadBits = requireNonNullElse(given.given(PAYLOAD_BITS), code.payloadBits());
  }

  /** The CRC is still to be found, so the sizes are checked without one. */
  private PolarCode usable() {
    try {
      LinkSpec sized = given.without(setting -> hasPositions() && setting.equals(PAYLOAD_BITS));
      return sized.set(CRC, Crc.NONE).scheme().code();
    } catch (BadInputException e) {
      // A reliability order needs K and the CRC to give positions at all.
      return given.scheme().code();
    }
  }

  public int length() {
    return code.length();
  }

  /** Whether the flags rule out anything that the {@link #open} search tries. */
  public boolean narrows() {
    return !known().equals(open());
  }

  /** Everything but the sizes and a position file is open. */
  public SearchSpace open() {
    Stream<Crc> named = Crc.names().stream().map(Crc::parse);
    Stream<Crc> own = Stream.ofNullable(given.given(CRC));
    List<Crc> crcs = Stream.concat(own, named).filter(crc -> crc.width() > 0).distinct().toList();
    return space(crcs, Design.all(), EITHER, EITHER, EITHER);
  }

  /** What the flags give is taken as known. */
  public SearchSpace known() {
    List<Crc> crcs = open().crcs();
    if (given.get(CRC).width() == 0) {
      throw new BadInputException(
          "probe judges by the CRC, so --crc none leaves it blind; leave it out");
    }
    List<Design> designs =
        given.has(DESIGN_SNR)
            ? List.of(new Design(given.get(CONSTRUCTION), given.get(DESIGN_SNR)))
            : Design.all().stream()
                .filter(
                    d -> !given.has(CONSTRUCTION) || d.construction() == given.get(CONSTRUCTION))
                .toList();
    return space(
        !given.has(CRC) ? crcs : crcs.subList(0, 1),
        designs,
        choices(given.given(BIT_REVERSED)),
        choices(given.given(SYSTEMATIC)),
        choices(given.given(LSB_FIRST)));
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
    return CodeSettings.listsPositions(given);
  }

  /** The settings of a finding. */
  public LinkSpec spec(Finding finding) {
    Match match = finding.match();
    Guess guess = match.guess();
    boolean positiveIsOne = match.withSign(-1) > match.withSign(1);
    LinkSpec spec =
        positions(guess.design())
            .set(LENGTH, length())
            .set(PAYLOAD_BITS, guess.payloadBits())
            .set(CRC, guess.crc())
            .set(BIT_REVERSED, guess.bitReversed())
            .set(POSITIVE_IS_ONE, positiveIsOne);
    spec = guess.systematic() ? spec.set(SYSTEMATIC, true) : spec;
    spec = guess.lsbFirst() ? spec.set(LSB_FIRST, true) : spec;
    // One pass in the other sign may be a wrong last bit.
    boolean bothSigns = match.withSign(positiveIsOne ? 1 : -1) > 1;
    if (bothSigns && !finding.framing().has(FramingSettings.SYNC_WORD)) {
      spec = spec.set(DecodingSettings.EITHER_POLARITY, true);
    }
    SampleType type = requireNonNullElse(given.given(FramingSettings.FORMAT), finding.type());
    spec = type == SampleType.F32 ? spec : spec.set(FramingSettings.FORMAT, type);
    return spec.overriddenBy(finding.framing());
  }

  private LinkSpec positions(Design design) {
    if (hasPositions()) {
      return given.without(s -> !s.equals(INFO_SET) && !s.equals(FROZEN_SET));
    }
    LinkSpec spec = LinkSpec.DEFAULTS.set(CONSTRUCTION, design.construction());
    return design.construction() == Construction.NR ? spec : spec.set(DESIGN_SNR, design.snrDb());
  }

  /** One line to paste into a shell; a sender's tag name stays text there. */
  public static String line(List<String> flags) {
    return flags.stream()
        .map(Terminal::safe)
        .map(word -> word.matches("[\\w,./:=+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  /** What an open search tries of the code. */
  public List<String> tried() {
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
