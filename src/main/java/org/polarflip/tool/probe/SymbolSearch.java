package org.polarflip.tool.probe;

import static org.polarflip.link.CodeSettings.PRESET;
import static org.polarflip.link.FramingSettings.FORMAT;
import static org.polarflip.link.SymbolSettings.SEARCHES_CARRIER;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.polarflip.frame.SampleType;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;

/**
 * What the input is if its values are I and Q in turn, and what follows from that for the search.
 *
 * @param symbols the sample format in which a modulation fits best
 * @param firstIndex where the signal begins in its stream
 * @param fits the modulations that it may have, the likeliest first
 * @param complex whether its type or the user says that it is complex
 */
record SymbolSearch(Signal symbols, int firstIndex, List<ModulationFit> fits, boolean complex) {
  /** Empty if no sample format gives values about zero. */
  static Optional<SymbolSearch> of(SampleFormats formats, LinkSpec given, boolean complex) {
    return formats.likely().stream()
        .filter(signal -> signal.part() == null && !signal.centred())
        .map(
            signal -> {
              SymbolPieces sample = SymbolPieces.of(signal);
              List<ModulationFit> fits = ModulationFit.plausible(sample.pieces(), given, complex);
              return new SymbolSearch(signal, sample.firstIndex(), fits, complex);
            })
        .max(Comparator.comparingDouble(search -> search.fits.get(0).nats()));
  }

  /**
   * Whether the symbols show a modulation or a carrier under which their parts are no soft bits.
   */
  boolean needsDemodulation() {
    return fits.get(0).beatsNoise() && SymbolSettings.keepsSymbols(fits.get(0).settings());
  }

  /** Whether the symbols rule out BPSK and QPSK. */
  boolean isAboveQpsk() {
    return fits.stream().allMatch(fit -> SymbolSettings.hasOwnPoints(fit.settings()));
  }

  /**
   * Soft values under each modulation that stands out or was given. BPSK and QPSK on a locked
   * carrier are left out, since their parts are soft values already.
   */
  Stream<List<Signal>> demodulated() {
    return fits.stream()
        .filter(fit -> fits.size() == 1 || fits.get(0).beatsNoise())
        .filter(fit -> SymbolSettings.keepsSymbols(fit.settings()))
        .map(fit -> Demodulation.signals(symbols, firstIndex, fit));
  }

  /**
   * The ways in which a link with the robust preset may have made the input. Its sync word and CRC
   * tell a modulation that the symbols alone are too weak to show.
   */
  Stream<LinkSpec> asRobust(LinkSpec given) {
    LinkSpec preset = given.set(PRESET, PRESET.parse("robust"));
    LinkSpec link = symbols.type() == SampleType.F32 ? preset : preset.set(FORMAT, symbols.type());
    Stream<LinkSpec> asSymbols =
        fits.stream()
            .map(ModulationFit::settings)
            .filter(one -> complex || fits.get(0).beatsNoise() || !SymbolSettings.hasOwnPoints(one))
            .map(one -> one.without(s -> s.equals(SEARCHES_CARRIER) && !given.has(s)))
            .map(link::overriddenBy);
    if (complex) {
      return asSymbols;
    }
    if (!needsDemodulation()
        && fits.get(0).beatsNoise()
        && fits.get(0).name().equals(SymbolSettings.Named.QPSK.toString())) {
      return Stream.of(link); // Pairs of soft bits are the same as locked QPSK.
    }
    // Soft bits would decode those bursts too whose carrier happens to be near 0 degrees.
    return needsDemodulation()
        ? Stream.concat(asSymbols, Stream.of(link))
        : Stream.concat(Stream.of(link), asSymbols);
  }

  /** What the symbols alone show; empty where the values may as well be soft bits. */
  Optional<String> description() {
    ModulationFit best = fits.get(0);
    if (!best.beatsNoise()) {
      return Optional.of(
              fits.size() == 1
                  ? "the symbols are too weak to tell whether they are " + best.name()
                  : "the symbols are too weak to tell their modulation; give --modulation")
          .filter(unused -> complex);
    }
    if (!complex && !needsDemodulation()) {
      return Optional.empty();
    }
    String names = fits.stream().map(ModulationFit::name).collect(Collectors.joining(" or "));
    return Optional.of(
        "%s %s%s, and %s"
            .formatted(
                complex ? "the symbols fit" : "as I and Q in turn, the values fit",
                names,
                fits.size() > 1 ? " (they are too weak to tell which)" : "",
                best.carrier()));
  }
}
