package org.polarflip.decode.reference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.polarflip.code.Bits;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;

/** SC(E) of the paper's Definition 2, in float: one pass with some decisions inverted. */
public final class SuccessiveCancellation {
  private static final long[] NO_ORACLE = {};

  private final boolean exact;
  private final boolean[] information;
  private final int[][] paritySources;
  private final boolean[] flipped;

  /** The LLRs of the node of each size on the current path, at [size, 2 size). */
  private final float[] llrs;

  private final float[] decisionLlrs;
  private final byte[] u;
  private final byte[] x;
  private long[] oracle = NO_ORACLE;

  /** Uses the exact check-node rule, or else min-sum. */
  public SuccessiveCancellation(PolarCode code, boolean exact) {
    int length = code.length();
    this.exact = exact;
    information = new boolean[length];
    for (int position : code.infoPositions()) {
      information[position] = true;
    }
    paritySources = new int[length][0];
    for (ParityBit parity : code.parityBits()) {
      paritySources[parity.position()] = parity.sources().stream().mapToInt(i -> i).toArray();
    }
    flipped = new boolean[length];
    llrs = new float[2 * length];
    decisionLlrs = new float[length];
    u = new byte[length];
    x = new byte[length];
  }

  /** Decodes LLRs (natural order, positive for 0), inverting the decisions at these positions. */
  public void run(float[] channel, int[] flips) {
    Arrays.fill(flipped, false);
    for (int position : flips) {
      flipped[position] = true;
    }
    System.arraycopy(channel, 0, llrs, u.length, u.length);
    node(0, u.length);
  }

  /** Oracle-assisted SC, given the true u as packed bits: returns the flips that correct SC. */
  public int[] runWithOracle(float[] channel, long[] trueU) {
    oracle = trueU;
    run(channel, new int[0]);
    oracle = NO_ORACLE;
    return IntStream.range(0, u.length)
        .filter(i -> information[i] && (decisionLlrs[i] < 0) != (u[i] == 1))
        .toArray();
  }

  /** L_i of the last run. */
  public float decisionLlr(int position) {
    return decisionLlrs[position];
  }

  /** The last run's decision for a position of u. */
  public int decision(int position) {
    return u[position];
  }

  /** Writes the last run's x as packed bits. */
  public void codeword(long[] codeWord) {
    Arrays.fill(codeWord, 0);
    for (int i = 0; i < x.length; i++) {
      codeWord[i >> 6] |= (long) x[i] << i;
    }
  }

  private void node(int first, int size) {
    if (size == 1) {
      decisionLlrs[first] = llrs[1];
      u[first] = (byte) decide(first, llrs[1]);
      x[first] = u[first];
      return;
    }
    int half = size / 2;
    for (int i = 0; i < half; i++) {
      llrs[half + i] = checkNode(llrs[size + i], llrs[size + half + i]);
    }
    node(first, half);
    for (int i = 0; i < half; i++) {
      llrs[half + i] = llrs[size + half + i] + (1 - 2 * x[first + i]) * llrs[size + i];
    }
    node(first + half, half);
    for (int i = 0; i < half; i++) {
      x[first + i] ^= x[first + half + i];
    }
  }

  private int decide(int position, float llr) {
    if (information[position]) {
      return oracle.length > 0
          ? Bits.get(oracle, position)
          : (llr < 0) != flipped[position] ? 1 : 0;
    }
    int parity = 0;
    for (int source : paritySources[position]) {
      parity ^= u[source];
    }
    return parity;
  }

  private float checkNode(float a, float b) {
    // The bit patterns of magnitudes order as they do, and integers compare without a branch.
    int bitsA = Float.floatToRawIntBits(a);
    int bitsB = Float.floatToRawIntBits(b);
    int difference = (bitsA & Integer.MAX_VALUE) - (bitsB & Integer.MAX_VALUE);
    int smaller = (bitsB & Integer.MAX_VALUE) + (difference & difference >> 31);
    float minSum = Float.intBitsToFloat(smaller | ((bitsA ^ bitsB) & Integer.MIN_VALUE));
    return exact ? (float) (minSum + correction(a + b) - correction(a - b)) : minSum;
  }

  /** The term by which the exact check-node rule differs from min-sum. */
  private static double correction(double llr) {
    return StrictMath.log1p(StrictMath.exp(-Math.abs(llr)));
  }
}
