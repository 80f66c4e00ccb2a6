package org.polarflip.frame;

import java.util.Arrays;

/**
 * Turns a stream of I and Q into soft values, even where a symbol is split between two calls. An
 * input index counts both parts, so that I has the even ones.
 */
final class SymbolStream {
  private final ComplexParts parts;
  private final float[] split = new float[2];
  private float[] values = {};
  private long position;
  private boolean holdsInPhase;

  SymbolStream(ComplexParts parts) {
    this.parts = parts;
  }

  /** The input index of the next number. */
  long position() {
    return position;
  }

  /** The input numbers for each soft value. */
  int step() {
    return 2 / parts.valuesPerSymbol();
  }

  /** Goes on at an input index, and returns the index of the next soft value. */
  long jumpTo(long index) {
    position = index;
    holdsInPhase = false;
    return (index + (index & 1)) / step();
  }

  /** Takes the next numbers, and returns how many soft values now stand in {@link #values}. */
  int take(float[] input, int offset, int count) {
    if (count == 0) {
      return 0;
    }
    if (values.length <= count) {
      values = new float[count + 1];
    }
    int skipped = (int) (position & 1);
    int filled = 0;
    if (holdsInPhase) {
      split[1] = input[offset];
      parts.read(split, 0, 1, values, 0);
      filled = parts.valuesPerSymbol();
    }
    int symbols = (count - skipped) / 2;
    parts.read(input, offset + skipped, symbols, values, filled);
    position += count;
    holdsInPhase = (position & 1) == 1;
    split[0] = input[offset + count - 1];
    return filled + symbols * parts.valuesPerSymbol();
  }

  float[] values() {
    return values;
  }

  /** Input that gives the newest soft values again, and ends at the present position. */
  float[] inputOf(float[] newest) {
    float[] input = parts.symbols(newest, 0, newest.length);
    if (holdsInPhase) {
      input = Arrays.copyOf(input, input.length + 1);
      input[input.length - 1] = split[0];
    }
    return input;
  }
}
