package org.polarflip.signal.symbols;

import java.util.Arrays;

/**
 * One frame's symbols, scaled to a mean power of 1: first the sync word and the gap, then the data.
 * Symbols that say nothing are erased: those that are missing, broken, or under a strong pulse.
 * Reused, and not thread-safe.
 */
public final class ReceivedSymbols {
  /** The usual power is a quantile of at most so many symbols, spread over the frame. */
  private static final int SAMPLE_SYMBOLS = 41;

  /**
   * That quantile. It lies below a pulse on a third of the frame, and above on-off keying's offs.
   */
  private static final double USUAL_QUANTILE = 5.0 / 8;

  /**
   * An outlier has this many times the usual power of the outermost point. Noise is so 3 in 1000.
   */
  private static final double OUTLIER_POWER = 6;

  /** Where three outliers lie within so many symbols, those between them are under a pulse too. */
  private static final int PULSE_SYMBOLS = 10;

  final Modulation modulation;

  /** Where the data begins, and where it ends. */
  final int lead;

  final int count;
  final float[] re;
  final float[] im;
  final boolean[] erased;

  private final double outlierPower;
  private final boolean zeroIsErasure;
  private final double[] powers;
  private final double[] sample = new double[SAMPLE_SYMBOLS];
  private int nans;
  private int infinities;

  /** For frames of so many soft values. */
  public ReceivedSymbols(Modulation modulation, int frameLength) {
    this.modulation = modulation;
    lead = modulation.leadSymbols();
    count = lead + modulation.symbolsFor(frameLength);
    re = new float[count];
    im = new float[count];
    erased = new boolean[count];
    powers = new double[count];
    outlierPower = OUTLIER_POWER * modulation.constellation().peakPower();
    zeroIsErasure = !modulation.constellation().holdsOrigin();
  }

  /** Takes so many symbols, I and Q in turn: the data, with or without all that leads it. */
  public void load(float[] input, int offset, int symbols) {
    if ((symbols != count && symbols != count - lead)
        || offset < 0
        || input.length - offset < 2 * symbols) {
      throw new IllegalArgumentException(
          "a frame needs %d symbols, or %d with its sync word, but %d are given in %d numbers"
              .formatted(count - lead, count, symbols, input.length - offset));
    }
    int first = count - symbols;
    int base = offset - 2 * first;
    measure(input, base, first);
    eraseOutliers(outlierPower * usualPower());
    double energy = 0;
    for (int n = 0; n < count; n++) {
      energy += erased[n] ? 0 : powers[n];
    }
    double scale = energy == 0 ? 0 : Math.sqrt(kept(0) / energy);
    for (int n = 0; n < count; n++) {
      erased[n] |= energy == 0;
      re[n] = erased[n] ? 0 : (float) (scale * input[base + 2 * n]);
      im[n] = erased[n] ? 0 : (float) (scale * input[base + 2 * n + 1]);
    }
  }

  private void measure(float[] input, int base, int first) {
    nans = 0;
    infinities = 0;
    Arrays.fill(erased, 0, first, true);
    for (int n = first; n < count; n++) {
      double x = input[base + 2 * n];
      double y = input[base + 2 * n + 1];
      powers[n] = x * x + y * y;
      erased[n] = powers[n] == 0 && zeroIsErasure;
      if (!Double.isFinite(powers[n])) {
        erased[n] = true;
        nans += (Double.isNaN(x) ? 1 : 0) + (Double.isNaN(y) ? 1 : 0);
        infinities += (Double.isInfinite(x) ? 1 : 0) + (Double.isInfinite(y) ? 1 : 0);
      }
    }
    Arrays.fill(erased, syncLength(), lead, true);
  }

  private double usualPower() {
    int used = 0;
    for (int n = 0, step = (count / SAMPLE_SYMBOLS + 1) | 1; n < count; n += step) {
      if (!erased[n] && powers[n] > 0) {
        sample[used++] = powers[n];
      }
    }
    Arrays.sort(sample, 0, used);
    return used == 0 ? Double.POSITIVE_INFINITY : sample[(int) (USUAL_QUANTILE * used)];
  }

  private void eraseOutliers(double ceiling) {
    int last = -PULSE_SYMBOLS;
    int lastButOne = -PULSE_SYMBOLS;
    for (int n = 0; n < count; n++) {
      if (!erased[n] && powers[n] > ceiling) {
        Arrays.fill(erased, n - lastButOne < PULSE_SYMBOLS ? lastButOne : n, n + 1, true);
        lastButOne = last;
        last = n;
      }
    }
  }

  /** The symbols from an index on that are not erased. */
  int kept(int from) {
    int kept = 0;
    for (int n = from; n < count; n++) {
      kept += erased[n] ? 0 : 1;
    }
    return kept;
  }

  /** The symbols of the sync word. */
  int syncLength() {
    return modulation.syncSymbols().length / 2;
  }

  /** Whether any of the sync word came with the frame, which fixes the carrier's phase. */
  public boolean hasSyncWord() {
    return kept(0) > kept(lead);
  }

  /** The input's numbers that were NaN. */
  public int nans() {
    return nans;
  }

  public int infinities() {
    return infinities;
  }

  /** The index of the middle of the frame, to which a {@link ChannelEstimate}'s phase refers. */
  double middle() {
    return (count - 1) / 2.0;
  }

  /** Writes the symbols with a carrier taken out, and multiplied by a factor. */
  void derotate(ChannelEstimate carrier, double factor, float[] toRe, float[] toIm) {
    float[] phaseNoise = carrier.phaseNoise;
    boolean steady = carrier.segments == 0;
    double radiansPerSymbol = 2 * Math.PI * carrier.frequency;
    double start = carrier.phase - radiansPerSymbol * middle() + (steady ? 0 : phaseNoise[0]);
    double cos = factor * StrictMath.cos(start);
    double sin = factor * StrictMath.sin(start);
    int length = steady ? count : ChannelEstimate.SEGMENT_SYMBOLS;
    for (int segment = 0; segment * length < count; segment++) {
      double step =
          radiansPerSymbol + (steady ? 0 : phaseNoise[segment + 1] - phaseNoise[segment]) / length;
      double stepCos = StrictMath.cos(step);
      double stepSin = StrictMath.sin(step);
      for (int n = segment * length, end = Math.min(count, n + length); n < end; n++) {
        float c = (float) cos;
        float s = (float) sin;
        toRe[n] = re[n] * c + im[n] * s;
        toIm[n] = im[n] * c - re[n] * s;
        double nextCos = cos * stepCos - sin * stepSin;
        sin = sin * stepCos + cos * stepSin;
        cos = nextCos;
      }
    }
  }
}
