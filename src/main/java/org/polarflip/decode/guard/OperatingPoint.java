package org.polarflip.decode.guard;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.polarflip.code.Awgn;
import org.polarflip.code.GaussianApproximation;
import org.polarflip.code.PolarCode;
import org.polarflip.signal.MomentRatio;

/** A code on an AWGN channel of one SNR, and what Gaussian approximation predicts for it. */
public final class OperatingPoint {
  /** The SC error rate that marks a code's waterfall, where flipping matters most. */
  private static final double WATERFALL_ERROR_RATE = 0.1;

  /** The SNRs that are searched, in dB, and how finely. */
  private static final double LOWEST_DB = -60;

  private static final double HIGHEST_DB = 20;
  private static final double RESOLUTION_DB = 0.02;

  /** A decision whose LLR has this mean is wrong less than once in 10^17 times. */
  private static final double ERROR_FREE_MEAN = 150;

  /** Cached, since several parts of a plan ask for a code's waterfall, and the search is slow. */
  private static final Map<PolarCode, Double> WATERFALLS_DB =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final PolarCode code;
  private final double esN0Db;

  private OperatingPoint(PolarCode code, double esN0Db) {
    this.code = code;
    this.esN0Db = esN0Db;
  }

  /** At the Es/N0 of one soft value, whose true LLR has a mean of 4 Es/N0. */
  public static OperatingPoint at(PolarCode code, double esN0Db) {
    return new OperatingPoint(code, esN0Db);
  }

  /** Where SC is predicted to lose one frame in ten. */
  public static OperatingPoint waterfall(PolarCode code) {
    Double esN0Db = WATERFALLS_DB.get(code);
    if (esN0Db == null) {
      esN0Db = withScErrorRate(code, WATERFALL_ERROR_RATE).esN0Db;
      WATERFALLS_DB.put(code, esN0Db);
    }
    return at(code, esN0Db);
  }

  /** Where SC is predicted to lose this share of the frames, to 0.02 dB. */
  public static OperatingPoint withScErrorRate(PolarCode code, double errorRate) {
    double low = LOWEST_DB;
    double high = HIGHEST_DB;
    while (high - low > RESOLUTION_DB) {
      double middle = (low + high) / 2;
      if (at(code, middle).scErrorRate() > errorRate) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return at(code, high);
  }

  /**
   * The paper's quadratic model of the best alpha. It was fitted to SC error rates from 0.0001 to
   * 0.1, and beyond those the nearest one is used. {@code AlphaStudy} measures the best alpha anew.
   */
  public static double modelAlpha(double scErrorRate) {
    double x = StrictMath.log(Math.max(1e-4, Math.min(1e-1, scErrorRate)));
    return 0.0038 * x * x + 0.0779 * x + 0.5716;
  }

  public double esN0Db() {
    return esN0Db;
  }

  /** The mean of the true LLR of one soft value. */
  public double llrMean() {
    return new Awgn(esN0Db).llrMean();
  }

  /** The mean LLR of each code bit, signed so that positive is right. */
  public double[] channelMeans() {
    double mean = llrMean();
    double[] means = new double[code.length()];
    Arrays.setAll(means, i -> GaussianApproximation.channelMean(code.copies(i), mean));
    return means;
  }

  public double scErrorRate() {
    double[] means = GaussianApproximation.decisionMeans(channelMeans());
    if (code.rateMatched()) {
      // No SNR helps these, so they would leave the code without a waterfall.
      Arrays.stream(code.erasedPositions()).forEach(i -> means[i] = ERROR_FREE_MEAN);
    }
    double success = 1;
    for (int position : code.infoPositions()) {
      if (means[position] < ERROR_FREE_MEAN && success > 1e-9) {
        success *= 1 - wrongSignRate(means[position]);
      }
    }
    return 1 - success;
  }

  /** The mean of |LLR| summed over a frame. */
  double magnitudeSum() {
    return sumOverSentBits(OperatingPoint::meanMagnitude);
  }

  /** The mean of the information, in bits, that a frame holds about its code word. */
  double informationMean() {
    return sumOverSentBits(mean -> informationMoment(mean, 1));
  }

  double informationDeviation() {
    return Math.sqrt(
        sumOverSentBits(
            mean -> {
              double first = informationMoment(mean, 1);
              return Math.max(0, informationMoment(mean, 2) - first * first);
            }));
  }

  /** The same two for a receiver that takes the code bits to be Gaussian rather than binary. */
  double gaussianInformationMean() {
    return sumOverSentBits(mean -> StrictMath.log1p(mean / 2) / 2) / StrictMath.log(2);
  }

  double gaussianInformationDeviation() {
    return Math.sqrt(sumOverSentBits(mean -> (1 - 1 / ((1 + mean / 2) * (1 + mean / 2))) / 2))
        / StrictMath.log(2);
  }

  /** The {@link MomentRatio} of the soft values. */
  public double momentRatio() {
    double mean = llrMean();
    return MomentRatio.of(meanMagnitude(mean), mean * (mean + 2), 1);
  }

  private double sumOverSentBits(DoubleUnaryOperator ofMean) {
    Map<Integer, Double> byCopies = new HashMap<>();
    double sum = 0;
    for (int i = 0; i < code.length(); i++) {
      if (code.copies(i) > 0) {
        sum += byCopies.computeIfAbsent(code.copies(i), n -> ofMean.applyAsDouble(n * llrMean()));
      }
    }
    return sum;
  }

  private static double wrongSignRate(double mean) {
    return Erf.erfc(Math.sqrt(mean) / 2) / 2;
  }

  private static double meanMagnitude(double mean) {
    return mean * (1 - 2 * wrongSignRate(mean))
        + 2 * Math.sqrt(mean / Math.PI) * StrictMath.exp(-mean / 4);
  }

  /** A moment of one value's information, by integration over 8 deviations on either side. */
  private static double informationMoment(double mean, int power) {
    double step = 0.1;
    double sum = 0;
    for (int i = -80; i <= 80; i++) {
      double z = i * step;
      double bits = Evidence.bitsOfAgreement(mean + z * Math.sqrt(2 * mean));
      sum += StrictMath.pow(bits, power) * StrictMath.exp(-z * z / 2);
    }
    return sum * step / Math.sqrt(2 * Math.PI);
  }
}
