package org.polarflip.signal.symbols;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Fits and demaps blocks of one length, for those who know no code and so no SNR. Not thread-safe.
 */
public final class BlindDemodulator {
  /** With no code to tell the SNR, a fit may start far from it, and then it moves slowly. */
  private static final int ROUNDS = 10;

  private final ReceivedSymbols symbols;
  private final ChannelFit fit;
  private final Demapper demapper;
  private final @Nullable CarrierGrid grid;
  private final ChannelEstimate channel = new ChannelEstimate();
  private final int values;
  private final double sector;

  /** The Es/N0 at which a fit starts, as a ratio: the points begin to stand apart there. */
  private final double esN0;

  /** For blocks of so many soft values. */
  public BlindDemodulator(Modulation modulation, int values) {
    this.values = values;
    symbols = new ReceivedSymbols(modulation, values);
    fit = new ChannelFit(symbols);
    demapper = new Demapper(symbols);
    sector = 2 * Math.PI / modulation.constellation().symmetry();
    esN0 = modulation.constellation().size();
    grid =
        modulation.searchesCarrier()
            ? new CarrierGrid(
                new PhaseTerms(symbols, new PhaseHarmonic(modulation.constellation(), esN0), esN0),
                1)
            : null;
  }

  /** For blocks of so many symbols with no sync word, at any offset that a link may search. */
  public static BlindDemodulator of(Constellation points, boolean searchesCarrier, int symbols) {
    // Beyond half a sector a symbol, two offsets give the same points.
    double range = Math.min(Modulation.MOST_OFFSET, 0.5 / points.symmetry());
    return new BlindDemodulator(
        new Modulation(points, 1, new float[0], 0, searchesCarrier, range, ""),
        symbols * points.bitsPerSymbol());
  }

  /** Fits the channel to so many symbols, I and Q in turn. The result is reused. */
  public ChannelEstimate fit(float[] parts, int offset, int count) {
    symbols.load(parts, offset, count);
    channel.reset(esN0);
    if (grid != null) {
      grid.search(1, 0);
      grid.cell(0, channel);
    }
    for (int round = 0; round < ROUNDS; round++) {
      fit.refine(channel, grid != null, 1);
    }
    return channel;
  }

  /** How much likelier the last block is under its fit than as noise, as a log-likelihood. */
  public double natsOverNoise() {
    return fit.natsOverNoise(channel);
  }

  /**
   * The last block's soft values. Of the carrier's phases that the symbols cannot tell apart, it
   * takes the one nearest to this one, in radians.
   */
  public float[] softValues(double phase) {
    if (grid != null && !symbols.hasSyncWord()) {
      channel.shift(0, sector * Math.rint((phase - channel.phase()) / sector));
    }
    float[] llrs = new float[demapper.length()];
    demapper.demap(channel, llrs);
    return Arrays.copyOf(llrs, values);
  }
}
