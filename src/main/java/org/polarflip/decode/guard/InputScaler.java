package org.polarflip.decode.guard;

import java.util.Arrays;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.Job;
import org.polarflip.signal.LevelMeter;
import org.polarflip.signal.MomentRatio;

/** Measures a job's input, repairs it if need be, and finds its scale. One for each decoder. */
public final class InputScaler {
  /** Below this shape a few huge values own the frame's level; deep fading still gives 0.4. */
  private static final double OUTLIER_SHAPE = 0.2;

  /** Repair caps magnitudes at 2^this times the median's power of two. */
  private static final int CEILING_BITS = 4;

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
    wasRepaired =
        bytes == null
            && meter.magnitudeSum() != 0
            && !(meter.squareSum() > 1e-25 && shape() > OUTLIER_SHAPE);
    if (wasRepaired) {
      scale = Math.scalb(scale, repair(job));
      meter.measure(repaired, 0, length);
    }
    levels.magnitudeSum = meter.magnitudeSum();
    levels.squareSum = meter.squareSum();
    levels.momentRatio = shape();
    double gain = Double.isNaN(scale) ? calibration.magnitudeSum() / levels.magnitudeSum : scale;
    gain = Math.min(gain, 1e30);
    levels.llrGain = (float) (calibration.code().positiveIsOne() ? -gain : gain);
    levels.quantiserGain = levels.llrGain * calibration.unitsPerLlr();
    job.result()
        .setInputReport(
            nanValues, infiniteValues, calibration.guard().signalShaped(levels.momentRatio));
  }

  /** The floats to read in place of the last measured job's. */
  public float[] floats(Job job) {
    return wasRepaired ? repaired : job.floats();
  }

  public int offset(Job job) {
    return wasRepaired ? 0 : job.offset();
  }

  /**
   * Writes the last measured job in natural order, positive for 0: as true LLRs, and in the fixed
   * point that the {@link AcceptanceCheck} takes.
   */
  public void read(Job job, Levels levels, float[] llrs, byte[] steps) {
    PolarCode code = calibration.code();
    for (int sent = 0; sent < length; sent++) {
      float value = wasRepaired ? repaired[sent] : job.value(sent);
      int bit = code.codeBitAt(sent);
      // Capped so that a sum of N of them stays finite.
      float llr = Math.max(-1e30f, Math.min(1e30f, value * levels.llrGain));
      llrs[bit] = code.copies(bit) == PolarCode.SHORTENED ? KNOWN_BIT_LLR : llr;
      steps[bit] = Calibration.quantise(value, levels.quantiserGain);
    }
  }

  private double shape() {
    return MomentRatio.of(meter.magnitudeSum(), meter.squareSum(), calibration.sentBits());
  }

  /** Erases NaNs, caps outliers and infinities, and divides by 2^(the result). */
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
