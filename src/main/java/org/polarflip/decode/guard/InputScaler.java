package org.polarflip.decode.guard;

import java.util.Arrays;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;
import org.polarflip.signal.LevelMeter;
import org.polarflip.signal.MomentRatio;

/**
 * Measures a job's input and finds the gain that turns it into LLRs. Input with NaNs, infinities or
 * wild outliers is first repaired, in a copy. Each decoder has one of its own.
 */
public final class InputScaler {
  /** Below this moment ratio a few huge values set the frame's level. Deep fading gives 0.4. */
  private static final double OUTLIER_MOMENT_RATIO = 0.2;

  /** Repair caps magnitudes at 2^this times the median's power of two. */
  private static final int CEILING_BITS = 4;

  /** A smaller sum of squares has lost its precision, since squares of floats underflow. */
  private static final double LEAST_SQUARE_SUM = 1e-25;

  /** Gains and LLRs are capped at this, so that a float sum over a frame stays finite. */
  private static final double LARGEST = 1e30;

  /** The LLR of a shortened bit, which is known. It is far above any that a channel gives. */
  private static final float KNOWN_BIT_LLR = 1e6f;

  private final Calibration calibration;
  private final LevelMeter meter;
  private final int length;
  private final float[] repaired;
  private final int[] exponentCounts = new int[256];
  private boolean wasRepaired;
  private int nanValues;
  private int infiniteValues;

  public InputScaler(Calibration calibration, LevelMeter meter) {
    this.calibration = calibration;
    this.meter = meter;
    this.length = calibration.code().length();
    this.repaired = new float[length];
  }

  /** Begins a job and writes its levels. */
  public void measure(Job job, Levels levels) {
    job.begin(length);
    byte[] bytes = job.bytes();
    if (bytes != null) {
      meter.measure(bytes, job.offset(), length);
    } else {
      meter.measure(job.floats(), job.offset(), length);
    }
    nanValues = 0;
    infiniteValues = 0;
    double scale = calibration.settings().llrScale().orElse(Double.NaN);
    // A NaN or an infinity makes the moment ratio NaN, which fails the test too.
    wasRepaired =
        bytes == null
            && meter.magnitudeSum() != 0
            && !(meter.squareSum() > LEAST_SQUARE_SUM && momentRatio() > OUTLIER_MOMENT_RATIO);
    if (wasRepaired) {
      scale = Math.scalb(scale, repair(job));
      meter.measure(repaired, 0, length);
    }
    levels.magnitudeSum = meter.magnitudeSum();
    levels.squareSum = meter.squareSum();
    levels.momentRatio = momentRatio();
    double gain = Double.isNaN(scale) ? calibration.magnitudeSum() / levels.magnitudeSum : scale;
    gain = Math.min(gain, LARGEST);
    levels.llrGain = (float) (calibration.code().positiveIsOne() ? -gain : gain);
    levels.quantiserGain = levels.llrGain * calibration.unitsPerLlr();
    job.result()
        .setInputReport(
            nanValues,
            infiniteValues,
            calibration.noiseDetector().isSignalRatio(levels.momentRatio));
  }

  /** The floats to read in place of the last measured job's. */
  public float[] floats(Job job) {
    return wasRepaired ? repaired : job.floats();
  }

  public int offset(Job job) {
    return wasRepaired ? 0 : job.offset();
  }

  /**
   * Writes the last measured job in natural order, positive for 0: as true LLRs, and quantised as
   * the {@link AcceptanceCheck} takes them.
   */
  public void read(Job job, Levels levels, float[] llrs, byte[] quantised) {
    PolarCode code = calibration.code();
    for (int sent = 0; sent < length; sent++) {
      float value = wasRepaired ? repaired[sent] : job.value(sent);
      int bit = code.codeBitAt(sent);
      float llr = Math.max((float) -LARGEST, Math.min((float) LARGEST, value * levels.llrGain));
      llrs[bit] = code.copies(bit) == PolarCode.SHORTENED ? KNOWN_BIT_LLR : llr;
      quantised[bit] = Calibration.quantise(value, levels.quantiserGain);
    }
  }

  private double momentRatio() {
    return MomentRatio.of(meter.magnitudeSum(), meter.squareSum(), calibration.sentBits());
  }

  /**
   * Erases NaNs, divides by the median's power of two, and caps what is far above that. Returns the
   * exponent of that power.
   */
  private int repair(Job job) {
    Arrays.fill(exponentCounts, 0);
    int ordinary = 0;
    for (int i = 0; i < length; i++) {
      float value = job.value(i);
      if (Float.isNaN(value)) {
        nanValues++;
      } else if (Float.isInfinite(value)) {
        infiniteValues++;
      } else if (value != 0) {
        exponentCounts[Math.getExponent(value) + Float.MAX_EXPONENT]++;
        ordinary++;
      }
    }
    int median = 0;
    if (ordinary > 0) {
      for (int below = exponentCounts[0]; 2 * below < ordinary; below += exponentCounts[median]) {
        median++;
      }
      median -= Float.MAX_EXPONENT;
    }
    float ceiling = 1 << CEILING_BITS;
    for (int i = 0; i < length; i++) {
      float value = Math.scalb(job.value(i), -median);
      repaired[i] = Float.isNaN(value) ? 0 : Math.max(-ceiling, Math.min(ceiling, value));
    }
    return median;
  }
}
