package org.polarflip.code;

import java.util.Arrays;
import org.polarflip.Internal;

/**
 * Follows the mean of each LLR through the decoding tree, taking every LLR as Gaussian with a
 * variance of twice its mean.
 *
 * <p>It works on ln(phi), phi(m) = 1 - E[tanh(L/2)], because phi itself underflows at the means
 * that long codes reach. The middle piece is Chung's fit; the outer ones are series.
 */
@Internal
public final class GaussianApproximation {
  /** Stands for the infinite mean of a bit that is known. */
  private static final double KNOWN_BIT_MEAN = 1e4;

  /** The means at which one piece of the approximation gives way to the next. */
  private static final double SERIES_END = 0.2;

  private static final double QUADRATIC_END = 0.7;
  private static final double FIT_END = 10;
  private static final double LOG_PHI_AT_SERIES_END = logPhi(SERIES_END);
  private static final double LOG_PHI_AT_QUADRATIC_END = logPhi(QUADRATIC_END);
  private static final double LOG_PHI_AT_FIT_END = logPhi(FIT_END);

  private GaussianApproximation() {}

  /** The mean decision LLR of each position of u, when every channel LLR has the same mean. */
  public static double[] decisionMeans(int length, double channelMean) {
    double[] means = new double[length];
    Arrays.fill(means, channelMean);
    return decisionMeans(means);
  }

  /** The same for a mean per code bit: 0 where it is punctured, very large where it is known. */
  public static double[] decisionMeans(double[] channelMeans) {
    double[] means = channelMeans.clone();
    double lastA = 0;
    double lastB = 0;
    double lastCheck = 0;
    for (int half = means.length / 2; half > 0; half /= 2) {
      for (int pair = 0; pair < means.length / 2; pair++) {
        int lower = pair + (pair & -half);
        double a = means[lower];
        double b = means[lower + half];
        // Neighbours mostly have equal means, and the check node is the whole cost.
        if (a != lastA || b != lastB) {
          lastA = a;
          lastB = b;
          lastCheck = checkNode(a, b);
        }
        means[lower] = lastCheck;
        means[lower + half] = a + b;
      }
    }
    return means;
  }

  /** The mean LLR of a code bit with so many {@link PolarCode#copies}, given that of one value. */
  public static double channelMean(int copies, double valueMean) {
    return copies == PolarCode.SHORTENED ? KNOWN_BIT_MEAN : valueMean * copies;
  }

  /** The mean LLR of the sum of two bits. */
  public static double checkNode(double a, double b) {
    double weaker = logPhi(Math.min(a, b));
    double stronger = logPhi(Math.max(a, b));
    double agreement = StrictMath.expm1(weaker) * StrictMath.expm1(stronger);
    return inverseLogPhi(
        agreement < 0.5
            ? StrictMath.log1p(-agreement)
            : weaker
                + StrictMath.log1p(-StrictMath.exp(stronger - weaker) * StrictMath.expm1(weaker)));
  }

  private static double logPhi(double m) {
    if (m <= SERIES_END) {
      return m * (-0.5 + m * (1 - m) / 8);
    }
    if (m <= QUADRATIC_END) {
      return -0.002706 + m * (-0.476711 + 0.0512 * m);
    }
    return m <= FIT_END ? 0.0218 - 0.4527 * StrictMath.pow(m, 0.86) : tailCorrection(m) - m / 4;
  }

  private static double tailCorrection(double m) {
    return StrictMath.log(
        StrictMath.sqrt(Math.PI / m) * (1 - Math.PI * Math.PI / (4 * m) + 8.554 / (m * m)));
  }

  private static double inverseLogPhi(double y) {
    if (y >= LOG_PHI_AT_SERIES_END) {
      return y * (-2 + y * (1 + y));
    }
    if (y >= LOG_PHI_AT_QUADRATIC_END) {
      return (0.476711 - StrictMath.sqrt(0.476711 * 0.476711 + 4 * 0.0512 * (y + 0.002706)))
          / (2 * 0.0512);
    }
    if (y >= LOG_PHI_AT_FIT_END) {
      return StrictMath.pow((0.0218 - y) / 0.4527, 1 / 0.86);
    }
    // Each round gains at least a factor of five.
    double m = -4 * y;
    for (int round = 0; round < 12; round++) {
      m = 4 * (tailCorrection(m) - y);
    }
    return m;
  }
}
