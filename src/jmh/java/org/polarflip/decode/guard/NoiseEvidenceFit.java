package org.polarflip.decode.guard;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.polarflip.code.Bits;
import org.polarflip.code.Crc;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.Job;
import org.polarflip.decode.reference.SuccessiveCancellation;
import org.polarflip.signal.LevelMeter;

/**
 * Fits two power laws to the evidence of SC's code word in Gaussian noise, for the default
 * construction, and prints them beside the {@link NoiseDetector}'s, whose comment says how they
 * differ. For codes inside and outside the range of the fit, it also prints how often noise exceeds
 * the detector's limit, which is what the detector must keep low. The optional argument is the
 * number of frames for each code.
 */
public final class NoiseEvidenceFit {
  private static final int[] LENGTHS = {32, 64, 128, 256, 512, 1024, 2048, 4096, 16384};
  private static final double[] RATES = {1 / 64., 1 / 16., 1 / 7., 0.25, 0.375, 0.5, 0.625, 0.875};

  private NoiseEvidenceFit() {}

  public static void main(String[] args) {
    int frames = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    // A power law is a straight line between the logarithms.
    SimpleRegression shortfall = new SimpleRegression();
    SimpleRegression deviation = new SimpleRegression();
    System.out.println("    N  info bits  fitted      mean  deviation     limit  noise above it");
    for (int length : LENGTHS) {
      for (double rate : RATES) {
        int infoBits = (int) Math.ceil(rate * length);
        DescriptiveStatistics evidence = evidenceInNoise(length, infoBits, frames);
        boolean fitted =
            length >= NoiseDetector.LEAST_FITTED_LENGTH
                && length <= NoiseDetector.MOST_FITTED_LENGTH
                && rate >= NoiseDetector.LEAST_FITTED_RATE
                && rate <= NoiseDetector.MOST_FITTED_RATE;
        if (fitted) {
          double balance = NoiseDetector.balance((double) infoBits / length);
          shortfall.addData(Math.log(length), Math.log((infoBits - evidence.getMean()) / balance));
          deviation.addData(Math.log(balance * length), Math.log(evidence.getStandardDeviation()));
        }
        double limit = NoiseDetector.mostEvidenceOfNoise(infoBits, length);
        long above = Arrays.stream(evidence.getValues()).filter(bits -> bits > limit).count();
        System.out.printf(
            "%5d %10d %7s %9.1f %10.2f %9.1f %14.1f%%%n",
            length,
            infoBits,
            fitted ? "yes" : "no",
            evidence.getMean(),
            evidence.getStandardDeviation(),
            limit,
            100.0 * above / frames);
      }
    }
    print("SHORTFALL", shortfall, NoiseDetector.SHORTFALL_BITS, NoiseDetector.SHORTFALL_EXPONENT);
    print("DEVIATION", deviation, NoiseDetector.DEVIATION_BITS, NoiseDetector.DEVIATION_EXPONENT);
  }

  private static DescriptiveStatistics evidenceInNoise(int length, int infoBits, int frames) {
    PolarCode code = PolarCode.builder(length, infoBits).crc(Crc.NONE).build();
    Calibration calibration = new Calibration(code, DecoderSettings.defaults());
    InputScaler scaler = new InputScaler(calibration, new LevelMeter());
    SuccessiveCancellation sc = new SuccessiveCancellation(code, false);
    SplittableRandom random = new SplittableRandom(1);
    Evidence evidence = new Evidence(length);
    Levels levels = new Levels();
    float[] noise = new float[length];
    float[] llrs = new float[length];
    byte[] quantised = new byte[length];
    long[] codeWord = new long[Bits.longsFor(length)];
    Job job = new Job().input(noise, 0);
    DescriptiveStatistics bits = new DescriptiveStatistics();
    for (int frame = 0; frame < frames; frame++) {
      for (int i = 0; i < length; i++) {
        noise[i] = (float) random.nextGaussian();
      }
      scaler.measure(job, levels);
      scaler.read(job, levels, llrs, quantised);
      sc.run(llrs, new int[0]);
      sc.codeword(codeWord);
      bits.addValue(evidence.measure(quantised, codeWord));
    }
    return bits;
  }

  private static void print(String law, SimpleRegression line, double bits, double exponent) {
    System.out.printf(
        "%s_BITS %.3f (in use: %s), %s_EXPONENT %.3f (in use: %s)%n",
        law, Math.exp(line.getIntercept()), bits, law, line.getSlope(), exponent);
  }
}
