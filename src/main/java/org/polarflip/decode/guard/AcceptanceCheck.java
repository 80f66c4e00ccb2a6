package org.polarflip.decode.guard;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;

/**
 * Applies the guard and writes a job's result, in the same way for every engine. One for each
 * decoder. "Steps" are a frame's fixed-point LLRs in natural order, 0 for a bit that is not sent.
 */
public final class AcceptanceCheck {
  private final Calibration calibration;
  private final DecoderSettings settings;
  private final Guard guard;
  private final int[] histogram = new int[Calibration.MAX_UNITS + 1];

  /** Null with the guard off, and for a rate-matched code: its scheme has the frame as sent. */
  private final @Nullable IdlePatterns rivals;

  private final ErrorOdds errorOdds;
  private final long[] sentWord;
  private int disagreement;
  private int disagreeingBits;

  public AcceptanceCheck(Calibration calibration) {
    this.calibration = calibration;
    this.settings = calibration.settings();
    this.guard = calibration.guard();
    PolarCode code = calibration.code();
    rivals = settings.guard() && !code.rateMatched() ? new IdlePatterns(code.length()) : null;
    errorOdds = new ErrorOdds(code, calibration.sentBits());
    sentWord = new long[Bits.longsFor(code.length())];
  }

  /** Ends a job whose input is all zeros, which would pass a CRC that starts at 0. */
  public boolean endIfSilent(Job job, Levels levels) {
    if (settings.guard() && levels.magnitudeSum == 0) {
      job.result().finish(Status.NO_SIGNAL, 0);
      return true;
    }
    return false;
  }

  /** Whether the frame's magnitudes make it worth asking {@link #isNoise}. */
  public boolean suspectsNoise(Levels levels) {
    return settings.guard()
        && (guard.noiseShaped(levels.momentRatio)
            || (settings.rescue().isOn() && guard.mayBeNoise(levels.momentRatio)));
  }

  /** Whether a frame looks like noise, and its first word, which failed the CRC, fits like it. */
  public boolean isNoise(Job job, Levels levels, byte[] steps, long[] word) {
    return settings.guard()
        && switch (job.rescueState().phase()) {
          case FLIPS_ONLY ->
              guard.noiseShaped(levels.momentRatio)
                  && !guard.convinces(evidence(steps, word), maskBits(job));
          case FIRST_FLIPS ->
              guard.mayBeNoise(levels.momentRatio) && guard.fitsLikeNoise(evidence(steps, word));
          case BOUNDARY_SEARCH, DEEP_SEARCH -> false;
        };
  }

  /** The attempts that a job may make after its first. */
  public int budget(Job job, boolean noise) {
    int budget = Math.min(settings.attempts(), job.request().attemptLimit());
    return noise ? Math.min(budget, Guard.PROBATION_ATTEMPTS) : budget;
  }

  public int maxOrder(Job job) {
    return Math.min(settings.maxOrder(), job.request().orderLimit());
  }

  /** Ends a job that has no attempt left. */
  public void fail(Job job, boolean noise, int extraAttempts) {
    job.result().finish(noise ? Status.NO_SIGNAL : Status.CRC_FAILED, extraAttempts);
  }

  /**
   * Whether a word that passed the CRC fits better than noise explains.
   *
   * @param evidence its evidence, or a lower bound on it
   */
  public boolean beatsNoise(
      Job job, Levels levels, double evidence, int wrongSteps, int extraAttempts) {
    if (!settings.guard() || guard.convinces(evidence - Guard.readingBits(job), maskBits(job))) {
      return true;
    }
    double correlation =
        Math.max(0, signedSum(levels, wrongSteps))
            / Math.sqrt(calibration.sentBits() * levels.squareSum);
    return guard.trusts(
        job,
        evidence,
        correlation,
        maskBits(job),
        job.rescueState().earlierAttempts() + extraAttempts);
  }

  /** Ends a job whose word passes the CRC. Overwrites the word. */
  public void judge(Job job, Levels levels, byte[] steps, long[] word, int extraAttempts) {
    judge(job, levels, steps, word, extraAttempts, Double.POSITIVE_INFINITY);
  }

  /** The same after a list, in which the word leads the next one that passes by so much. */
  public void judge(
      Job job, Levels levels, byte[] steps, long[] word, int extraAttempts, double leadNats) {
    double evidence = evidence(steps, word);
    long syndrome = calibration.code().messageMap().syndrome(word);
    boolean trusted = beatsNoise(job, levels, evidence, disagreement, extraAttempts);
    if (trusted && needsErrorOdds(job, extraAttempts)) {
      double odds = errorOdds.log2(job, steps, word, histogram, disagreement, maskBits(job));
      job.result().setErrorOdds(odds, leadNats);
      // Under rescue a later stage may yet confirm the payload, so the verdict is left to it.
      trusted =
          job.rescueState().phase().isUnderRescue()
              || (odds <= Guard.ACCEPTED_LOG2_ODDS && leadNats >= Guard.LEAST_LEAD_NATS);
    }
    if (!trusted) {
      job.result().finish(Status.REJECTED, extraAttempts);
    } else if (acceptUnlessIdle(
        job, levels, word, syndrome, disagreement, disagreeingBits, extraAttempts)) {
      writePayload(job, word);
    }
  }

  /**
   * Whether a word is weighed against the other code words. A frame's first SC pass is spared that:
   * it has had no search to help it past the CRC. With no CRC the user has asked for every payload.
   */
  public boolean needsErrorOdds(Job job, int extraAttempts) {
    return settings.guard()
        && extraAttempts + job.rescueState().earlierAttempts() > 0
        && calibration.code().crc().width() > 0;
  }

  /**
   * Ends a job whose word has passed the CRC and {@link #beatsNoise}: as OK, unless one of its
   * {@link IdlePatterns} wins.
   *
   * @param wrongSteps the sum of the magnitudes that disagree with the word
   * @param wrongBits their number
   * @return whether it is OK, in which case its payload is still to be written
   */
  public boolean acceptUnlessIdle(
      Job job,
      Levels levels,
      long[] word,
      long syndrome,
      int wrongSteps,
      int wrongBits,
      int extraAttempts) {
    double esN0 = calibration.esN0(signedSum(levels, wrongSteps), levels.squareSum);
    if (rivals != null) {
      double choiceBits = calibration.code().payloadBits() + maskBits(job);
      GuardFinding finding = rivals.judge(job, 0, asSent(word), esN0, choiceBits);
      if (finding != GuardFinding.NONE) {
        job.result().setFinding(finding);
        if (finding.refuses()) {
          job.result().finish(Status.REJECTED, extraAttempts);
          return false;
        }
      }
    }
    accept(job, syndrome, wrongBits, esN0, extraAttempts);
    return true;
  }

  /**
   * A short cut for most first words: does as {@link #acceptUnlessIdle} if two longs of the word
   * suffice to clear it, and otherwise returns false with nothing done.
   */
  public boolean acceptIfPlainlyNotIdle(
      Job job,
      Levels levels,
      long first,
      long second,
      long syndrome,
      int wrongSteps,
      int wrongBits) {
    double esN0 = calibration.esN0(signedSum(levels, wrongSteps), levels.squareSum);
    if (rivals != null
        && (calibration.code().bitReversed() || !rivals.clears(first, second, esN0))) {
      return false;
    }
    accept(job, syndrome, wrongBits, esN0, 0);
    return true;
  }

  private void accept(Job job, long syndrome, int wrongBits, double esN0, int extraAttempts) {
    boolean inverted = !job.request().crcMasks().accepts(syndrome);
    job.result()
        .setFit(
            inverted,
            inverted ? syndrome ^ calibration.inversionSyndrome() : syndrome,
            wrongBits,
            esN0);
    job.result().finish(Status.OK, extraAttempts);
  }

  private long[] asSent(long[] word) {
    if (!calibration.code().bitReversed()) {
      return word;
    }
    System.arraycopy(word, 0, sentWord, 0, sentWord.length);
    Bits.reverseIndices(sentWord, calibration.code().length());
    return sentWord;
  }

  /** Writes the payload of an accepted job. Overwrites the word. */
  public void writePayload(Job job, long[] word) {
    if (job.inverted()) {
      // An inverted frame decodes to the inverse of the word that was sent.
      long all = -1L >>> Math.max(0, Long.SIZE - calibration.code().length());
      for (int i = 0; i < word.length; i++) {
        word[i] ^= all;
      }
    }
    calibration
        .code()
        .messageMap()
        .extract(word, job.result().payloadBuffer(calibration.code().payloadBits()));
  }

  /** The sum of the input's values, each signed by the word's bit. */
  private static double signedSum(Levels levels, int wrongSteps) {
    return levels.magnitudeSum - 2.0 * wrongSteps / Math.abs(levels.quantiserGain);
  }

  private double maskBits(Job job) {
    return job.request().crcMasks().bits() + (settings.eitherPolarity() ? 1 : 0);
  }

  private double evidence(byte[] steps, long[] word) {
    Arrays.fill(histogram, 0);
    int sum = 0;
    int count = 0;
    for (int i = 0; i < steps.length; i++) {
      int one = -Bits.get(word, i);
      int agreement = (steps[i] ^ one) - one;
      int wrong = agreement >> 31;
      sum -= agreement & wrong;
      count -= wrong;
      histogram[(agreement ^ wrong) - wrong]++;
    }
    disagreement = sum;
    disagreeingBits = count;
    return Guard.evidence(histogram, sum);
  }
}
