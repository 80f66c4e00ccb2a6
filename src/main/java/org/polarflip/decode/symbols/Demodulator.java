package org.polarflip.decode.symbols;

import org.jspecify.annotations.Nullable;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.signal.symbols.CarrierGrid;
import org.polarflip.signal.symbols.ChannelEstimate;
import org.polarflip.signal.symbols.ChannelFit;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Demapper;
import org.polarflip.signal.symbols.Modulation;
import org.polarflip.signal.symbols.PhaseHarmonic;
import org.polarflip.signal.symbols.PhaseTerms;
import org.polarflip.signal.symbols.ReceivedSymbols;

/**
 * Holds one frame of symbols at a time, and turns it into soft values. Until a frame shows its own
 * SNR, that of the code's waterfall is assumed: a stronger frame decodes under it too. Not
 * thread-safe.
 */
final class Demodulator {
  /** A frame this far above the waterfall should decode, so its failure has another cause. */
  private static final double STRONG_MARGIN = 2;

  final Constellation constellation;
  final ReceivedSymbols symbols;
  final Demapper demapper;

  /** The Es/N0 of a symbol at the code's waterfall, as a ratio. */
  final double assumedEsN0;

  /** Null where the carrier is locked. */
  final @Nullable PhaseTerms terms;

  private final @Nullable CarrierGrid grid;
  private final ChannelFit fit;
  private final boolean linear;

  Demodulator(
      Modulation modulation,
      int frameLength,
      double assumedEsN0,
      @Nullable PhaseHarmonic harmonic) {
    this.assumedEsN0 = assumedEsN0;
    constellation = modulation.constellation();
    linear = constellation.isLinear();
    symbols = new ReceivedSymbols(modulation, frameLength);
    demapper = new Demapper(symbols);
    fit = new ChannelFit(symbols);
    terms = harmonic == null ? null : new PhaseTerms(symbols, harmonic, assumedEsN0);
    grid = terms == null ? null : new CarrierGrid(terms, 1);
  }

  void load(Job frame) {
    symbols.load(frame.floats(), frame.offset(), frame.symbolCount());
  }

  /** The rotations of the constellation that nothing but the CRC tells apart in this frame. */
  int rotations() {
    return grid == null || symbols.hasSyncWord() ? 1 : constellation.symmetry();
  }

  /** Writes the likeliest channel, as far as the symbols show it without the code. */
  void estimate(ChannelEstimate channel) {
    channel.reset(assumedEsN0);
    if (grid != null) {
      grid.search(1, 0);
      grid.cell(0, channel);
    }
    if (!linear) {
      fit.refine(channel, grid != null);
    } else if (grid != null) {
      fit.refineOnce(channel, true);
    }
  }

  /** Fits an estimate's gain and noise. BPSK and QPSK need neither: their LLRs only scale. */
  void fitLevels(ChannelEstimate channel) {
    if (!linear) {
      fit.refine(channel, false);
    }
  }

  /** Whether the frame is so strong under an estimate that noise cannot be why it fails. */
  boolean isStrong(ChannelEstimate channel) {
    fit.refine(channel, false);
    return channel.esN0() > STRONG_MARGIN * assumedEsN0;
  }

  /** Gives a frame the result of a pass that was demodulated under an estimate. */
  void report(Job frame, Job pass, ChannelEstimate channel) {
    int nans = frame.nanValues();
    int infinities = frame.infiniteValues();
    frame.takeResult(pass);
    frame.result().setInputReport(nans, infinities, pass.result().looksLikeSignal());
    if (pass.status() != Status.OK) {
      return;
    }
    if (grid != null) {
      frame.result().setCarrierOffset(channel.meanFrequency());
    }
    if (!linear) {
      // The decoder's measure holds only where a soft value is a bit plus Gaussian noise.
      double esN0 = channel.esN0() / constellation.bitsPerSymbol();
      frame.result().setFit(pass.inverted(), pass.result().crcMask(), pass.correctedBits(), esN0);
    }
  }
}
