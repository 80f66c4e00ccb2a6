package org.polarflip.decode.guard;

import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;

/**
 * Decides how a job ends and writes its result, in the same way for every engine. Each decoder has
 * one of its own. An engine calls it in this order:
 *
 * <ol>
 *   <li>{@link #endIfSilent}, before it decodes.
 *   <li>If the first SC pass fails the CRC: {@link #isNoise}, and then {@link #budget}.
 *   <li>{@link #judge} when a code word passes the CRC, or {@link #fail} when no attempt is left.
 * </ol>
 *
 * <p>The parts of {@code judge} are public too. The vector engine calls them one by one after a
 * first pass, since it has the sums that they need and would rather not unpack the frame.
 *
 * <p>In all methods, {@code values} are the frame's quantised LLRs in natural order: positive for
 * 0, and zero for a bit that is not sent. {@code errorSum} is the sum of those magnitudes whose
 * sign disagrees with the code word, and {@code errorCount} is their number.
 */
public final class AcceptanceCheck {
  private final Calibration calibration;
  private final PolarCode code;
  private final DecoderSettings settings;
  private final Guard guard;
  private final NoiseDetector noiseDetector;
  private final Evidence evidence;
  private final ErrorOdds errorOdds;

  /**
   * Null with the guard off. Also null for a rate-matched code: only its scheme has the frame as it
   * was sent, and so runs an {@link IdlePatternCheck} itself.
   */
  private final @Nullable IdlePatterns idlePatterns;

  private final long[] sentCodeWord;

  public AcceptanceCheck(Calibration calibration) {
    this(calibration, new SoftOutputKernel());
  }

  public AcceptanceCheck(Calibration calibration, SoftOutputKernel kernel) {
    evidence = new Evidence(calibration.code().length());
    this.calibration = calibration;
    code = calibration.code();
    settings = calibration.settings();
    guard = calibration.guard();
    noiseDetector = calibration.noiseDetector();
    errorOdds = new ErrorOdds(code, calibration.sentBits(), kernel);
    idlePatterns = settings.guard() && !code.rateMatched() ? new IdlePatterns(code.length()) : null;
    sentCodeWord = new long[Bits.longsFor(code.length())];
  }

  /** Ends a job whose input is all zeros, which would pass a CRC that starts at 0. */
  public boolean endIfSilent(Job job, Levels levels) {
    if (settings.guard() && levels.magnitudeSum == 0) {
      job.result().finish(Status.NO_SIGNAL, 0);
      return true;
    }
    return false;
  }

  /** A quick test that needs no code word. Where it is false, {@link #isNoise} is false too. */
  public boolean suspectsNoise(Levels levels) {
    return settings.guard()
        && (noiseDetector.isNoiseRatio(levels.momentRatio)
            || (settings.rescue().isOn() && noiseDetector.mayBeNoiseRatio(levels.momentRatio)));
  }

  /**
   * Whether a frame looks like noise, given the code word of its first SC pass, which failed the
   * CRC. Under rescue the test is wider, since a later stage may still decode the frame.
   */
  public boolean isNoise(Job job, Levels levels, byte[] values, long[] codeWord) {
    return settings.guard()
        && switch (job.rescueState().phase()) {
          case FLIPS_ONLY ->
              noiseDetector.isNoiseRatio(levels.momentRatio)
                  && !guard.hasFullMargin(evidence.measure(values, codeWord), maskBits(job));
          case FIRST_FLIPS ->
              noiseDetector.mayBeNoiseRatio(levels.momentRatio)
                  && noiseDetector.fitsLikeNoise(evidence.measure(values, codeWord));
          case BOUNDARY_SEARCH, CARRIER_SEARCH, DEEP_SEARCH -> false;
        };
  }

  /** The attempts that a job may make after its first. */
  public int budget(Job job, boolean noise) {
    int budget = Math.min(settings.attempts(), job.request().attemptLimit());
    return noise ? Math.min(budget, NoiseDetector.ATTEMPTS_ON_NOISE) : budget;
  }

  /** The most bits that a job may flip in one attempt. */
  public int maxOrder(Job job) {
    return Math.min(settings.maxOrder(), job.request().orderLimit());
  }

  /** Ends a job that has no attempt left. */
  public void fail(Job job, boolean noise, int extraAttempts) {
    job.result().finish(noise ? Status.NO_SIGNAL : Status.CRC_FAILED, extraAttempts);
  }

  /** Ends a job whose code word passes the CRC, as OK or as rejected. Overwrites the code word. */
  public void judge(Job job, Levels levels, byte[] values, long[] codeWord, int extraAttempts) {
    judge(job, levels, values, codeWord, extraAttempts, Double.POSITIVE_INFINITY);
  }

  /**
   * The same after a list.
   *
   * @param leadNats the log-likelihood ratio over the list's next code word that passes the CRC
   */
  public void judge(
      Job job, Levels levels, byte[] values, long[] codeWord, int extraAttempts, double leadNats) {
    double evidenceBits = evidence.measure(values, codeWord);
    int errorSum = evidence.errorSum();
    boolean trusted = beatsNoise(job, levels, evidenceBits, errorSum, extraAttempts);
    if (trusted && needsErrorOdds(job, extraAttempts)) {
      double odds = errorOdds.log2(job, evidence, maskBits(job));
      job.result().setErrorOdds(odds, leadNats);
      // Under rescue a later stage may yet confirm the payload, so the verdict is left to it.
      trusted =
          job.rescueState().phase().isUnderRescue()
              || (odds <= Guard.ACCEPTED_LOG2_ODDS && leadNats >= Guard.LEAST_LEAD_NATS);
    }
    if (!trusted) {
      job.result().finish(Status.REJECTED, extraAttempts);
      return;
    }
    long syndrome = code.messageMap().syndrome(codeWord);
    int errorCount = evidence.errorCount();
    if (acceptUnlessIdle(job, levels, codeWord, syndrome, errorSum, errorCount, extraAttempts)) {
      writePayload(job, codeWord);
    }
  }

  /**
   * The first test: whether a code word fits the frame better than one would fit noise.
   *
   * @param evidenceBits its {@link Evidence}, or a lower bound on that
   */
  public boolean beatsNoise(
      Job job, Levels levels, double evidenceBits, int errorSum, int extraAttempts) {
    if (!settings.guard()
        || guard.hasFullMargin(evidenceBits - Guard.hypothesisBits(job), maskBits(job))) {
      return true;
    }
    double correlation =
        Math.max(0, levels.signedSum(errorSum))
            / Math.sqrt(calibration.sentBits() * levels.squareSum);
    int attempts = job.rescueState().earlierAttempts() + extraAttempts;
    return guard.passesSecondTest(job, evidenceBits, correlation, maskBits(job), attempts);
  }

  /**
   * Whether a code word must pass the test of its {@link ErrorOdds}. That of a frame's first SC
   * pass need not: no search has helped it past the CRC. With no CRC the user has asked for every
   * payload.
   */
  public boolean needsErrorOdds(Job job, int extraAttempts) {
    return settings.guard()
        && extraAttempts + job.rescueState().earlierAttempts() > 0
        && code.crc().width() > 0;
  }

  /**
   * The last test: ends the job as OK, or as rejected if one of the {@link IdlePatterns} explains
   * the frame as well as the code word does.
   *
   * @return whether it is OK, in which case the caller has still to write its payload
   */
  public boolean acceptUnlessIdle(
      Job job,
      Levels levels,
      long[] codeWord,
      long syndrome,
      int errorSum,
      int errorCount,
      int extraAttempts) {
    double esN0 = calibration.esN0(levels.signedSum(errorSum), levels.squareSum);
    if (idlePatterns != null) {
      double choiceBits = code.payloadBits() + maskBits(job);
      GuardFinding finding = idlePatterns.judge(job, 0, inSentOrder(codeWord), esN0, choiceBits);
      if (finding != GuardFinding.NONE) {
        job.result().setFinding(finding);
        if (finding.refuses()) {
          job.result().finish(Status.REJECTED, extraAttempts);
          return false;
        }
      }
    }
    accept(job, syndrome, errorCount, esN0, extraAttempts);
    return true;
  }

  /** Writes the payload of an accepted job. Overwrites the code word. */
  public void writePayload(Job job, long[] codeWord) {
    if (job.inverted()) {
      // An inverted frame decodes to the inverse of the code word that was sent.
      long all = -1L >>> Math.max(0, Long.SIZE - code.length());
      for (int i = 0; i < codeWord.length; i++) {
        codeWord[i] ^= all;
      }
    }
    code.messageMap().extract(codeWord, job.result().payloadBuffer(code.payloadBits()));
  }

  private void accept(Job job, long syndrome, int errorCount, double esN0, int extraAttempts) {
    boolean inverted = !job.request().crcMasks().accepts(syndrome);
    long crcMask = inverted ? syndrome ^ calibration.inversionSyndrome() : syndrome;
    job.result().setFit(inverted, crcMask, errorCount, esN0);
    job.result().finish(Status.OK, extraAttempts);
  }

  private long[] inSentOrder(long[] codeWord) {
    if (!code.bitReversed()) {
      return codeWord;
    }
    System.arraycopy(codeWord, 0, sentCodeWord, 0, sentCodeWord.length);
    Bits.reverseIndices(sentCodeWord, code.length());
    return sentCodeWord;
  }

  /** The bits of the CRC that do not check the frame, since several masks or polarities pass. */
  private double maskBits(Job job) {
    return job.request().crcMasks().bits() + (settings.eitherPolarity() ? 1 : 0);
  }
}
