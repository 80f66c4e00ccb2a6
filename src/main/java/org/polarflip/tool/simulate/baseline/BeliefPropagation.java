package org.polarflip.tool.simulate.baseline;

import java.util.Arrays;
import org.polarflip.tool.simulate.ErrorCounter;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.NoisyBatch;

/**
 * Sum-product decoding of an {@link LdpcCode}, all checks at once, for up to 100 iterations. It
 * works on the odds P(1) / P(0), which need no logarithm or tanh. Not thread-safe.
 *
 * <p>Code, channel and decoder are symmetric, so the code word is taken to be all zeros, with the
 * same noise as the polar code word had.
 */
public final class BeliefPropagation implements ErrorCounter {
  static final int MAX_ITERATIONS = 100;

  /** Keeps a check's message finite: an LLR of about 30. */
  private static final double MOST_CERTAIN = 1 - 2e-13;

  private static final float MAX_LLR = 200;

  private final LdpcCode code;
  private final double[] channelOdds;
  private final double[] odds;
  private final double[] messages;

  public BeliefPropagation(LdpcCode code) {
    this.code = code;
    channelOdds = new double[code.length()];
    odds = new double[code.length()];
    messages = new double[code.length() * LdpcCode.CHECKS_PER_BIT];
  }

  @Override
  public void count(NoisyBatch batch, ErrorCounts counts) {
    long start = ErrorCounter.nanos();
    for (int i = 0; i < batch.size(); i++) {
      boolean converged = decode(batch.symbols[i], batch.llrs[i]);
      if (wrongBits(odds.length) > 0) {
        counts.frameErrors++;
        counts.undetectedErrors += converged ? 1 : 0;
        // A regular code protects its bits alike, so any half stands for the payload.
        counts.bitErrors += wrongBits(odds.length / 2);
      }
    }
    counts.nanos += ErrorCounter.nanos() - start;
  }

  /** Returns whether it found a code word. */
  boolean decode(float[] sent, float[] llrs) {
    for (int bit = 0; bit < odds.length; bit++) {
      float llr = sent[bit] * llrs[bit];
      odds[bit] = StrictMath.exp(Math.abs(llr) < MAX_LLR ? -llr : -Math.copySign(MAX_LLR, llr));
    }
    System.arraycopy(odds, 0, channelOdds, 0, odds.length);
    Arrays.fill(messages, 1);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      if (satisfiesChecks()) {
        return true;
      }
      for (int first = 0; first < messages.length; first += LdpcCode.BITS_PER_CHECK) {
        updateCheck(first);
      }
      for (int bit = 0; bit < odds.length; bit++) {
        odds[bit] =
            channelOdds[bit]
                * messages[code.edge(bit, 0)]
                * (messages[code.edge(bit, 1)] * messages[code.edge(bit, 2)]);
      }
    }
    return satisfiesChecks();
  }

  /**
   * The errors among the first bits of the last frame. A tie counts as wrong, or zeros would be
   * favoured.
   */
  int wrongBits(int count) {
    int wrong = 0;
    for (int bit = 0; bit < count; bit++) {
      wrong += odds[bit] >= 1 ? 1 : 0;
    }
    return wrong;
  }

  private void updateCheck(int first) {
    double a = belief(first);
    double b = belief(first + 1);
    double c = belief(first + 2);
    double d = belief(first + 3);
    double e = belief(first + 4);
    double f = belief(first + 5);
    double ab = a * b;
    double cd = c * d * MOST_CERTAIN;
    double ef = e * f;
    double abef = ab * ef * MOST_CERTAIN;
    send(first, b * (cd * ef));
    send(first + 1, a * (cd * ef));
    send(first + 2, d * abef);
    send(first + 3, c * abef);
    send(first + 4, f * (ab * cd));
    send(first + 5, e * (ab * cd));
  }

  /** P(0) - P(1) of an edge's bit, without what its check last said. */
  private double belief(int edge) {
    double all = odds[code.bitOf(edge)];
    return (messages[edge] - all) / (messages[edge] + all);
  }

  private void send(int edge, double belief) {
    messages[edge] = (1 - belief) / (1 + belief);
  }

  private boolean satisfiesChecks() {
    for (int first = 0; first < messages.length; first += LdpcCode.BITS_PER_CHECK) {
      boolean odd = false;
      for (int edge = first; edge < first + LdpcCode.BITS_PER_CHECK; edge++) {
        odd ^= odds[code.bitOf(edge)] >= 1;
      }
      if (odd) {
        return false;
      }
    }
    return true;
  }
}
