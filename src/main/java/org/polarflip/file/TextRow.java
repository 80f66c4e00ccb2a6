package org.polarflip.file;

/**
 * The numbers in a line of text.
 *
 * @param imaginary empty if no cell is complex; otherwise NaN where a cell is not
 */
@SuppressWarnings("ArrayRecordComponent")
record TextRow(long line, double[] real, double[] imaginary) {
  int width() {
    return real.length;
  }

  boolean isComplex(int column) {
    return column < imaginary.length && !Double.isNaN(imaginary[column]);
  }
}
