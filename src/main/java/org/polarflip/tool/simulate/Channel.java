package org.polarflip.tool.simulate;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Awgn;

/**
 * BPSK or Gray-mapped QPSK, on AWGN or with Rayleigh fading. Each symbol fades on its own, with a
 * mean power of 1, and the receiver knows by how much. Of a disturbance it knows nothing, and takes
 * the LLRs to be those of AWGN.
 *
 * @param symbols null where the channel gives LLRs; otherwise the receiver has to work them out
 */
public record Channel(
    boolean qpsk, boolean fading, Disturbance disturbance, @Nullable SymbolChannel symbols) {
  /** The paper's channel. */
  public static final Channel BPSK_AWGN = new Channel(false, false);

  /** Checks that the modulation can suffer the disturbance. */
  public Channel {
    if (fading && symbols != null) {
      throw new BadInputException(
          "--channel rayleigh gives the receiver each symbol's gain, which symbols cannot carry; use bpsk or qpsk with --carrier locked, or --channel block-fading");
    }
    if (disturbance.kind() == Disturbance.Kind.PHASE_NOISE && symbols == null) {
      throw new BadInputException("--channel phase-noise needs --carrier search");
    }
    if (disturbance.needsQpsk() && !qpsk && symbols == null) {
      throw new BadInputException(
          "only QPSK can slip by 90 degrees; add --modulation qpsk, or in demo --complex iq");
    }
  }

  /** With no disturbance. */
  public Channel(boolean qpsk, boolean fading) {
    this(qpsk, fading, Disturbance.NONE, null);
  }

  /** The channel that {@code --channel} names. */
  public static Channel parse(String text, boolean qpsk) {
    return parse(text, qpsk, null);
  }

  public static Channel parse(String text, boolean qpsk, @Nullable SymbolChannel symbols) {
    boolean fading = text.strip().equalsIgnoreCase("rayleigh");
    return new Channel(qpsk, fading, fading ? Disturbance.NONE : Disturbance.parse(text), symbols);
  }

  public boolean disturbed() {
    return !disturbance.equals(Disturbance.NONE);
  }

  int bitsPerSymbol() {
    return symbols != null ? symbols.modulation().constellation().bitsPerSymbol() : qpsk ? 2 : 1;
  }

  /** Es/N0 of a modulated symbol less Eb/N0, in dB, for a code of this rate. */
  public double symbolGainDb(int payloadBits, int frameLength) {
    return 10 * StrictMath.log10((double) bitsPerSymbol() * payloadBits / frameLength);
  }

  /**
   * The Es/N0 on AWGN at which a soft value carries as much information as it does here, both in
   * dB.
   */
  public double awgnEquivalentDb(double valueEsN0Db) {
    if (symbols != null) {
      double esN0 = bitsPerSymbol() * StrictMath.pow(10, valueEsN0Db / 10);
      return 10 * StrictMath.log10(symbols.modulation().valueEsN0(esN0));
    }
    if (!fading) {
      return valueEsN0Db;
    }
    double mean = llrMean(valueEsN0Db);
    // The power is exponential; steps in its logarithm resolve the deep fades.
    double target =
        integral(
            -20,
            3,
            log -> {
              double power = StrictMath.exp(log);
              return power * StrictMath.exp(-power) * equivocation(power * mean);
            });
    double low = valueEsN0Db - 60;
    double high = valueEsN0Db;
    while (high - low > 0.001) {
      double middle = (low + high) / 2;
      if (equivocation(llrMean(middle)) > target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** The mean of a true LLR, signed so that positive is right. */
  static double llrMean(double valueEsN0Db) {
    return new Awgn(valueEsN0Db).llrMean();
  }

  /**
   * Sends +1 and -1, and writes the true LLRs.
   *
   * @param scratch room for two values a symbol
   */
  void transmit(float[] sent, float llrMean, RandomSource random, float[] scratch, float[] llrs) {
    random.gaussians(llrs);
    if (!fading) {
      float deviation = (float) Math.sqrt(2 * llrMean);
      for (int i = 0; i < llrs.length; i++) {
        llrs[i] = llrMean * sent[i] + deviation * llrs[i];
      }
      disturbance.apply(sent, llrMean, random, llrs);
      return;
    }
    random.gaussians(scratch);
    for (int i = 0; i < llrs.length; i++) {
      int real = qpsk ? i & ~1 : 2 * i;
      float power = (scratch[real] * scratch[real] + scratch[real + 1] * scratch[real + 1]) / 2;
      float mean = llrMean * power;
      llrs[i] = mean * sent[i] + (float) Math.sqrt(2 * mean) * llrs[i];
    }
  }

  /** The conditional entropy of a bit, in nats, given a true LLR of this mean. */
  private static double equivocation(double mean) {
    return integral(
        -8,
        8,
        z -> {
          double llr = mean + z * Math.sqrt(2 * mean);
          double doubt = Math.max(0, -llr) + StrictMath.log1p(StrictMath.exp(-Math.abs(llr)));
          return doubt * StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        });
  }

  private static double integral(double from, double to, DoubleUnaryOperator function) {
    int steps = 100;
    double width = (to - from) / steps;
    double sum = 0;
    for (int i = 0; i < steps; i++) {
      sum += function.applyAsDouble(from + (i + 0.5) * width);
    }
    return sum * width;
  }

  @Override
  public String toString() {
    return (symbols != null ? symbols + " " : qpsk ? "qpsk " : "bpsk ")
        + (fading ? "rayleigh" : disturbance);
  }
}
