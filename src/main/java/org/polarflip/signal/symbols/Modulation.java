package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * How a link's frames become complex symbols, and what the receiver knows of the carrier. Symbols
 * are stored as I and Q in turn. Immutable.
 *
 * <p>Bits are given as the signs of their soft values, and a negative one is a 1 in a point's
 * index. The sync word, the gap after it and the frame are each filled up to whole symbols.
 */
public final class Modulation {
  /**
   * Beyond this the matched filter before us is off too, and QPSK's fourth power nears aliasing.
   */
  public static final double MOST_OFFSET = 0.1;

  /** An offset of this share of the largest one is at the edge of the search. */
  private static final double EDGE_SHARE = 0.9;

  private final Constellation constellation;
  private final float signOfZero;
  private final float[] syncSymbols;
  private final int gapSymbols;
  private final boolean searchesCarrier;
  private final double maxOffset;
  private final String name;

  /**
   * @param signOfZero the soft value of a bit 0, +1 or -1
   * @param syncWord empty if there is none
   * @param gapValues the soft values between the sync word and the frame
   * @param maxOffset in cycles a symbol; it counts only if the carrier is searched
   * @param name for the statistics; it may be empty
   */
  public Modulation(
      Constellation constellation,
      float signOfZero,
      float[] syncWord,
      int gapValues,
      boolean searchesCarrier,
      double maxOffset,
      String name) {
    this.name = name;
    this.constellation = constellation;
    this.signOfZero = signOfZero;
    this.searchesCarrier = searchesCarrier;
    this.maxOffset = searchesCarrier ? maxOffset : 0;
    syncSymbols = map(syncWord);
    gapSymbols = syncWord.length == 0 ? 0 : symbolsFor(gapValues);
  }

  /** Empty if it was given none. */
  public String name() {
    return name;
  }

  public Constellation constellation() {
    return constellation;
  }

  public boolean searchesCarrier() {
    return searchesCarrier;
  }

  /** The largest carrier offset, in cycles a symbol; 0 if the carrier is locked. */
  public double maxOffset() {
    return maxOffset;
  }

  /** Whether an offset is at the edge of a search that could be wider, or beyond it. */
  public boolean nearsMaxOffset(double offset) {
    return maxOffset > 0 && maxOffset < MOST_OFFSET && Math.abs(offset) > EDGE_SHARE * maxOffset;
  }

  /** The sync word's symbols. The caller must not change them. */
  public float[] syncSymbols() {
    return syncSymbols;
  }

  /** The symbols from the start of the sync word to the start of the frame; 0 if there is none. */
  public int leadSymbols() {
    return syncSymbols.length / 2 + gapSymbols;
  }

  /** The symbols that carry so many soft values. */
  public int symbolsFor(int values) {
    return (values + constellation.bitsPerSymbol() - 1) / constellation.bitsPerSymbol();
  }

  /** The symbols that carry these soft values, with a mean power of 1. */
  public float[] map(float[] values) {
    float[] symbols = new float[2 * symbolsFor(values.length)];
    for (int symbol = 0; symbol < symbols.length / 2; symbol++) {
      int point = point(values, symbol);
      symbols[2 * symbol] = constellation.re(point);
      symbols[2 * symbol + 1] = constellation.im(point);
    }
    return symbols;
  }

  /** The point of one of those symbols. */
  int point(float[] values, int symbol) {
    int bits = constellation.bitsPerSymbol();
    int point = 0;
    for (int i = symbol * bits; i < (symbol + 1) * bits; i++) {
      point =
          2 * point + (Float.floatToRawIntBits(i < values.length ? values[i] : signOfZero) >>> 31);
    }
    return point;
  }

  /** The symbols of the sync word, of a gap of zero bits, and of a frame with these soft values. */
  public float[] mapWithSyncWord(float[] frame) {
    float[] zeros = new float[gapSymbols * constellation.bitsPerSymbol()];
    Arrays.fill(zeros, signOfZero);
    float[] data = map(frame);
    float[] symbols = Arrays.copyOf(syncSymbols, 2 * leadSymbols() + data.length);
    System.arraycopy(map(zeros), 0, symbols, syncSymbols.length, 2 * gapSymbols);
    System.arraycopy(data, 0, symbols, 2 * leadSymbols(), data.length);
    return symbols;
  }

  /**
   * About the Es/N0 of a symbol at which each of its bits carries as much as a BPSK value does at
   * that Es/N0. Both are ratios. It equates Shannon's capacities, and is exact for BPSK and QPSK.
   */
  public double symbolEsN0(double valueEsN0) {
    int bits = constellation.bitsPerSymbol();
    return bits == 1 ? valueEsN0 : StrictMath.pow(1 + 2 * valueEsN0, bits / 2.0) - 1;
  }

  /** The reverse of {@link #symbolEsN0}. */
  public double valueEsN0(double symbolEsN0) {
    int bits = constellation.bitsPerSymbol();
    return bits == 1 ? symbolEsN0 : (StrictMath.pow(1 + symbolEsN0, 2.0 / bits) - 1) / 2;
  }
}
