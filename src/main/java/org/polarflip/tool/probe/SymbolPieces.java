package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The pieces of a signal by which its modulation is judged, with its values taken as I and Q in
 * turn.
 *
 * @param firstIndex where the first of them stands in the stream
 */
record SymbolPieces(List<float[]> pieces, int firstIndex) {
  static final int SYMBOLS = 256;
  private static final int MOST_PIECES = 16;

  /** A piece may hold a burst if it has this share of the power of the strongest ones. */
  private static final double LEAST_POWER = 0.6;

  /** Neighbours that are more alike than this are a tone, or several samples of one symbol. */
  private static final double MOST_CORRELATION = 0.5;

  /** The first pieces that are about as strong as any. */
  static SymbolPieces of(Signal signal) {
    float[] parts = signal.frames().isEmpty() ? signal.stream() : joined(signal.frames());
    double[] powers =
        IntStream.range(0, parts.length / (2 * SYMBOLS))
            .mapToDouble(i -> powerOfSymbols(parts, 2 * SYMBOLS * i))
            .toArray();
    double[] rising = Arrays.stream(powers).sorted().toArray();
    List<float[]> pieces = new ArrayList<>();
    int firstIndex = 0;
    for (int i = 0; i < powers.length && pieces.size() < MOST_PIECES; i++) {
      // The very strongest may be a pulse.
      if (powers[i] > LEAST_POWER * rising[Math.max(0, rising.length - MOST_PIECES / 4)]) {
        firstIndex = pieces.isEmpty() && signal.frames().isEmpty() ? 2 * SYMBOLS * i : firstIndex;
        pieces.add(Arrays.copyOfRange(parts, 2 * SYMBOLS * i, 2 * SYMBOLS * (i + 1)));
      }
    }
    return new SymbolPieces(pieces, firstIndex);
  }

  private static float[] joined(List<float[]> frames) {
    float[] parts = new float[frames.stream().mapToInt(frame -> frame.length & ~1).sum()];
    int size = 0;
    for (float[] frame : frames) {
      System.arraycopy(frame, 0, parts, size, frame.length & ~1);
      size += frame.length & ~1;
    }
    return parts;
  }

  /** A piece's power, or 0 if it cannot be symbols that carry data. */
  private static double powerOfSymbols(float[] parts, int from) {
    double power = 0;
    double re = 0;
    double im = 0;
    for (int i = from + 2; i < from + 2 * SYMBOLS; i += 2) {
      double x = parts[i];
      double y = parts[i + 1];
      power += x * x + y * y;
      re += x * parts[i - 2] + y * parts[i - 1];
      im += y * parts[i - 2] - x * parts[i - 1];
    }
    return Math.hypot(re, im) < MOST_CORRELATION * power ? power : 0;
  }
}
