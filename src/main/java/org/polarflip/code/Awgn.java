package org.polarflip.code;

import java.util.random.RandomGenerator;
import org.polarflip.BadInputException;
import org.polarflip.Internal;

/**
 * White Gaussian noise on symbols of +1 and -1.
 *
 * @param esN0Db of one soft value
 */
@Internal
public record Awgn(double esN0Db) {
  private static final double MAX_SNR_DB = 100;

  /** At a user's Eb/N0, for a code that sends so many payload bits in so many values. */
  public static Awgn atEbN0(double ebN0Db, int payloadBits, int frameLength) {
    if (!(Math.abs(ebN0Db) <= MAX_SNR_DB)) {
      throw new BadInputException("--snr " + ebN0Db + " is out of range; use -100 to 100 dB");
    }
    return new Awgn(ebN0Db + 10 * StrictMath.log10((double) payloadBits / frameLength));
  }

  /** The mean of a true LLR, signed so that positive is right. Its variance is twice that. */
  public double llrMean() {
    return 4 * StrictMath.pow(10, esN0Db / 10);
  }

  /** The noise's deviation. */
  public double sigma() {
    return Math.sqrt(2 / llrMean());
  }

  /** Adds noise to the symbols, and multiplies by a gain: {@link #llrMean} gives true LLRs. */
  public void transmit(float[] symbols, double gain, RandomGenerator random) {
    double sigma = sigma();
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = (float) (gain * (symbols[i] + sigma * random.nextGaussian()));
    }
  }
}
