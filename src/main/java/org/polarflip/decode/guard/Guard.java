package org.polarflip.decode.guard;

import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;
import org.polarflip.signal.MomentRatio;

/**
 * Tells a decoded word from a chance fit to noise. Immutable.
 *
 * <p>Let a be the input's magnitudes and D their sum where the word disagrees with the input. For
 * any s, a random word fits that well with a chance of at most exp(s D) times the product of (1 +
 * exp(-s a)) / 2. The <em>evidence</em> is -log2 of the least such bound. Noise yields a payload
 * with evidence K + m at most once in 2^m frames, whatever its scale or shape.
 *
 * <p>True words of short codes often have less evidence than that margin asks. So the limit is
 * lowered to what they can afford, and a second test makes up for it: the same bound for Gaussian
 * noise alone, from the word's correlation with the input, which true words meet far more easily.
 */
public final class Guard {
  /**
   * A payload is refused if log2 of the odds against it is above this: 1 to 8. A stricter limit
   * would lose over a tenth more frames in Gaussian noise.
   */
  public static final double ACCEPTED_LOG2_ODDS = -3;

  /**
   * The log-likelihood ratio by which a payload must lead another that passes the CRC on the same
   * values. With twice as much, links with a short CRC would lose over a tenth more frames.
   */
  public static final double LEAST_LEAD_NATS = 1;

  /** The attempts left to a frame that looks like noise, in case it is a fading signal. */
  static final int PROBATION_ATTEMPTS = 8;

  /** One false payload in a million noise frames, before the CRC's own protection. */
  static final double MARGIN_BITS = 20;

  /** The Gaussian bound is loose by about four bits, so this too is one in a million. */
  private static final double GAUSSIAN_MARGIN_BITS = 16;

  /** One in a thousand, which the shortest codes have to afford. */
  private static final double LEAST_GAUSSIAN_MARGIN_BITS = 6;

  /** How far below its mean at the waterfall a true word's evidence may be, in deviations. */
  private static final double DEVIATIONS = 3.75;

  private static final double GAUSSIAN_DEVIATIONS = 3.3;

  /** Rescue decodes weaker frames than flips do, so a short code can afford this much less. */
  private static final double RESCUE_RELIEF_BITS = 2;

  /** A CRC that is this much stronger than the attempts made needs no second test. */
  private static final double AMPLE_CRC_BITS = 18;

  private static final double UNEQUAL_COPIES_SHAPE = 0.02;

  static final double LN_2 = StrictMath.log(2);
  private static final double[] KNOT_LLRS = {1, 2.25, 4.5};

  /** The values of s tried, for one step; thirds of an octave, with every power of two. */
  private static final double[] SLOPES = new double[46];

  private static final double[][] AGREEMENT = new double[SLOPES.length][Calibration.MAX_UNITS + 1];

  static {
    for (int i = 0; i < SLOPES.length; i++) {
      SLOPES[i] = StrictMath.pow(2, i / 3.0 - 11);
      for (int steps = 0; steps <= Calibration.MAX_UNITS; steps++) {
        AGREEMENT[i][steps] = bitsOfAgreement(SLOPES[i] * steps);
      }
    }
  }

  private final double affordableEvidence;
  private final double affordableGaussianEvidence;
  private final int sentBits;
  private final int payloadBits;
  private final int crcBits;
  private final double quickSlope;
  private final int[] knots = new int[KNOT_LLRS.length];
  private final double[] knotWeights = new double[KNOT_LLRS.length];
  private final double noiseShapeFrom;
  private final double noiseShapeTo;
  private final double signalShapeFrom;
  private final double suspectShapeFrom;
  private final double suspectShapeTo;
  private final double mostEvidenceOfNoise;

  Guard(
      PolarCode code,
      OperatingPoint waterfall,
      int stepsPerLlr,
      int sentBits,
      boolean equalCopies) {
    affordableEvidence =
        waterfall.informationMean() - DEVIATIONS * waterfall.informationDeviation();
    affordableGaussianEvidence =
        waterfall.gaussianInformationMean()
            - GAUSSIAN_DEVIATIONS * waterfall.gaussianInformationDeviation();
    this.sentBits = sentBits;
    payloadBits = code.payloadBits();
    crcBits = code.crc().width();
    quickSlope = 1.0 / stepsPerLlr;
    for (int i = 0; i < knots.length; i++) {
      knots[i] =
          Math.min(
              (int) (KNOT_LLRS[i] * stepsPerLlr), Calibration.MAX_UNITS * (i + 1) / knots.length);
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
    double deviation = MomentRatio.noiseDeviation(sentBits);
    noiseShapeFrom = MomentRatio.OF_NOISE - 3.5 * deviation;
    noiseShapeTo =
        equalCopies
            ? Math.min(
                MomentRatio.OF_NOISE + 3.5 * deviation, waterfall.momentRatio() - 3.5 * deviation)
            : 0;
    signalShapeFrom = MomentRatio.OF_NOISE + 4.5 * deviation;
    // Sums of more and fewer copies differ in size, which lowers their shape.
    suspectShapeFrom = noiseShapeFrom - (equalCopies ? 0 : UNEQUAL_COPIES_SHAPE);
    suspectShapeTo = Math.max(noiseShapeTo, MomentRatio.OF_NOISE + 2.75 * deviation);
    mostEvidenceOfNoise = mostEvidenceOfNoise(payloadBits + crcBits, sentBits);
  }

  /**
   * Three deviations above the mean evidence of SC's word in noise. The best word would have about
   * as many bits as the code has; SC falls short of it by what has not polarised. The constants are
   * fitted to codes of 128 to 2048 bits, at rates from 1/7 to 5/8.
   */
  private static double mostEvidenceOfNoise(int infoBits, int sentBits) {
    double rate = Math.min(1, (double) infoBits / sentBits);
    double balance = 4 * rate * (1 - rate);
    double shortfall = 0.335 * balance * StrictMath.pow(sentBits, 0.72);
    return infoBits - shortfall + 3 * 0.62 * StrictMath.pow(balance * sentBits, 0.39);
  }

  /** 1 - log2(1 + exp(-llr)): what a value with this LLR says for a word that it agrees with. */
  static double bitsOfAgreement(double llr) {
    return 1 - (Math.max(0, -llr) + StrictMath.log1p(StrictMath.exp(-Math.abs(llr)))) / LN_2;
  }

  /** About the least evidence that is accepted of a word, when 2^{@code choiceBits} would pass. */
  public double requiredEvidence(double choiceBits) {
    return Math.min(
        choiceBits + MARGIN_BITS,
        Math.max(choiceBits + LEAST_GAUSSIAN_MARGIN_BITS, affordableEvidence));
  }

  /** Whether a word's evidence alone is beyond doubt. */
  boolean convinces(double evidence, double maskBits) {
    return evidence >= payloadBits + maskBits + MARGIN_BITS;
  }

  /**
   * Whether a word that passed the CRC, and does not {@link #convinces convince}, is to be trusted.
   *
   * @param correlation between the word and the input, from 0 to 1
   * @param attempts the frame's extra attempts so far
   */
  boolean trusts(Job job, double evidence, double correlation, double maskBits, int attempts) {
    double choiceBits = payloadBits + maskBits;
    if (crcSuffices(crcBits - maskBits, attempts)) {
      // Still refuses a frame that is mostly zeros, which no CRC does.
      return evidence >= Math.min(choiceBits, affordableEvidence) && evidence > 0;
    }
    double relief = job.rescueState().phase().isUnderRescue() ? RESCUE_RELIEF_BITS : 0;
    double gaussian = gaussianEvidence(sentBits, correlation * correlation);
    double margin =
        Math.max(
            LEAST_GAUSSIAN_MARGIN_BITS,
            Math.min(GAUSSIAN_MARGIN_BITS, affordableGaussianEvidence - choiceBits) - relief);
    return evidence - readingBits(job) >= affordableEvidence - 2 * relief
        && Math.max(evidence, gaussian) - readingBits(job) >= choiceBits + margin;
  }

  /** Noise has a chance with each reading of the frame, so each doubling of them costs a bit. */
  static int readingBits(Job job) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(job.rescueState().hypotheses() - 1);
  }

  /** Whether so many check bits leave next to no chance pass in the attempts made. */
  public static boolean crcSuffices(double checkBits, int extraAttempts) {
    return checkBits - (extraAttempts == 0 ? 0 : StrictMath.log(extraAttempts + 1) / LN_2)
        >= AMPLE_CRC_BITS;
  }

  /** The evidence against Gaussian noise of a word that explains this share of the energy. */
  static double gaussianEvidence(int values, double share) {
    return -values * StrictMath.log1p(-Math.min(1, share)) / (2 * LN_2);
  }

  /** The evidence, from the count of each fixed-point magnitude and the disagreeing ones' sum. */
  static double evidence(int[] histogram, int disagreement) {
    return Math.max(0, bound(bestSlope(histogram, disagreement), histogram, disagreement));
  }

  /**
   * The LLR of a quantised value of 1 that best predicts where the code word's sign errors fall. A
   * fit of amplitude and Gaussian noise would be far off for clipped or weighted values.
   */
  static double fittedLlrPerUnit(int[] histogram, int disagreement) {
    int slope = bestSlope(histogram, disagreement);
    if (slope == 0 || slope == SLOPES.length - 1) {
      return SLOPES[slope];
    }
    // The peak of a parabola through three points of the table.
    double peak = bound(slope, histogram, disagreement);
    double left = peak - bound(slope - 1, histogram, disagreement);
    double right = peak - bound(slope + 1, histogram, disagreement);
    double shift = left + right > 0 ? (left - right) / (2 * (left + right)) : 0;
    return SLOPES[slope] + shift * (SLOPES[slope + 1] - SLOPES[slope - 1]) / 2;
  }

  private static int bestSlope(int[] histogram, int disagreement) {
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
    return low;
  }

  private static double bound(int slope, int[] histogram, int disagreement) {
    double bits = -SLOPES[slope] * disagreement / LN_2;
    for (int steps = 1; steps <= Calibration.MAX_UNITS; steps++) {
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

  /**
   * Whether the magnitudes could be Gaussian noise's, though at a low rate a signal's are alike.
   */
  boolean mayBeNoise(double shape) {
    return shape >= suspectShapeFrom && shape <= suspectShapeTo;
  }

  /** Whether SC's word has no more evidence than it would have in noise. */
  boolean fitsLikeNoise(double evidence) {
    return evidence <= mostEvidenceOfNoise;
  }

  boolean signalShaped(double shape) {
    return shape >= signalShapeFrom;
  }
}
