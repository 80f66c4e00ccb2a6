package org.polarflip.decode.guard;

import org.polarflip.signal.MomentRatio;

/**
 * Recognises a frame of Gaussian noise after its first SC pass, so that it does not use up T. It
 * has two clues: the frame's {@link MomentRatio}, and the {@link Evidence} of the code word that SC
 * found. Immutable.
 */
final class NoiseDetector {
  /** The attempts left to a frame that looks like noise, in case it is a fading signal. */
  static final int ATTEMPTS_ON_NOISE = 8;

  // The next three are distances from the moment ratio of noise, in its standard deviations.

  /** Noise lies beyond this, on one side, in 2 frames of 10,000. */
  private static final double NOISE_DEVIATIONS = 3.5;

  /** Noise lies above this in 3 frames of 1000. */
  private static final double SUSPECT_DEVIATIONS = 2.75;

  /** Noise lies above this in 3 frames of a million. */
  private static final double SIGNAL_DEVIATIONS = 4.5;

  /**
   * If some code bits are sent more often than others, their sums differ in size. That lowers the
   * moment ratio of noise by about this much.
   */
  private static final double UNEQUAL_COPIES_LOSS = 0.02;

  // The best code word in noise has about as many bits of evidence as the code has information
  // bits. SC's code word falls short of that, as far as the code has not polarised. With n bits
  // sent at the rate R, and b = 4 R (1 - R), the mean shortfall is 0.335 b n^0.72 bits, and the
  // standard deviation is 0.62 (b n)^0.39 bits.
  //
  // These laws are not the best fit for the default construction. For that one
  // the program NoiseEvidenceFit finds 0.167 b n^0.83 and 0.448 (b n)^0.436. The two agree within
  // two bits up to n = 512. Beyond that the laws here give too small a shortfall, by 13% at
  // n = 2048, so the limit lies higher than it need, and more weak frames are taken for noise.
  static final double SHORTFALL_BITS = 0.335;
  static final double SHORTFALL_EXPONENT = 0.72;
  static final double DEVIATION_BITS = 0.62;
  static final double DEVIATION_EXPONENT = 0.39;

  // The range of codes to which the laws are fitted.
  static final int LEAST_FITTED_LENGTH = 128;
  static final int MOST_FITTED_LENGTH = 2048;
  static final double LEAST_FITTED_RATE = 1.0 / 7;
  static final double MOST_FITTED_RATE = 5.0 / 8;

  /** The evidence in noise is this many deviations above its mean in about 1 frame of 1000. */
  private static final double EVIDENCE_DEVIATIONS = 3;

  private final double leastNoiseRatio;
  private final double mostNoiseRatio;
  private final double leastSuspectRatio;
  private final double mostSuspectRatio;
  private final double leastSignalRatio;
  private final double mostEvidenceOfNoise;

  /**
   * For a code that sends {@code sentBits} of its code bits.
   *
   * @param infoBits the payload and its CRC
   * @param equalCopies whether each of the sent bits is sent equally often
   */
  NoiseDetector(int infoBits, int sentBits, boolean equalCopies, OperatingPoint waterfall) {
    double deviation = MomentRatio.noiseDeviation(sentBits);
    double reach = NOISE_DEVIATIONS * deviation;
    leastNoiseRatio = MomentRatio.OF_NOISE - reach;
    mostNoiseRatio =
        equalCopies ? Math.min(MomentRatio.OF_NOISE + reach, waterfall.momentRatio() - reach) : 0;
    leastSuspectRatio = leastNoiseRatio - (equalCopies ? 0 : UNEQUAL_COPIES_LOSS);
    mostSuspectRatio =
        Math.max(mostNoiseRatio, MomentRatio.OF_NOISE + SUSPECT_DEVIATIONS * deviation);
    leastSignalRatio = MomentRatio.OF_NOISE + SIGNAL_DEVIATIONS * deviation;
    mostEvidenceOfNoise = mostEvidenceOfNoise(infoBits, sentBits);
  }

  /**
   * The evidence, in bits, that SC's code word seldom exceeds in Gaussian noise.
   *
   * <p>The power laws are used only within their range. A code outside it counts as so many copies
   * of the nearest code inside that the product b n is the same. Means and variances of independent
   * copies add up.
   *
   * <p>The shortfall of a long code is the exception, since it polarises further than its parts do.
   * Here theory takes over from the fit: the scaling exponent of polar codes is at least 3.58, so
   * the shortfall grows at least as n^(1 - 1/3.58). That is the exponent in use.
   */
  static double mostEvidenceOfNoise(int infoBits, int sentBits) {
    double rate = Math.min(1, (double) infoBits / sentBits);
    int length = Math.max(LEAST_FITTED_LENGTH, Math.min(MOST_FITTED_LENGTH, sentBits));
    double balance = balance(Math.max(LEAST_FITTED_RATE, Math.min(MOST_FITTED_RATE, rate)));
    double shortfall = SHORTFALL_BITS * balance * StrictMath.pow(length, SHORTFALL_EXPONENT);
    double deviation = DEVIATION_BITS * StrictMath.pow(balance * length, DEVIATION_EXPONENT);
    double copies = balance(rate) * sentBits / (balance * length);
    double polarisation =
        StrictMath.pow(Math.max(1, (double) sentBits / length), SHORTFALL_EXPONENT - 1);
    return infoBits
        - copies * polarisation * shortfall
        + EVIDENCE_DEVIATIONS * Math.sqrt(copies) * deviation;
  }

  /** 1 at the rate 1/2, and 0 at the rates 0 and 1. */
  static double balance(double rate) {
    return 4 * rate * (1 - rate);
  }

  /**
   * Whether a moment ratio is that of noise, and unlike that of any signal that the code decodes.
   */
  boolean isNoiseRatio(double momentRatio) {
    return momentRatio >= leastNoiseRatio && momentRatio <= mostNoiseRatio;
  }

  /** Whether a moment ratio could be that of noise. At a low rate, that of a signal could too. */
  boolean mayBeNoiseRatio(double momentRatio) {
    return momentRatio >= leastSuspectRatio && momentRatio <= mostSuspectRatio;
  }

  /** Whether a moment ratio is too high for noise. */
  boolean isSignalRatio(double momentRatio) {
    return momentRatio >= leastSignalRatio;
  }

  /** Whether SC's code word has no more evidence than it would have in noise. */
  boolean fitsLikeNoise(double evidence) {
    return evidence <= mostEvidenceOfNoise;
  }
}
