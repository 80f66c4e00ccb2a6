package org.polarflip.decode.symbols;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.Encoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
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

  /** Rounds of a fit. The gain settles quickly, and decoding needs no more. The noise is slow. */
  private static final int ROUNDS_FOR_THE_GAIN = 3;

  private static final int ROUNDS_FOR_THE_SNR = 10;

  /** No frame decodes this far below the waterfall, so such a fit is to another code word. */
  private static final double IMPOSSIBLE_MARGIN = 0.25;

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
  private final Encoder encoder;
  private final float[] signs;
  private final ChannelEstimate measured = new ChannelEstimate();
  private byte[] payload = {};

  Demodulator(
      Modulation modulation, Scheme scheme, double assumedEsN0, @Nullable PhaseHarmonic harmonic) {
    this.assumedEsN0 = assumedEsN0;
    constellation = modulation.constellation();
    linear = constellation.isLinear();
    symbols = new ReceivedSymbols(modulation, scheme.frameLength());
    encoder = scheme.newEncoder();
    signs = new float[scheme.frameLength()];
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
      fit.refine(channel, grid != null, ROUNDS_FOR_THE_GAIN);
    } else if (grid != null) {
      fit.refine(channel, true, 1);
    }
  }

  /** Fits an estimate's gain and noise. BPSK and QPSK need neither: their LLRs only scale. */
  void fitLevels(ChannelEstimate channel) {
    if (!linear) {
      fit.refine(channel, false, ROUNDS_FOR_THE_GAIN);
    }
  }

  /** Whether the frame is so strong under an estimate that noise cannot be why it fails. */
  boolean isStrong(ChannelEstimate channel) {
    fit.refine(channel, false, ROUNDS_FOR_THE_SNR);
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
    ChannelEstimate best = channel;
    if (!linear) {
      // The decoder's own measure holds only where a soft value is a bit plus Gaussian noise.
      best = fitToPayload(frame, channel);
      double esN0 = best.esN0() / constellation.bitsPerSymbol();
      frame.result().setFit(pass.inverted(), pass.result().crcMask(), pass.correctedBits(), esN0);
    }
    if (grid != null) {
      frame.result().setCarrierOffset(best.meanFrequency());
    }
  }

  /** Measures the channel against the symbols of a frame's payload. */
  private ChannelEstimate fitToPayload(Job frame, ChannelEstimate channel) {
    payload = frame.result().copyPayload(payload);
    encoder.encode(payload, signs);
    load(frame);
    fit.fitTo(signs, measured.copyFrom(channel), grid != null);
    // The encoder knows no inversion, and no RNTI or scrambling that was the frame's own.
    return measured.esN0() > IMPOSSIBLE_MARGIN * assumedEsN0 ? measured : channel;
  }
}
