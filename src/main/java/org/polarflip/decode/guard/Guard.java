package org.polarflip.decode.guard;

import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;

/**
 * Sets how much {@link Evidence} a code word needs, so that it is no chance fit to noise.
 * Immutable.
 *
 * <p>2^K code words pass the CRC, so noise yields one with K + m bits of evidence at most once in
 * 2^m frames. The guard asks for a margin m of 20 bits. If the CRC may pass under several masks,
 * the <em>mask bits</em>, log2 of their number, are added to K.
 *
 * <p>On short codes, true code words often have less evidence than that. So a code word is also
 * accepted if it has the evidence that nearly all true ones have at the code's waterfall, and
 * passes a second test. That test holds against Gaussian noise only, and true code words pass it
 * far more easily.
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

  /** The margin m: one false payload in a million noise frames. */
  static final double MARGIN_BITS = 20;

  /** The second test's margin. Its bound is loose by about four bits, so this equals the first. */
  private static final double GAUSSIAN_MARGIN_BITS = 16;

  /** The shortest codes still get this margin in the second test: one noise frame in a thousand. */
  private static final double LEAST_GAUSSIAN_MARGIN_BITS = 6;

  /**
   * How far a true code word's evidence may lie below its mean at the waterfall, in standard
   * deviations. A Gaussian lies further below in about 1 frame of 10,000.
   */
  private static final double TRUE_DEVIATIONS = 3.75;

  /** The same for the second test: about 5 frames of 10,000. */
  private static final double TRUE_GAUSSIAN_DEVIATIONS = 3.3;

  /**
   * Rescue decodes weaker frames than flips do, so on a short code the second test's margin falls
   * by this much, and the limit on the evidence by twice as much. Both are empirical.
   */
  private static final double RESCUE_RELIEF_BITS = 2;

  /**
   * A CRC needs no second test if it has this many bits more than the attempts made use up. A round
   * figure, which 24 bits meet for 63 extra attempts and 16 bits never do.
   */
  private static final double SUFFICIENT_CRC_BITS = 18;

  /** The evidence that nearly all true code words have at the waterfall, by each of the tests. */
  private final double trueEvidence;

  private final double trueGaussianEvidence;
  private final int sentBits;
  private final int payloadBits;
  private final int crcBits;

  Guard(PolarCode code, OperatingPoint waterfall, int sentBits) {
    trueEvidence = waterfall.informationMean() - TRUE_DEVIATIONS * waterfall.informationDeviation();
    trueGaussianEvidence =
        waterfall.gaussianInformationMean()
            - TRUE_GAUSSIAN_DEVIATIONS * waterfall.gaussianInformationDeviation();
    this.sentBits = sentBits;
    payloadBits = code.payloadBits();
    crcBits = code.crc().width();
  }

  /** About the least evidence that is accepted, when 2^{@code choiceBits} code words would pass. */
  public double requiredEvidence(double choiceBits) {
    return Math.min(
        choiceBits + MARGIN_BITS, Math.max(choiceBits + LEAST_GAUSSIAN_MARGIN_BITS, trueEvidence));
  }

  /** Whether a code word's evidence has the full margin, and so needs no second test. */
  boolean hasFullMargin(double evidence, double maskBits) {
    return evidence >= payloadBits + maskBits + MARGIN_BITS;
  }

  /**
   * Whether a code word that lacks the {@linkplain #hasFullMargin full margin} is accepted anyway.
   *
   * @param correlation between the code word and the frame, from 0 to 1
   * @param attempts the frame's extra attempts so far
   */
  boolean passesSecondTest(
      Job job, double evidence, double correlation, double maskBits, int attempts) {
    double choiceBits = payloadBits + maskBits;
    if (crcSuffices(crcBits - maskBits, attempts)) {
      // Even so, a frame that is mostly erased must be refused, which no CRC does.
      return evidence >= Math.min(choiceBits, trueEvidence) && evidence > 0;
    }
    double relief = job.rescueState().phase().isUnderRescue() ? RESCUE_RELIEF_BITS : 0;
    double gaussian = Evidence.againstGaussianNoise(sentBits, correlation * correlation);
    double margin =
        Math.max(
            LEAST_GAUSSIAN_MARGIN_BITS,
            Math.min(GAUSSIAN_MARGIN_BITS, trueGaussianEvidence - choiceBits) - relief);
    return evidence - hypothesisBits(job) >= trueEvidence - 2 * relief
        && Math.max(evidence, gaussian) - hypothesisBits(job) >= choiceBits + margin;
  }

  /** Each of rescue's hypotheses gives noise another chance, so each doubling costs one bit. */
  static int hypothesisBits(Job job) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(job.rescueState().hypotheses() - 1);
  }

  /** Whether so many check bits make a chance pass negligible in the attempts made. */
  public static boolean crcSuffices(double checkBits, int extraAttempts) {
    double attemptBits = extraAttempts == 0 ? 0 : StrictMath.log(extraAttempts + 1) / Evidence.LN_2;
    return checkBits - attemptBits >= SUFFICIENT_CRC_BITS;
  }
}
