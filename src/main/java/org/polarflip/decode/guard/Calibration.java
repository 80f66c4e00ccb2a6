package org.polarflip.decode.guard;

import org.polarflip.code.PolarCode;
import org.polarflip.decode.CrcMasks;
import org.polarflip.decode.DecoderSettings;

/**
 * The numbers that follow from a code and its settings, which all engines share. Immutable.
 *
 * <p>Engines quantise LLRs to whole <em>units</em>. An LLR of 1 is 4 units where bits are decided.
 * The channel LLRs of a low-rate code are small, so they get up to 8 more fraction bits.
 */
public final class Calibration {
  /** The largest quantised channel LLR, in units. Two of them add up within a byte. */
  public static final int MAX_UNITS = 63;

  /** The units in an LLR of 1, wherever LLRs are large enough to decide a bit. */
  private static final int COARSE_UNITS_PER_LLR = 4;

  /** Fraction bits are added only while LLRs this many deviations above their mean still fit. */
  private static final double HEADROOM_DEVIATIONS = 4;

  private static final int MOST_FINE_BITS = 8;

  /** The least noise power, over the signal's: float sums resolve no more than about 60 dB. */
  public static final double LEAST_NOISE = 5e-7;

  /** Adding it rounds a small float to an integer, which then stands in the low bits. */
  public static final float ROUNDER = 0x1.8p23f;

  /**
   * The SC error rate for which alpha is chosen when the channel is unknown. It is a guess: links
   * run a little above the waterfall, and one frame shows its SNR too roughly to do better.
   */
  private static final double USUAL_SC_ERROR_RATE = 0.075;

  private final PolarCode code;
  private final DecoderSettings settings;
  private final double alpha;

  private final double magnitudeSum;
  private final double channelLlrMean;
  private final int fineBits;
  private final Guard guard;
  private final EvidenceBound evidenceBound;
  private final NoiseDetector noiseDetector;
  private final long inversionSyndrome;
  private final int sentBits;

  /** The sums over the code bits of how often each is sent, and of the square of that. */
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
    guard = new Guard(code, waterfall, sent);
    evidenceBound = new EvidenceBound(unitsPerLlr());
    boolean equalCopies = sum == (double) most * sent;
    noiseDetector =
        new NoiseDetector(code.payloadBits() + code.crc().width(), sent, equalCopies, waterfall);
    inversionSyndrome = code.messageMap().inversionSyndrome();
  }

  /** The extra fraction bits that LLRs of this mean have room for: low rates need them. */
  public static int fineBitsFor(double llrMean) {
    double deviation = Math.sqrt(2 * llrMean);
    double largest = COARSE_UNITS_PER_LLR * (llrMean + HEADROOM_DEVIATIONS * deviation);
    return Math.max(0, Math.min(MOST_FINE_BITS, Math.getExponent(MAX_UNITS / largest)));
  }

  /** Quantises a soft value, given the factor from input to units. */
  public static byte quantise(float value, float gain) {
    return quantise(value, gain, MAX_UNITS);
  }

  /** The same within another limit, of 127 at most. */
  public static byte quantise(float value, float gain, int limit) {
    float units = value * gain;
    float clamped = units > limit ? limit : units < -limit ? -limit : units;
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

  /** Alpha for decision LLRs that are counted in units. */
  public double alphaPerUnit() {
    return alpha / COARSE_UNITS_PER_LLR;
  }

  /** Fraction bits of the channel's quantised LLRs, beyond the coarse ones. */
  public int fineBits() {
    return fineBits;
  }

  public Guard guard() {
    return guard;
  }

  public EvidenceBound evidenceBound() {
    return evidenceBound;
  }

  NoiseDetector noiseDetector() {
    return noiseDetector;
  }

  /** Whether the CRC passes, in a polarity that the settings allow. */
  public boolean passes(long syndrome, CrcMasks masks) {
    return masks.accepts(syndrome)
        || (settings.eitherPolarity() && masks.accepts(syndrome ^ inversionSyndrome));
  }

  /** What inverting every code bit does to the CRC's syndrome. */
  long inversionSyndrome() {
    return inversionSyndrome;
  }

  /** The units in a channel LLR of 1. */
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

  /** The Es/N0 of one soft value, from a frame's {@link Levels#signedSum} and sum of squares. */
  double esN0(double signedSum, double squareSum) {
    double mean = signedSum / copySum;
    double variance = (squareSum - mean * mean * copySquareSum) / copySum;
    return mean * mean / (2 * Math.max(variance, LEAST_NOISE * mean * mean));
  }
}
