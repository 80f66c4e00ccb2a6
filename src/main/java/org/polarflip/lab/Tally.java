package org.polarflip.lab;

import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.BetaDistribution;

/** The counts of one decoder at one point. Its fields' names are those of the saved file. */
public final class Tally {
  private static final double HALF_RISK = 0.025;

  long frames;
  long frameErrors;
  long bitErrors;

  /** Wrong payloads that the decoder gave out as right. */
  long undetectedErrors;

  long extraAttempts;

  /** Frames that got an extra attempt. */
  long retriedFrames;

  /** In the alpha study: frames whose rank was counted no further than the cap. */
  long cappedFrames;

  /** Processor time in the decoder alone. */
  long nanos;

  /** The number of frames that came out right at each extra attempt. */
  SortedMap<Integer, Long> rescuedAt = new TreeMap<>();

  void add(Tally other) {
    frames += other.frames;
    frameErrors += other.frameErrors;
    bitErrors += other.bitErrors;
    undetectedErrors += other.undetectedErrors;
    extraAttempts += other.extraAttempts;
    retriedFrames += other.retriedFrames;
    cappedFrames += other.cappedFrames;
    nanos += other.nanos;
    other.rescuedAt.forEach((attempt, count) -> rescuedAt.merge(attempt, count, Long::sum));
  }

  Tally copy() {
    Tally copy = new Tally();
    copy.add(this);
    return copy;
  }

  boolean consistent() {
    long rescued = rescuedAt.values().stream().mapToLong(Long::longValue).sum();
    return undetectedErrors >= 0
        && undetectedErrors <= frameErrors
        && rescued >= 0
        && frameErrors + rescued <= frames
        && frames <= Limits.MAX
        && (bitErrors | extraAttempts | retriedFrames | cappedFrames | nanos) >= 0;
  }

  public long frames() {
    return frames;
  }

  public long frameErrors() {
    return frameErrors;
  }

  double errorRate() {
    return (double) frameErrors / frames;
  }

  /** The lower end of Clopper and Pearson's 95% interval. */
  double errorRateLow() {
    return frameErrors == 0 ? 0 : quantile(frameErrors, frames - frameErrors + 1, HALF_RISK);
  }

  double errorRateHigh() {
    return upperBound(frameErrors, frames);
  }

  static double upperBound(long errors, long frames) {
    return errors == frames ? 1 : quantile(errors + 1, frames - errors, 1 - HALF_RISK);
  }

  private static double quantile(long a, long b, double probability) {
    double mean = a / ((double) a + b);
    return new BetaDistribution(null, (double) a, (double) b, mean * 1e-8)
        .inverseCumulativeProbability(probability);
  }

  double meanAttempts() {
    return (double) extraAttempts / frames;
  }

  /** The paper's T'; NaN if no frame was retried. */
  double meanAttemptsAfterFailure() {
    return (double) extraAttempts / retriedFrames;
  }

  double framesPerSecond() {
    return nanos == 0 ? Double.NaN : frames * 1e9 / nanos;
  }
}
