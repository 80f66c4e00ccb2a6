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
  // Three allowances lower the odds, each by some bits. None follows from theory: without them the
  // guard refuses right payloads in Gaussian noise. GuardRatesIT and RescueRatesIT count those, and
  // WrongPayloadsIT the wrong payloads that the allowances let through.

  /**
   * The allowance for a short CRC: it counts as this many bits, which are those of the default CRC.
   * The soft output includes the code words that the search has already tried, and under a short
   * CRC those alone would refuse many right payloads.
   */
  private static final int SHORT_CRC_COUNTS_AS_BITS = 16;

  /**
   * The allowance for a long code: one bit for each doubling of N beyond this many code bits. The
   * soft output is too pessimistic for what a list finds in a long code. Found by counting frames.
   */
  private static final int LONG_CODE_BEYOND_LENGTH = 128;

  /**
   * The allowance for a long list: one bit at this many paths, and one more for each doubling. A
   * list has ruled out the likeliest of the other code words. Without it, T = 400 loses twice as
   * many frames of the paper's code at 2 dB.
   */
  private static final int LONG_LIST_FROM_PATHS = 32;

  /**
   * The most that sign errors may weigh, in bits. Real noise need not be Gaussian, so a code word
   * with no close competitor has to survive them. The figure is empirical.
   */
  private static final double MOST_SIGN_ERROR_BITS = 12;

  private final SoftOutput softOutput;
  private final SignErrors signErrors;
  private final int crcBits;
  private final int longCodeBits;

  ErrorOdds(PolarCode code, int sentBits, SoftOutputKernel kernel) {
    softOutput = new SoftOutput(code, kernel);
    signErrors = new SignErrors(sentBits);
    crcBits = code.crc().width();
    longCodeBits =
        Integer.numberOfTrailingZeros(Math.max(1, code.length() / LONG_CODE_BEYOND_LENGTH));
  }

  /**
   * Returns log2 of the odds.
   *
   * @param evidence has just measured the code word
   * @param maskBits the bits of the CRC that do not check the frame
   */
  double log2(Job job, Evidence evidence, double maskBits) {
    double others = softOutput.log2Ratio(evidence.agreements(), evidence.fittedLlrPerUnit());
    double excess = signErrors.bitsAgainst(evidence);
    return others
        + Math.min(excess - longCodeBits - longListBits(job), MOST_SIGN_ERROR_BITS)
        + Guard.hypothesisBits(job)
        - Math.max(SHORT_CRC_COUNTS_AS_BITS, crcBits - maskBits);
  }

  /**
   * The allowance for a long list, which is at most twice that for the code's length. There is none
   * where a hypothesis may have weighted values down, since a pulse leaves more code words alike
   * than any list holds.
   */
  private int longListBits(Job job) {
    int doublings =
        Integer.SIZE
            - Integer.numberOfLeadingZeros(job.request().listPaths() / LONG_LIST_FROM_PATHS);
    return job.rescueState().hypotheses() == 1 ? Math.min(2 * longCodeBits, doublings) : 0;
  }
}
