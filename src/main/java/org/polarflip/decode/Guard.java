package org.polarflip.decode;

import org.polarflip.Internal;

/**
 * Tells a decoded word from a chance fit to noise. Immutable.
 *
 * <p>Let a be the input's magnitudes and D their sum where the word disagrees with the input. For
 * any s, a random word fits that well with a chance of at most exp(s D) times the product of (1 +
 * exp(-s a)) / 2. The <em>evidence</em> is -log2 of the least such bound. Noise yields a payload
 * with evidence K + m at most once in 2^m frames, whatever its scale or shape.
 */
@Internal
public final class Guard {
  /** The attempts left to a frame that looks like noise, in case it is a fading signal. */
  static final int PROBATION_ATTEMPTS = 8;

  /** One false payload in a million noise frames, before the CRC's own protection. */
  private static final double FULL_MARGIN_BITS = 20;

  /** Short codes cannot afford the full margin; they ask for what nearly all true words have. */
  private static final double TRUE_WORD_DEVIATIONS = 2.5;

  private static final double NOISE_SHAPE = 2 / Math.PI;
  private static final double NOISE_SHAPE_DEVIATION = 0.339;
  private static final double LN_2 = StrictMath.log(2);
  private static final double[] KNOT_LLRS = {1, 2.25, 4.5};

  /** The values of s tried, for one step; thirds of an octave, with every power of two. */
  private static final double[] SLOPES = new double[46];

  private static final double[][] AGREEMENT = new double[SLOPES.length][Calibration.MAX_STEPS + 1];

  static {
    for (int i = 0; i < SLOPES.length; i++) {
      SLOPES[i] = StrictMath.pow(2, i / 3.0 - 11);
      for (int steps = 0; steps <= Calibration.MAX_STEPS; steps++) {
        AGREEMENT[i][steps] = bitsOfAgreement(SLOPES[i] * steps);
      }
    }
  }

  private final double affordableEvidence;
  private final double quickSlope;
  private final int[] knots = new int[KNOT_LLRS.length];
  private final double[] knotWeights = new double[KNOT_LLRS.length];
  private final double noiseShapeFrom;
  private final double noiseShapeTo;
  private final double signalShapeFrom;

  Guard(OperatingPoint waterfall, int stepsPerLlr, int sentBits, boolean equalCopies) {
    affordableEvidence =
        waterfall.informationMean() - TRUE_WORD_DEVIATIONS * waterfall.informationDeviation();
    quickSlope = 1.0 / stepsPerLlr;
    for (int i = 0; i < knots.length; i++) {
      knots[i] =
          Math.min(
              (int) (KNOT_LLRS[i] * stepsPerLlr), Calibration.MAX_STEPS * (i + 1) / knots.length);
    }
    // Chords lie below a concave curve, and a chain of chords is a sum of terms w min(a, knot).
    double chordAbove = 0;
    for (int i = knots.length - 1; i >= 0; i--) {
      int from = i == 0 ? 0 : knots[i - 1];
      double chord =
          (bitsOfAgreement(knots[i] * quickSlope) - bitsOfAgreement(from * quickSlope))
              / (knots[i] - from);
      knotWeights[i] = chord - chordAbove;
      chordAbove = chord;
    }
    double deviation = NOISE_SHAPE_DEVIATION / Math.sqrt(sentBits);
    noiseShapeFrom = NOISE_SHAPE - 3.5 * deviation;
    noiseShapeTo =
        equalCopies
            ? Math.min(NOISE_SHAPE + 3.5 * deviation, waterfall.shape() - 3.5 * deviation)
            : 0;
    signalShapeFrom = NOISE_SHAPE + 4.5 * deviation;
  }

  /** 1 - log2(1 + exp(-llr)): what a value with this LLR says for a word that it agrees with. */
  static double bitsOfAgreement(double llr) {
    return 1 - (Math.max(0, -llr) + StrictMath.log1p(StrictMath.exp(-Math.abs(llr)))) / LN_2;
  }

  /** The evidence that a word needs, when it is one of 2^{@code choiceBits} that would pass. */
  public double requiredEvidence(double choiceBits) {
    return Math.min(choiceBits + FULL_MARGIN_BITS, affordableEvidence);
  }

  /** The evidence, from the count of each fixed-point magnitude and the disagreeing ones' sum. */
  static double evidence(int[] histogram, int disagreement) {
    // Concave in s, so the peak is where the next value of s gives less.
    int low = 0;
    int high = SLOPES.length - 1;
    while (low < high) {
      int middle = (low + high) / 2;
      if (bound(middle + 1, histogram, disagreement) > bound(middle, histogram, disagreement)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.max(0, bound(low, histogram, disagreement));
  }

  private static double bound(int slope, int[] histogram, int disagreement) {
    double bits = -SLOPES[slope] * disagreement / LN_2;
    for (int steps = 1; steps <= Calibration.MAX_STEPS; steps++) {
      bits += histogram[steps] * AGREEMENT[slope][steps];
    }
    return bits;
  }

  /** Where the magnitudes are capped for {@link #quickEvidence}, for index 0 to 2. */
  public int knot(int index) {
    return knots[index];
  }

  /** A lower bound on the evidence, from sums of capped magnitudes that vectors find cheaply. */
  public double quickEvidence(int lowSum, int middleSum, int highSum, int disagreement) {
    return knotWeights[0] * lowSum
        + knotWeights[1] * middleSum
        + knotWeights[2] * highSum
        - quickSlope * disagreement / LN_2
        - 1e-6;
  }

  /** Whether the magnitudes are Gaussian noise's, and unlike a signal that this code decodes. */
  boolean noiseShaped(double shape) {
    return shape >= noiseShapeFrom && shape <= noiseShapeTo;
  }

  boolean signalShaped(double shape) {
    return shape >= signalShapeFrom;
  }
}
