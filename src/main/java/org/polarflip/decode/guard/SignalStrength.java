package org.polarflip.decode.guard;

import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.signal.FrameStatistics;
import org.polarflip.signal.MomentRatio;

/**
 * Judges a frame's strength without decoding it, by comparing its {@link MomentRatio} with that of
 * noise and that of a signal at the code's waterfall. Rescue uses it to choose how much work a
 * frame deserves. All limits are in standard deviations of the ratio of noise. Not thread-safe.
 */
public final class SignalStrength {
  /** Nine frames of Gaussian noise in ten lie between these two limits. */
  private static final double LOWEST_PLAIN_NOISE = -2.2;

  private static final double HIGHEST_PLAIN_NOISE = 1.5;

  /** The weakest frames that a list decodes lie this far below the waterfall; found by trial. */
  private static final double WEAKEST_BELOW_WATERFALL = 4.7;

  private final FrameStatistics statistics = new FrameStatistics();
  private final int length;
  private final double waterfall;

  public SignalStrength(Scheme scheme) {
    length = scheme.frameLength();
    double ratio = OperatingPoint.waterfall(scheme.code()).momentRatio();
    waterfall = MomentRatio.deviationsAboveNoise(ratio, length);
  }

  /**
   * Whether a frame is silence, or so plainly Gaussian noise that no signal which the code could
   * decode looks alike. At low rates no noise is that plain.
   */
  public boolean isPlainNoise(Job frame) {
    double strength = of(frame);
    double highest = Math.min(HIGHEST_PLAIN_NOISE, waterfall - WEAKEST_BELOW_WATERFALL);
    return Double.isNaN(strength) || (strength >= LOWEST_PLAIN_NOISE && strength <= highest);
  }

  /** Whether a frame looks strong enough for SC alone. */
  public boolean isStrong(Job frame) {
    return of(frame) >= waterfall;
  }

  /** In standard deviations above noise; NaN for silence. */
  private double of(Job frame) {
    statistics.measure(frame, 0, length);
    return MomentRatio.deviationsAboveNoise(
        statistics.unerasedMomentRatio(), statistics.unerasedCount());
  }
}
