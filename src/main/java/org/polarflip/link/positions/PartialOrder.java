package org.polarflip.link.positions;

/**
 * The partial order that holds for every polar code on every channel: setting a bit of a position's
 * index makes the position more reliable. It decides between two ways to read a position file.
 */
final class PartialOrder {
  /**
   * A sound code may break the order here and there, so one way must have so many times fewer
   * violations than the other. A guess.
   */
  static final int CLEAR_LEAD = 4;

  private PartialOrder() {}

  /** Whether one list of a value for each position is far more like a polar code than another. */
  static boolean clearlyFavours(double[] values, double[] others) {
    return CLEAR_LEAD * violations(values) < violations(others);
  }

  /** The pairs of positions that are out of order, whether high or low values are the good ones. */
  static long violations(double[] values) {
    long rises = 0;
    long falls = 0;
    for (int position = 0; position < values.length; position++) {
      for (int bit = 1; position + bit < values.length; bit *= 2) {
        double step = (position & bit) == 0 ? values[position + bit] - values[position] : 0;
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
      }
    }
    return Math.min(rises, falls);
  }
}
