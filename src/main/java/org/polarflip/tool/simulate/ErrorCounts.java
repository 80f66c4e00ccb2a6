package org.polarflip.tool.simulate;

import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.BetaDistribution;

/** The counts of one decoder at one point. Its fields' names are those of the saved file. */
public final class ErrorCounts {
  /** On each side of a 95% interval. */
  private static final double TAIL_PROBABILITY = 0.025;

  public long frames;
  public long frameErrors;
  public long bitErrors;

  /** Wrong payloads that the decoder gave out as right. */
  public long undetectedErrors;

  public long extraAttempts;

  /** Frames that got an extra attempt. */
  public long retriedFrames;

  /** In the alpha study: frames whose rank was counted no further than the cap. */
  public long cappedFrames;

  /** Processor time in the decoder alone. */
  public long nanos;

  /** The number of frames that came out right at each extra attempt. */
  public SortedMap<Integer, Long> rescuedAt = new TreeMap<>();

  public void add(ErrorCounts other) {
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

  public ErrorCounts copy() {
    ErrorCounts copy = new ErrorCounts();
    copy.add(this);
    return copy;
  }

  public boolean consistent() {
    long rescued = rescuedAt.values().stream().mapToLong(Long::longValue).sum();
    return undetectedErrors >= 0
        && undetectedErrors <= frameErrors
        && rescued >= 0
        && frameErrors + rescued <= frames
        && frames <= StopRule.MAX
        && (bitErrors | extraAttempts | retriedFrames | cappedFrames | nanos) >= 0;
  }

  public long frames() {
    return frames;
  }

  public long frameErrors() {
    return frameErrors;
  }

  public double errorRate() {
    return (double) frameErrors / frames;
  }

  /** The lower end of Clopper and Pearson's 95% interval. */
  public double errorRateLow() {
    return frameErrors == 0 ? 0 : quantile(frameErrors, frames - frameErrors + 1, TAIL_PROBABILITY);
  }

  public double errorRateHigh() {
    return upperBound(frameErrors, frames);
  }

  public static double upperBound(long errors, long frames) {
    return errors == frames ? 1 : quantile(errors + 1, frames - errors, 1 - TAIL_PROBABILITY);
  }

  private static double quantile(long a, long b, double probability) {
    double mean = a / ((double) a + b);
    return new BetaDistribution(null, (double) a, (double) b, mean * 1e-8)
        .inverseCumulativeProbability(probability);
  }

  public double meanAttempts() {
    return (double) extraAttempts / frames;
  }

  /** The paper's T'; NaN if no frame was retried. */
  public double meanAttemptsAfterFailure() {
    return (double) extraAttempts / retriedFrames;
  }

  public double framesPerSecond() {
    return nanos == 0 ? Double.NaN : frames * 1e9 / nanos;
  }
}
