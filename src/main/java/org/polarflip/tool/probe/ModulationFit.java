package org.polarflip.tool.probe;

import static org.polarflip.link.SymbolSettings.CONSTELLATION;
import static org.polarflip.link.SymbolSettings.MAX_OFFSET;
import static org.polarflip.link.SymbolSettings.MODULATION;
import static org.polarflip.link.SymbolSettings.SEARCHES_CARRIER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.link.Topic;
import org.polarflip.signal.symbols.BlindDemodulator;
import org.polarflip.signal.symbols.ChannelEstimate;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Modulation;

/**
 * How well one modulation explains some symbols, with the carrier locked or found block by block.
 *
 * @param settings the modulation, and what the receiver needs for this carrier
 * @param nats the log-likelihood over that of noise, less what the fitted values gain by chance
 * @param blockSymbols the length of the blocks in which the carrier was taken to be steady
 * @param carrier what the carrier does, in words
 */
record ModulationFit(LinkSpec settings, double nats, int blockSymbols, String carrier) {
  /** A burst has a carrier of its own, so short blocks are tried too. */
  private static final List<Integer> BLOCK_SYMBOLS = List.of(SymbolPieces.SYMBOLS, 64, 32);

  private static final int FEW_PIECES = 3;

  /** What fitting the SNR to a block costs, and what choosing its frequency and phase adds. */
  private static final double SNR_NATS = 1.5;

  private static final double CARRIER_NATS = 6;

  /** A fit that is so much likelier than another rules that one out. */
  private static final double DECISIVE_NATS = 25;

  /** The blocks' carriers count as one angle if their mean phasor is this long. */
  private static final double STEADY_PHASOR = 0.8;

  /** The search's range is set to this many times the offsets that were seen. */
  private static final double OFFSET_MARGIN = 1.5;

  /**
   * The modulations that the flags and the symbols leave open, the likeliest first.
   *
   * @param pieces from {@link SymbolPieces}
   * @param complex whether the input is known to be complex
   */
  static List<ModulationFit> plausible(List<float[]> pieces, LinkSpec given, boolean complex) {
    LinkSpec known = given.without(setting -> setting.topic() != Topic.SYMBOLS);
    Stream<LinkSpec> modulations =
        known.has(MODULATION) || known.has(CONSTELLATION)
            ? Stream.of(known)
            : Stream.of(SymbolSettings.Named.values()).map(name -> known.set(MODULATION, name));
    // Input of no stated type is mostly soft bits, and a few pieces show that.
    if (!complex && pieces.size() > FEW_PIECES) {
      List<ModulationFit> early = plausible(pieces.subList(0, FEW_PIECES), given, complex);
      if (early.size() == 1
          && early.get(0).beatsNoise()
          && !SymbolSettings.keepsSymbols(early.get(0).settings)) {
        return early;
      }
    }
    List<ModulationFit> fits =
        modulations
            .map(settings -> withLikeliestCarrier(pieces, settings))
            .sorted(Comparator.comparingDouble(fit -> -fit.nats))
            .toList();
    return fits.stream().filter(fit -> fit.nats > fits.get(0).nats - DECISIVE_NATS).toList();
  }

  private static ModulationFit withLikeliestCarrier(List<float[]> pieces, LinkSpec settings) {
    ModulationFit locked = of(pieces, settings, false, SymbolPieces.SYMBOLS);
    ModulationFit searched =
        BLOCK_SYMBOLS.stream()
            .map(symbols -> of(pieces, settings, true, symbols))
            .max(Comparator.comparingDouble(ModulationFit::nats))
            .orElseThrow();
    ModulationFit lockedInBursts = of(pieces, settings, false, searched.blockSymbols);
    return Stream.of(locked, lockedInBursts, searched)
        .max(Comparator.comparingDouble(ModulationFit::nats))
        .orElseThrow();
  }

  private static ModulationFit of(
      List<float[]> pieces, LinkSpec settings, boolean searches, int symbols) {
    Constellation points = SymbolSettings.constellation(settings);
    BlindDemodulator demodulator = BlindDemodulator.of(points, searches, symbols);
    double total = 0;
    List<ChannelEstimate> channels = new ArrayList<>();
    for (float[] piece : pieces) {
      for (int at = 0; at < piece.length; at += 2 * symbols) {
        ChannelEstimate channel = demodulator.fit(piece, at, symbols);
        double nats = demodulator.natsOverNoise() - SNR_NATS - (searches ? CARRIER_NATS : 0);
        // A block that fits worse than noise may be noise, between bursts.
        total += Math.max(0, nats);
        if (nats > CARRIER_NATS) {
          channels.add(new ChannelEstimate().copyFrom(channel));
        }
      }
    }
    return searches
        ? new ModulationFit(
            withSearch(settings, channels), total, symbols, describe(channels, points.symmetry()))
        : new ModulationFit(settings, total, symbols, "the carrier is locked");
  }

  private static LinkSpec withSearch(LinkSpec settings, List<ChannelEstimate> channels) {
    if (settings.has(SEARCHES_CARRIER) && !settings.get(SEARCHES_CARRIER)) {
      return settings;
    }
    DescriptiveStatistics offsets = new DescriptiveStatistics();
    channels.forEach(channel -> offsets.addValue(Math.abs(channel.meanFrequency())));
    // A short block now and then fits a wrong frequency, so the largest says little.
    double wanted = Math.ceil(100 * OFFSET_MARGIN * offsets.getPercentile(75)) / 100;
    LinkSpec searching = settings.set(SEARCHES_CARRIER, true);
    return !settings.has(MAX_OFFSET) && wanted > settings.get(MAX_OFFSET)
        ? searching.set(MAX_OFFSET, Math.min(Modulation.MOST_OFFSET, wanted))
        : searching;
  }

  private static String describe(List<ChannelEstimate> channels, int symmetry) {
    DescriptiveStatistics offsets = new DescriptiveStatistics();
    double re = 0;
    double im = 0;
    for (ChannelEstimate channel : channels) {
      offsets.addValue(channel.meanFrequency());
      re += Math.cos(symmetry * channel.phase());
      im += Math.sin(symmetry * channel.phase());
    }
    double median = offsets.getPercentile(50);
    String how = "its phase wanders, or differs from burst to burst";
    if (Math.abs(median) > 2 * (offsets.getPercentile(75) - offsets.getPercentile(25))) {
      how = String.format(Locale.ROOT, "it turns by %.2g cycles a symbol", median);
    } else if (Math.hypot(re, im) > STEADY_PHASOR * channels.size()) {
      long degrees = Math.round(Math.toDegrees(Math.atan2(im, re)) / symmetry);
      how = "the points stand at an angle of " + degrees + " degrees";
    }
    return "the carrier is not locked: " + how;
  }

  /** Whether the symbols are strong enough to rule out noise. */
  boolean beatsNoise() {
    return nats > DECISIVE_NATS;
  }

  String name() {
    return settings.has(CONSTELLATION) ? "the given points" : SymbolSettings.name(settings);
  }
}
