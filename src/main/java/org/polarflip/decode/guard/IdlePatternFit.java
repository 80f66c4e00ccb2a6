package org.polarflip.decode.guard;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * Least-squares fits of one idle signal, a period or a tone, to a frame's values and to a code
 * word's symbols alike. Each fit replaces the last. Not thread-safe.
 */
final class IdlePatternFit {
  /** Below this energy for each value, a tone's sine or cosine is only rounding. */
  private static final double NEGLIGIBLE = 1e-7;

  /** Enough terms of a Taylor series for the precision of a double, up to an angle of pi. */
  private static final int SERIES_TERMS = 16;

  private final double[] values;
  private final double[] symbols;
  private final int length;
  private final double[] valueSums = new double[Long.SIZE];
  private final double[] symbolSums = new double[Long.SIZE];

  /** Real and imaginary parts, padded to twice the length so that no tone falls between bins. */
  private final double[][] spectrum;

  private double valueEnergy;
  private double symbolEnergy;
  private double crossEnergy;

  /** Reads the caller's arrays anew for each fit. */
  IdlePatternFit(double[] values, double[] symbols) {
    this.values = values;
    this.symbols = symbols;
    length = values.length;
    spectrum = new double[2][4 * Integer.highestOneBit(length - 1)];
  }

  /** The energy of the fit to the values. */
  double valueEnergy() {
    return valueEnergy;
  }

  /** The energy of the fit to the symbols. */
  double symbolEnergy() {
    return symbolEnergy;
  }

  /** The inner product of the two fits. */
  double crossEnergy() {
    return crossEnergy;
  }

  /**
   * Fits any levels that repeat with a period of up to 64.
   *
   * @return the sum of the values, each signed by the best pattern of bits with that period
   */
  double fitPeriod(int period) {
    Arrays.fill(valueSums, 0, period, 0);
    Arrays.fill(symbolSums, 0, period, 0);
    for (int start = 0; start < length; start += period) {
      int phases = Math.min(period, length - start);
      for (int phase = 0; phase < phases; phase++) {
        valueSums[phase] += values[start + phase];
        symbolSums[phase] += symbols[start + phase];
      }
    }
    valueEnergy = 0;
    symbolEnergy = 0;
    crossEnergy = 0;
    double signedSum = 0;
    for (int phase = 0; phase < period; phase++) {
      int repeats = (length - phase + period - 1) / period;
      addProjection(valueSums[phase], symbolSums[phase], repeats);
      signedSum += Math.abs(valueSums[phase]);
    }
    return signedSum;
  }

  /**
   * Fits the values' strongest tone, on top of a constant.
   *
   * @return its cycles in the frame
   */
  double fitTone() {
    fitPeriod(1);
    double frequency = strongestFrequency(valueSums[0] / length);
    double[] cosine = spectrum[0];
    double[] sine = spectrum[1];
    double stepCos = series(2 * Math.PI * frequency, 0);
    double stepSin = series(2 * Math.PI * frequency, 1);
    cosine[0] = 1;
    sine[0] = 0;
    for (int i = 1; i < length; i++) {
      cosine[i] = cosine[i - 1] * stepCos - sine[i - 1] * stepSin;
      sine[i] = sine[i - 1] * stepCos + cosine[i - 1] * stepSin;
    }
    // Energies add up only if the waves are orthogonal to the constant and to each other.
    double cosineEnergy = addCentredWave(cosine);
    double overlap = dot(sine, cosine) / Math.max(cosineEnergy, NEGLIGIBLE * length);
    for (int i = 0; i < length; i++) {
      sine[i] -= overlap * cosine[i];
    }
    addCentredWave(sine);
    return frequency * length;
  }

  /**
   * The Taylor series of the cosine (first power 0) or the sine (first power 1), for an angle up to
   * pi. StrictMath's own functions may allocate, which the decoder must not.
   */
  private static double series(double angle, int firstPower) {
    double sum = 1;
    for (int power = firstPower + 2 * SERIES_TERMS; power > firstPower; power -= 2) {
      sum = 1 - sum * angle * angle / (power * (power - 1));
    }
    return firstPower == 0 ? sum : sum * angle;
  }

  /** The frequency of the highest peak in the spectrum, in cycles per value. */
  private double strongestFrequency(double mean) {
    int size = spectrum[0].length;
    Arrays.fill(spectrum[0], length, size, 0);
    Arrays.fill(spectrum[1], 0);
    for (int i = 0; i < length; i++) {
      spectrum[0][i] = values[i] - mean;
    }
    FastFourierTransformer.transformInPlace(
        spectrum, DftNormalization.STANDARD, TransformType.FORWARD);
    int peak = 1;
    for (int bin = 2; bin <= size / 2; bin++) {
      peak = power(bin) > power(peak) ? bin : peak;
    }
    // The top of a parabola through the peak and its neighbours.
    double before = Math.sqrt(power(peak - 1));
    double after = Math.sqrt(power(peak + 1));
    double bend = 2 * Math.sqrt(power(peak)) - before - after;
    return (peak + (bend > 0 ? (after - before) / (2 * bend) : 0)) / size;
  }

  private double power(int bin) {
    return spectrum[0][bin] * spectrum[0][bin] + spectrum[1][bin] * spectrum[1][bin];
  }

  /** Takes the mean out of a wave, adds it to the fit, and returns its energy. */
  private double addCentredWave(double[] wave) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += wave[i];
    }
    double mean = sum / length;
    for (int i = 0; i < length; i++) {
      wave[i] -= mean;
    }
    double energy = dot(wave, wave);
    if (energy > NEGLIGIBLE * length) {
      addProjection(dot(wave, values), dot(wave, symbols), energy);
    }
    return energy;
  }

  /** Adds one orthogonal basis function to the fit, given its inner products and its energy. */
  private void addProjection(double ofValues, double ofSymbols, double basisEnergy) {
    valueEnergy += ofValues * ofValues / basisEnergy;
    symbolEnergy += ofSymbols * ofSymbols / basisEnergy;
    crossEnergy += ofValues * ofSymbols / basisEnergy;
  }

  private double dot(double[] wave, double[] other) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += wave[i] * other[i];
    }
    return sum;
  }
}
