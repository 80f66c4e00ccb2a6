package org.polarflip.decode.guard;

import org.polarflip.code.PolarCode;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.DecoderSettings;

/** The numbers that follow from a code and its settings, which all engines share. Immutable. */
public final class Calibration {
  /** The largest fixed-point channel LLR: two of them add up within a byte. */
  public static final int MAX_UNITS = 63;

  /** Fixed-point steps in an LLR of 1, wherever LLRs are large enough to decide a bit. */
  private static final int COARSE_UNITS_PER_LLR = 4;

  /** The least noise power, over the signal's: float sums resolve no more than about 60 dB. */
  public static final double LEAST_NOISE = 5e-7;

  /** Adding it rounds a small float to an integer, which then stands in the low bits. */
  public static final float ROUNDER = 0x1.8p23f;

  /**
   * What alpha is chosen for when the channel is unknown. Links run a little above the waterfall,
   * and one frame tells its SNR too roughly to do better.
   */
  private static final double USUAL_SC_ERROR_RATE = 0.075;

  private final PolarCode code;
  private final DecoderSettings settings;
  private final double alpha;

  private final double magnitudeSum;
  private final double channelLlrMean;
  private final int fineBits;
  private final Guard guard;
  private final long inversionSyndrome;
  private final int sentBits;
  private final double copySum;
  private final double copySquareSum;

  public Calibration(PolarCode code, DecoderSettings settings) {
    this.code = code;
    this.settings =
        settings.withDefaultAttemptsUpTo(DecoderSettings.safeAttempts(code.crc().width()));
    OperatingPoint waterfall = OperatingPoint.waterfall(code);
    OperatingPoint expected =
        settings.expectedEsN0Db().isPresent()
            ? OperatingPoint.at(code, settings.expectedEsN0Db().getAsDouble())
            : waterfall;
    double scErrorRate =
        settings.expectedEsN0Db().isPresent() ? expected.scErrorRate() : USUAL_SC_ERROR_RATE;
    alpha = settings.alpha().orElse(OperatingPoint.modelAlpha(scErrorRate));

    magnitudeSum = expected.magnitudeSum();
    int sent = 0;
    int most = 0;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < code.length(); i++) {
      int copies = Math.max(0, code.copies(i));
      sent += Integer.signum(copies);
      most = Math.max(most, copies);
      sum += copies;
      squares += (double) copies * copies;
    }
    sentBits = sent;
    copySum = sum;
    copySquareSum = squares;
    channelLlrMean = most * expected.llrMean();
    fineBits = fineBitsFor(channelLlrMean);
    guard = new Guard(code, waterfall, unitsPerLlr(), sent, sum == (double) most * sent);
    inversionSyndrome = code.messageMap().inversionSyndrome();
  }

  /** The extra fraction bits that LLRs of this mean have room for: low rates need them. */
  public static int fineBitsFor(double llrMean) {
    double largest = COARSE_UNITS_PER_LLR * (llrMean + 4 * Math.sqrt(2 * llrMean));
    return Math.max(0, Math.min(8, Math.getExponent(MAX_UNITS / largest)));
  }

  /** A soft value in fixed point, given the factor from input to steps. */
  public static byte quantise(float value, float stepGain) {
    return quantise(value, stepGain, MAX_UNITS);
  }

  /** The same within another limit, of 127 at most. */
  public static byte quantise(float value, float stepGain, int limit) {
    float steps = value * stepGain;
    float clamped = steps > limit ? limit : steps < -limit ? -limit : steps;
    return (byte) Float.floatToRawIntBits(clamped + ROUNDER);
  }

  public PolarCode code() {
    return code;
  }

  public DecoderSettings settings() {
    return settings;
  }

  /** The mean LLR expected of the code bits that are sent most often. */
  public double channelLlrMean() {
    return channelLlrMean;
  }

  public double alpha() {
    return alpha;
  }

  /** The same for decision LLRs that are counted in fixed-point steps. */
  public double alphaPerUnit() {
    return alpha / COARSE_UNITS_PER_LLR;
  }

  /** Fraction bits of the channel's fixed-point LLRs, beyond the coarse ones. */
  public int fineBits() {
    return fineBits;
  }

  public Guard guard() {
    return guard;
  }

  /** Whether the CRC passes, in a polarity that the settings allow. */
  public boolean passes(long syndrome, CrcMasks masks) {
    return masks.accepts(syndrome)
        || (settings.eitherPolarity() && masks.accepts(syndrome ^ inversionSyndrome));
  }

  long inversionSyndrome() {
    return inversionSyndrome;
  }

  /** Fixed-point steps in a channel LLR of 1. */
  int unitsPerLlr() {
    return COARSE_UNITS_PER_LLR << fineBits;
  }

  /** What the automatic scale brings a frame's sum of magnitudes to. */
  double magnitudeSum() {
    return magnitudeSum;
  }

  /** Code bits that are neither punctured nor shortened. */
  public int sentBits() {
    return sentBits;
  }

  /** Es/N0 of one soft value, from the sum of a frame's values signed by the word, and squared. */
  double esN0(double signedSum, double squareSum) {
    double mean = signedSum / copySum;
    double variance = (squareSum - mean * mean * copySquareSum) / copySum;
    return mean * mean / (2 * Math.max(variance, LEAST_NOISE * mean * mean));
  }
}
