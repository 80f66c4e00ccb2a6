package org.polarflip.signal.symbols;

/** Quick exponentials and logarithms from tables, right to within a hundredth of a nat. */
final class Nats {
  /** Likelihoods that are this far below the best count as equal, which also limits an LLR. */
  static final int RANGE = 20;

  private static final int STEPS_PER_NAT = 64;
  private static final int MANTISSA_BITS = 23;
  private static final int TABLE_BITS = 8;
  private static final float LN_2 = (float) StrictMath.log(2);
  private static final float[] EXPONENTIALS = new float[RANGE * STEPS_PER_NAT + 1];
  private static final float[] LOGS_OF_MANTISSAS = new float[1 << TABLE_BITS];

  static {
    for (int i = 0; i < EXPONENTIALS.length; i++) {
      EXPONENTIALS[i] = (float) StrictMath.exp(-(double) i / STEPS_PER_NAT);
    }
    for (int i = 0; i < LOGS_OF_MANTISSAS.length; i++) {
      LOGS_OF_MANTISSAS[i] = (float) StrictMath.log1p((i + 0.5) / LOGS_OF_MANTISSAS.length);
    }
  }

  private Nats() {}

  /** e to the power of minus a number that is not negative. */
  static float expMinus(float nats) {
    return EXPONENTIALS[Math.min(EXPONENTIALS.length - 1, (int) (nats * STEPS_PER_NAT + 0.5f))];
  }

  /** The logarithm of a positive number. */
  static float log(float x) {
    int mantissa = Float.floatToRawIntBits(x) >> (MANTISSA_BITS - TABLE_BITS);
    return Math.getExponent(x) * LN_2 + LOGS_OF_MANTISSAS[mantissa & ((1 << TABLE_BITS) - 1)];
  }
}
