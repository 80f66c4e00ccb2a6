package org.polarflip.frame;

import java.util.Locale;
import org.polarflip.Internal;

/**
 * Which parts of a complex symbol are soft values, and in what order. Together with the sign of a
 * soft value, the four of QPSK cover every rotation and mirror image.
 */
@Internal
public enum ComplexParts {
  REAL(0, 0),
  IMAG(1, 0),
  IQ(0, 1),
  QI(1, 1),
  I_Q(0, -1),
  Q_I(1, -1);

  /** Where the first soft value lies in a symbol, which is stored as I and then Q. */
  private final int first;

  /** What the other part is multiplied by; 0 if it is left out. */
  private final int secondSign;

  ComplexParts(int first, int secondSign) {
    this.first = first;
    this.secondSign = secondSign;
  }

  /** The name that {@code --complex} takes. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean isQpsk() {
    return secondSign != 0;
  }

  /** Soft values in a symbol. */
  public int valuesPerSymbol() {
    return isQpsk() ? 2 : 1;
  }

  /** The soft values of {@code count} numbers that are I and Q in turn; an odd last is left out. */
  public float[] softValues(float[] parts, int offset, int count) {
    float[] values = new float[count / 2 * valuesPerSymbol()];
    read(parts, offset, count / 2, values, 0);
    return values;
  }

  void read(float[] parts, int offset, int symbols, float[] values, int at) {
    if (!isQpsk()) {
      for (int i = 0; i < symbols; i++) {
        values[at + i] = parts[offset + 2 * i + first];
      }
      return;
    }
    for (int i = 0; i < 2 * symbols; i += 2) {
      values[at + i] = parts[offset + i + first];
      values[at + i + 1] = secondSign * parts[offset + i + 1 - first];
    }
  }

  /** The reverse of {@link #softValues}. A part that holds no soft value is zero. */
  public float[] symbols(float[] values, int offset, int count) {
    float[] parts = new float[count / valuesPerSymbol() * 2];
    for (int i = 0, from = offset; i < parts.length; i += 2) {
      parts[i + first] = values[from++];
      parts[i + 1 - first] = isQpsk() ? secondSign * values[from++] : 0;
    }
    return parts;
  }
}
