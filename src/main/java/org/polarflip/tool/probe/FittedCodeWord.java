package org.polarflip.tool.probe;

import java.util.Arrays;
import java.util.BitSet;
import org.polarflip.code.Bits;
import org.polarflip.decode.reference.SuccessiveCancellation;

/**
 * The code word that SC finds for a frame, and how well it fits. No CRC is involved.
 *
 * @param x the code word's bits
 * @param fitBits the log2 likelihood ratio of this code word against random bits, less the number
 *     of information positions. The best of 2^K random words reaches about 0, so a larger value is
 *     evidence for the code
 * @param disagreement the share of the frame's summed magnitudes whose sign differs from the code
 *     word
 * @param contradictsFrozenBit whether SC met a frozen bit whose LLR clearly says 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record FittedCodeWord(long[] x, double fitBits, double disagreement, boolean contradictsFrozenBit) {
  private static final int[] NO_FLIPS = {};

  /** The LLR of a shortened bit: far above the values, whose mean magnitude is 1. */
  private static final float KNOWN_BIT = 1e4f;

  /** How far below 0 the fit of a short code's true code word may lie, in bits. */
  private static final double SLACK_BITS = 4;

  /** A true LLR is this far on the wrong side at most once in 30,000 times. */
  private static final double CONTRADICTING_LLR = 8;

  /** The table of evidence covers LLRs up to this magnitude. */
  private static final int MAX_LLR = 32;

  private static final int ENTRIES_PER_LLR = 8;

  /**
   * How many scales from value to LLR are tried, each half the last. The first suits Gaussian
   * noise; hard bits and impulses need a smaller one.
   */
  private static final int SCALES = 4;

  /** The evidence of one value for a code word, 1 - log2(1 + exp(-llr)), from -MAX_LLR on. */
  private static final float[] EVIDENCE_BITS = new float[2 * MAX_LLR * ENTRIES_PER_LLR + 1];

  static {
    for (int i = 0; i < EVIDENCE_BITS.length; i++) {
      double llr = (double) i / ENTRIES_PER_LLR - MAX_LLR;
      EVIDENCE_BITS[i] = (float) (1 - Math.log1p(Math.exp(-llr)) / Math.log(2));
    }
  }

  /** Decodes the code bits' soft values, multiplied by a sign, and measures the fit. */
  static FittedCodeWord of(
      SuccessiveCancellation sc, float[] codeBits, int sign, BitSet positions, BitSet shortened) {
    int length = codeBits.length;
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = shortened.get(i) ? KNOWN_BIT : sign * codeBits[i];
    }
    sc.run(values, NO_FLIPS);
    long[] x = new long[Bits.longsFor(length)];
    sc.codeword(x);
    double sum = 0;
    double squares = 0;
    int sent = 0;
    for (int i = 0; i < length; i++) {
      values[i] = sign * codeBits[i] * (1 - 2 * Bits.get(x, i));
      sum += values[i];
      squares += values[i] * values[i];
      sent += values[i] != 0 ? 1 : 0;
    }
    double mean = Math.max(1e-3, sum / Math.max(1, sent));
    double variance = Math.max(1e-9, squares / Math.max(1, sent) - mean * mean);
    double scale = Math.min(MAX_LLR / mean, 2 * mean / variance);
    double evidence = evidence(values, scale);
    for (int tried = 1; tried < SCALES; tried++) {
      double atHalf = evidence(values, scale / 2);
      if (atHalf <= evidence) {
        break;
      }
      evidence = atHalf;
      scale /= 2;
    }
    boolean contradicted = false;
    for (int i = positions.nextClearBit(0); i < length; i = positions.nextClearBit(i + 1)) {
      contradicted |= sc.decisionLlr(i) * scale < -CONTRADICTING_LLR;
    }
    return new FittedCodeWord(
        x, evidence - positions.cardinality(), (1 - sum / length) / 2, contradicted);
  }

  /**
   * The summed evidence, in bits, of values that are positive where they agree with a code word.
   */
  private static double evidence(float[] signedValues, double scale) {
    float entriesPerValue = (float) (scale * ENTRIES_PER_LLR);
    double bits = 0;
    for (float value : signedValues) {
      int index = (int) (value * entriesPerValue + (MAX_LLR * ENTRIES_PER_LLR + 0.5f));
      bits += EVIDENCE_BITS[Math.max(0, Math.min(EVIDENCE_BITS.length - 1, index))];
    }
    return bits;
  }

  /** The encoder's input. */
  BitSet u() {
    long[] bits = x.clone();
    Bits.transform(bits);
    return BitSet.valueOf(bits);
  }

  /** Whether it fits well enough for its CRC to be worth checking. */
  boolean isWorthCrcCheck() {
    return fitBits > -SLACK_BITS;
  }

  /** Whether the frozen bits alone support this code word. */
  boolean satisfiesFrozenBits() {
    return fitBits > 0 && !contradictsFrozenBit;
  }

  /** The result for the negated frame. It holds only if all ones is a code word. */
  FittedCodeWord inverted(int length) {
    long all = -1L >>> Math.max(0, Long.SIZE - length);
    return new FittedCodeWord(
        Arrays.stream(x).map(bits -> bits ^ all).toArray(),
        fitBits,
        disagreement,
        contradictsFrozenBit);
  }
}
