package org.polarflip.io.read.text;

import java.util.Arrays;

/**
 * The numbers in a line of text.
 *
 * @param imaginary empty if no cell is complex; otherwise NaN where a cell is not
 */
@SuppressWarnings("ArrayRecordComponent")
public record TextRow(long line, double[] real, double[] imaginary) {
  int width() {
    return real.length;
  }

  /** Whether it is real, and one of its numbers has no fraction. */
  boolean hasWholeNumber() {
    return !isComplex(0) && Arrays.stream(real).anyMatch(number -> number == Math.rint(number));
  }

  boolean isComplex(int column) {
    return column < imaginary.length && !Double.isNaN(imaginary[column]);
  }
}
