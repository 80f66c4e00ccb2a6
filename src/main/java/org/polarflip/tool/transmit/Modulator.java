package org.polarflip.tool.transmit;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Awgn;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.SampleType;
import org.polarflip.link.FramingSettings;
import org.polarflip.link.LinkSpec;
import org.polarflip.link.SymbolSettings;
import org.polarflip.signal.symbols.Constellation;
import org.polarflip.signal.symbols.Modulation;

/**
 * Turns payloads into what a demodulator would give: soft values, or for a complex type symbols, as
 * I and Q in turn. Not thread-safe.
 *
 * <p>The parts of BPSK and QPSK symbols are soft values, and as floats are true LLRs, or +1 and -1
 * if there is no noise. Other symbols have a mean power of 1. Integers fill their range.
 */
public final class Modulator {
  /** An integer type's range holds the largest part plus this many standard deviations of noise. */
  private static final double HEADROOM_DEVIATIONS = 3;

  private final FrameSigns signs;

  /** Null unless the output is complex. */
  private final @Nullable ComplexParts parts;

  /** Null where the parts of a symbol are soft values. */
  private final @Nullable Modulation modulation;

  private final float signOfZero;

  /** Whether the part that BPSK leaves empty gets noise too, as the carrier search reads both. */
  private final boolean fillsEmptyPart;

  /** The noise's deviation in a soft value or in a part of a symbol, before the gain. */
  private final double sigma;

  private final double gain;
  private final SplittableRandom noise;

  /**
   * Plans one link's frames.
   *
   * @param wholeFrames whether each frame travels by itself. It then needs no sync word, but keeps
   *     it where the receiver takes its symbols as pilots
   * @param ebN0Db that of the code, which does not count the sync word; null for no noise
   */
  public Modulator(
      LinkSpec link,
      SampleType type,
      boolean wholeFrames,
      @Nullable Double ebN0Db,
      SplittableRandom noise) {
    this.noise = noise;
    boolean keepsSymbols = type.isComplex() && SymbolSettings.keepsSymbols(link);
    signs = new FrameSigns(link, !wholeFrames || keepsSymbols);
    parts = type.isComplex() ? FramingSettings.parts(link) : null;
    modulation = SymbolSettings.hasOwnPoints(link) ? SymbolSettings.modulation(link) : null;
    signOfZero = link.scheme().code().positiveIsOne() ? -1 : 1;
    fillsEmptyPart = ebN0Db != null && link.get(SymbolSettings.SEARCHES_CARRIER);
    if (parts != null && parts.isQpsk() && !keepsSymbols) {
      checkWholeSymbols(signs.frameLength());
      checkWholeSymbols(signs.length());
    }
    Awgn channel =
        ebN0Db == null
            ? null
            : Awgn.atEbN0(ebN0Db, link.scheme().payloadBits(), signs.frameLength());
    Constellation points = modulation == null ? null : modulation.constellation();
    sigma =
        channel == null
            ? 0
            : channel.sigma() / Math.sqrt(points == null ? 1 : points.bitsPerSymbol());
    if (type.isFloat()) {
      gain = channel == null || points != null ? 1 : channel.llrMean();
    } else {
      double largest = points == null ? 1 : largestPart(points);
      gain = ((1L << (Byte.SIZE * type.bytes() - 1)) - 1) / (largest + HEADROOM_DEVIATIONS * sigma);
    }
  }

  private static void checkWholeSymbols(int frameLength) {
    if (frameLength % 2 != 0) {
      throw new BadInputException(
          "a frame of %d values fills no whole QPSK symbols; use --complex real, or --carrier search"
              .formatted(frameLength));
    }
  }

  private static double largestPart(Constellation points) {
    double largest = 0;
    for (int i = 0; i < points.size(); i++) {
      largest = Math.max(largest, Math.max(Math.abs(points.re(i)), Math.abs(points.im(i))));
    }
    return largest;
  }

  /** The soft values in a frame, with its sync word. */
  public int length() {
    return signs.length();
  }

  float[] modulate(byte[] payload) {
    float[] values = signs.of(payload);
    if (modulation != null) {
      return received(
          modulation.mapWithSyncWord(
              Arrays.copyOfRange(values, signs.leadLength(), values.length)));
    }
    if (parts == null) {
      return received(values);
    }
    values = received(parts.isQpsk() ? inPairs(values) : values);
    float[] symbols = parts.symbols(values, 0, values.length);
    if (fillsEmptyPart && !parts.isQpsk()) {
      float[] empty = received(new float[values.length]);
      for (int i = 0; i < empty.length; i++) {
        symbols[2 * i + (parts == ComplexParts.REAL ? 1 : 0)] = empty[i];
      }
    }
    return symbols;
  }

  /** Fills the sync word and the frame each up to whole QPSK symbols. */
  private float[] inPairs(float[] values) {
    int lead = signs.leadLength();
    int length = signs.frameLength();
    float[] filled = new float[lead + lead % 2 + length + length % 2];
    Arrays.fill(filled, signOfZero);
    System.arraycopy(values, 0, filled, 0, lead);
    System.arraycopy(values, lead, filled, lead + lead % 2, length);
    return filled;
  }

  /** Adds the noise and applies the gain, in place. */
  private float[] received(float[] sent) {
    for (int i = 0; i < sent.length; i++) {
      sent[i] = (float) (gain * (sigma == 0 ? sent[i] : sent[i] + sigma * noise.nextGaussian()));
    }
    return sent;
  }
}
