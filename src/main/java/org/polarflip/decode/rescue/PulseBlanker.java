package org.polarflip.decode.rescue;

import org.polarflip.signal.TrimmedMoments;

/**
 * The reading for pulses and impulses. Each value is taken to be ordinary or drowned in far
 * stronger noise: alone, which is an impulse, or in a run, which is a pulse. It is weighted by what
 * it then still says of its bit. Not thread-safe.
 */
final class PulseBlanker {
  /** What is assumed of every burst; the weights depend little on it. */
  private static final double IMPULSE_SHARE = 0.01;

  private static final double POWER_OVER_BULK = 8;
  private static final float PULSE_START = 1f / 2000;
  private static final float PULSE_END = 1f / 50;

  /** The log-likelihood ratio over the bulk alone that is cause for a reading. */
  private static final double CAUSE_NATS = 2;

  /** Leaving out the tail has made the bulk look a little narrower than it is. */
  private static final double TAIL_ALLOWANCE = 1.1;

  /** For each magnitude: the densities of a right sign, of a wrong sign, and of a burst. */
  private final double[] right = new double[TrimmedMoments.BINS];

  private final double[] wrong = new double[TrimmedMoments.BINS];
  private final double[] burst = new double[TrimmedMoments.BINS];
  private final float[] pulseRatios = new float[TrimmedMoments.BINS];
  private final float[] weights = new float[TrimmedMoments.BINS];

  /** First the odds, then the chance, that each value lies in a pulse. */
  private final float[] inPulse;

  PulseBlanker(int length) {
    inPulse = new float[length];
  }

  /** Whether a frame has more outliers than its bulk explains. */
  boolean findsCause(TrimmedMoments bulk) {
    double variance = TAIL_ALLOWANCE * bulk.noiseVariance();
    double nats = 0;
    for (int bin = 0; bin < TrimmedMoments.BINS; bin++) {
      if (bulk.count(bin) > 0 || bin == 0) {
        double magnitude = TrimmedMoments.centreOf(bin);
        right[bin] = density(magnitude - bulk.amplitude(), variance);
        wrong[bin] = density(magnitude + bulk.amplitude(), variance);
        burst[bin] = density(magnitude, POWER_OVER_BULK * bulk.power());
        double ratio = 2 * burst[bin] / (right[bin] + wrong[bin]);
        nats += bulk.count(bin) * StrictMath.log(1 + IMPULSE_SHARE * (ratio - 1));
      }
    }
    return nats > CAUSE_NATS;
  }

  private static double density(double distance, double variance) {
    return StrictMath.exp(-Math.min(200, distance * distance / (2 * variance)))
        / Math.sqrt(variance);
  }

  /** Writes the reading of the values for which {@link #findsCause} has just held. */
  void read(float[] values, TrimmedMoments bulk, float[] reading) {
    tabulate(bulk);
    float pulseWeight = (float) (bulk.noiseVariance() / findPulses(values, bulk));
    for (int i = 0; i < values.length; i++) {
      float clear = 1 - inPulse[i];
      float weight =
          clear * clear * weights[TrimmedMoments.binOf(values[i])] + inPulse[i] * pulseWeight;
      reading[i] = values[i] * weight;
    }
  }

  private void tabulate(TrimmedMoments bulk) {
    double llrSlope = 2 * bulk.amplitude() / (TAIL_ALLOWANCE * bulk.noiseVariance());
    for (int bin = 0; bin < TrimmedMoments.BINS; bin++) {
      if (bulk.count(bin) > 0 || bin == 0) {
        double impulse = IMPULSE_SHARE * burst[bin];
        double llr = StrictMath.log((right[bin] + impulse) / (wrong[bin] + impulse));
        weights[bin] = (float) (llr / (llrSlope * TrimmedMoments.centreOf(bin)));
        pulseRatios[bin] = (float) (burst[bin] / ((right[bin] + wrong[bin]) / 2 + impulse));
      }
    }
  }

  /** The forward-backward algorithm on two states. Returns the noise variance in the pulses. */
  private double findPulses(float[] values, TrimmedMoments bulk) {
    float odds = PULSE_START / PULSE_END;
    for (int i = 0; i < values.length; i++) {
      odds *= pulseRatios[TrimmedMoments.binOf(values[i])];
      inPulse[i] = odds;
      odds = (odds * (1 - PULSE_END) + PULSE_START) / (odds * PULSE_END + 1 - PULSE_START);
    }
    float later = 1;
    double count = 1;
    double energy = POWER_OVER_BULK * bulk.power();
    for (int i = values.length - 1; i >= 0; i--) {
      float both = inPulse[i] * later;
      inPulse[i] = both / (1 + both);
      count += inPulse[i];
      energy += inPulse[i] * values[i] * values[i];
      later *= pulseRatios[TrimmedMoments.binOf(values[i])];
      later = (later * (1 - PULSE_END) + PULSE_END) / (later * PULSE_START + 1 - PULSE_START);
    }
    return Math.max(bulk.noiseVariance(), energy / count - bulk.amplitude() * bulk.amplitude());
  }
}
