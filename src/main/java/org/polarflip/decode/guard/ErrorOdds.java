package org.polarflip.decode.guard;

import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;

/**
 * Estimates the odds that a code word which has passed the CRC is not the one that was sent. Two
 * things speak against it: other code words that fit as well ({@link SoftOutput}), and a signal too
 * strong for the sign errors that it leaves ({@link SignErrors}). The CRC speaks for it. Not
 * thread-safe.
 */
final class ErrorOdds {
  /**
   * A shorter CRC counts as this many bits. The soft output includes the code words that the search
   * has already tried, and under a short CRC those alone would refuse many right payloads.
   */
  private static final int LEAST_CHECK_BITS = 16;

  /**
   * Above this length, each doubling takes a bit off the soft output, which is too pessimistic for
   * what a list finds in a long code. {@code WrongPayloadsIT} counts what Gaussian noise then
   * costs.
   */
  private static final int SHORT_CODE_LENGTH = 128;

  /**
   * The most that sign errors may weigh, in bits. Real noise need not be Gaussian, so a code word
   * with no close competitor has to survive them. The figure is empirical.
   */
  private static final double MOST_SIGN_ERROR_BITS = 12;

  /** The shortest list that earns a bit in {@link #listBits}. */
  private static final int SHORT_LIST_PATHS = 32;

  private final SoftOutput softOutput;
  private final SignErrors signErrors;
  private final int crcBits;
  private final int longCodeBits;

  ErrorOdds(PolarCode code, int sentBits) {
    softOutput = new SoftOutput(code);
    signErrors = new SignErrors(sentBits);
    crcBits = code.crc().width();
    longCodeBits = Integer.numberOfTrailingZeros(Math.max(1, code.length() / SHORT_CODE_LENGTH));
  }

  /**
   * Returns log2 of the odds.
   *
   * @param values the frame's quantised soft values in natural order, positive for 0
   * @param evidence has just measured this code word against these values
   * @param maskBits the bits of the CRC that do not check the frame
   */
  double log2(Job job, byte[] values, long[] codeWord, Evidence evidence, double maskBits) {
    double others = softOutput.log2Ratio(values, codeWord, evidence.fittedLlrPerUnit());
    double excess = signErrors.bitsAgainst(evidence.histogram(), evidence.errorSum());
    return others
        + Math.min(excess - longCodeBits - listBits(job), MOST_SIGN_ERROR_BITS)
        + Guard.hypothesisBits(job)
        - Math.max(LEAST_CHECK_BITS, crcBits - maskBits);
  }

  /**
   * A list has ruled out the likeliest of the other code words, so in a long code each doubling of
   * its paths takes off one more bit, up to twice what its length does. That does not hold where a
   * hypothesis may have weighted values down, since a pulse leaves more code words alike than any
   * list holds.
   */
  private int listBits(Job job) {
    int doublings =
        Integer.SIZE - Integer.numberOfLeadingZeros(job.request().listPaths() / SHORT_LIST_PATHS);
    return job.rescueState().hypotheses() == 1 ? Math.min(2 * longCodeBits, doublings) : 0;
  }
}
