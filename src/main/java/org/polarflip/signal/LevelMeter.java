package org.polarflip.signal;

import java.util.Arrays;

/**
 * Sums a frame's magnitudes and squares, which give its scale and its {@link MomentRatio}. Every
 * frame needs these two sums, so they are kept apart from the slower {@link FrameStatistics}, and
 * the vector engine has a faster subclass. Float sums depend on their order, so every meter keeps
 * {@link #STRIDE} partial sums in the same way, whatever its vector width. Not thread-safe.
 */
public class LevelMeter {
  /** Value i goes to partial sum i % STRIDE. */
  protected static final int STRIDE = 32;

  protected final float[] magnitudes = new float[STRIDE];
  protected final float[] squares = new float[STRIDE];
  protected double magnitudeSum;
  protected double squareSum;

  /** Measures {@code length} values; the vector meter needs a multiple of 32. */
  public void measure(float[] values, int offset, int length) {
    Arrays.fill(magnitudes, 0);
    Arrays.fill(squares, 0);
    for (int i = 0; i < length; i++) {
      float value = values[offset + i];
      magnitudes[i & (STRIDE - 1)] += Math.abs(value);
      squares[i & (STRIDE - 1)] += value * value;
    }
    addPartialSums();
  }

  /** The same for bytes, whose sums are exact. */
  public void measure(byte[] values, int offset, int length) {
    int magnitude = 0;
    int square = 0;
    for (int i = offset; i < offset + length; i++) {
      magnitude += Math.abs(values[i]);
      square += values[i] * values[i];
    }
    magnitudeSum = magnitude;
    squareSum = square;
  }

  protected final void addPartialSums() {
    magnitudeSum = total(magnitudes);
    squareSum = total(squares);
  }

  private static float total(float[] parts) {
    float total = 0;
    for (int i = 0; i < STRIDE; i += 4) {
      total += (parts[i] + parts[i + 1]) + (parts[i + 2] + parts[i + 3]);
    }
    return total;
  }

  public final double magnitudeSum() {
    return magnitudeSum;
  }

  public final double squareSum() {
    return squareSum;
  }
}
