package org.polarflip.decode.rescue;

import org.polarflip.signal.TrimmedMoments;

/**
 * Detects bursts of interference in a frame, and weights each value by what it still says of its
 * bit. Each value is taken to be either ordinary or hit by far stronger noise. A single value that
 * is hit is an <em>impulse</em>, and a run of them is a <em>pulse</em>. Not thread-safe.
 */
final class PulseBlanker {
  // The model of the interference. These are round guesses, on which the weights depend little.

  /** The share of the values that impulses hit. */
  private static final double IMPULSE_SHARE = 0.01;

  /** The power of a value that is hit, over that of an ordinary one. */
  private static final double BURST_POWER = 8;

  /** The probability, at each value, that a pulse starts. */
  private static final float PULSE_START = 1f / 2000;

  /** The probability, at each value, that a pulse ends: pulses last 50 values on average. */
  private static final float PULSE_END = 1f / 50;

  /** Outliers are detected if the model with impulses is likelier by this much, or 7 to 1. */
  private static final double DETECTION_NATS = 2;

  /** Trimming has left out the noise's tail, so its variance is raised by this round factor. */
  private static final double TAIL_ALLOWANCE = 1.1;

  /** Caps the exponent of a density, so that none is zero and their ratios stay finite. */
  private static final double LARGEST_EXPONENT = 200;

  /** For each bin of magnitudes: the densities of a right sign, of a wrong sign, and of a burst. */
  private final double[] right = new double[TrimmedMoments.BINS];

  private final double[] wrong = new double[TrimmedMoments.BINS];
  private final double[] burst = new double[TrimmedMoments.BINS];

  /** For each bin: how much likelier it is inside a pulse than outside. */
  private final float[] pulseRatios = new float[TrimmedMoments.BINS];

  /** For each bin: its LLR if impulses are allowed for, over its LLR in Gaussian noise. */
  private final float[] weights = new float[TrimmedMoments.BINS];

  /** First the odds, then the chance, that each value lies in a pulse. */
  private final float[] inPulse;

  PulseBlanker(int length) {
    inPulse = new float[length];
  }

  /** Whether a frame has more outliers than the noise of its ordinary values explains. */
  boolean detectsOutliers(TrimmedMoments ordinary) {
    double variance = TAIL_ALLOWANCE * ordinary.noiseVariance();
    double nats = 0;
    for (int bin = 0; bin < TrimmedMoments.BINS; bin++) {
      if (ordinary.count(bin) > 0 || bin == 0) {
        double magnitude = TrimmedMoments.centreOf(bin);
        right[bin] = density(magnitude - ordinary.amplitude(), variance);
        wrong[bin] = density(magnitude + ordinary.amplitude(), variance);
        burst[bin] = density(magnitude, BURST_POWER * ordinary.power());
        double ratio = 2 * burst[bin] / (right[bin] + wrong[bin]);
        nats += ordinary.count(bin) * StrictMath.log(1 + IMPULSE_SHARE * (ratio - 1));
      }
    }
    return nats > DETECTION_NATS;
  }

  private static double density(double distance, double variance) {
    return StrictMath.exp(-Math.min(LARGEST_EXPONENT, distance * distance / (2 * variance)))
        / Math.sqrt(variance);
  }

  /** Weights the values in which {@link #detectsOutliers} has just found some. */
  void weight(float[] values, TrimmedMoments ordinary, float[] weighted) {
    tabulate(ordinary);
    float pulseWeight = (float) (ordinary.noiseVariance() / findPulses(values, ordinary));
    for (int i = 0; i < values.length; i++) {
      float clear = 1 - inPulse[i];
      float weight =
          clear * clear * weights[TrimmedMoments.binOf(values[i])] + inPulse[i] * pulseWeight;
      weighted[i] = values[i] * weight;
    }
  }

  private void tabulate(TrimmedMoments ordinary) {
    double llrSlope = 2 * ordinary.amplitude() / (TAIL_ALLOWANCE * ordinary.noiseVariance());
    for (int bin = 0; bin < TrimmedMoments.BINS; bin++) {
      if (ordinary.count(bin) > 0 || bin == 0) {
        double impulse = IMPULSE_SHARE * burst[bin];
        double llr = StrictMath.log((right[bin] + impulse) / (wrong[bin] + impulse));
        weights[bin] = (float) (llr / (llrSlope * TrimmedMoments.centreOf(bin)));
        pulseRatios[bin] = (float) (burst[bin] / ((right[bin] + wrong[bin]) / 2 + impulse));
      }
    }
  }

  /**
   * Fills {@link #inPulse} by the forward-backward algorithm on a Markov chain with two states,
   * inside and outside a pulse. Returns the noise variance in the pulses.
   */
  private double findPulses(float[] values, TrimmedMoments ordinary) {
    float odds = PULSE_START / PULSE_END;
    for (int i = 0; i < values.length; i++) {
      odds *= pulseRatios[TrimmedMoments.binOf(values[i])];
      inPulse[i] = odds;
      odds = (odds * (1 - PULSE_END) + PULSE_START) / (odds * PULSE_END + 1 - PULSE_START);
    }
    float laterOdds = 1;
    double count = 1;
    double energy = BURST_POWER * ordinary.power();
    for (int i = values.length - 1; i >= 0; i--) {
      float both = inPulse[i] * laterOdds;
      inPulse[i] = both / (1 + both);
      count += inPulse[i];
      energy += inPulse[i] * values[i] * values[i];
      laterOdds *= pulseRatios[TrimmedMoments.binOf(values[i])];
      laterOdds =
          (laterOdds * (1 - PULSE_END) + PULSE_END) / (laterOdds * PULSE_START + 1 - PULSE_START);
    }
    return Math.max(
        ordinary.noiseVariance(), energy / count - ordinary.amplitude() * ordinary.amplitude());
  }
}
