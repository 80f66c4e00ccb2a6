package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.RescuedBy;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.IdlePatterns;

/**
 * The readings for a carrier loop that has slipped once within the frame. The values cannot tell
 * where, so each reading turns them back from another place on. Not thread-safe.
 */
final class SlipHypotheses {
  /** Quarter turns. BPSK has only the first. */
  private static final int[] TURNS = {2, 1, 3};

  /** More places, or closer ones, decode no more frames. */
  private static final int MOST_PLACES = 63;

  private static final int LEAST_SPACING = 4;

  private final int length;
  private final int payloadBits;
  private final boolean eitherPolarity;
  private final Encoder encoder;
  private final @Nullable IdlePatterns rivals;
  private final float[] values;

  /** The values after each of the turns. */
  private final float[][] turned;

  private final float[] symbols;
  private final long[] word;
  private final boolean needsAllPlaces;
  private int places;
  private double energy;

  SlipHypotheses(Scheme scheme, DecoderSettings settings) {
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    eitherPolarity = settings.eitherPolarity();
    encoder = scheme.newEncoder();
    rivals = settings.guard() ? new IdlePatterns(length) : null;
    values = new float[length];
    turned = new float[settings.qpsk() && length % 2 == 0 ? TURNS.length : 1][length];
    symbols = new float[length];
    word = new long[Bits.longsFor(length)];
    // In bit-reversed order, a few adjacent values that are wrong make another code word.
    needsAllPlaces = turned.length > 1 || scheme.code().bitReversed();
  }

  /** The most readings that are of use. */
  int most() {
    return turned.length * Math.min(MOST_PLACES, length / LEAST_SPACING - 1);
  }

  /**
   * Spreads up to so many readings evenly over a job's input, and returns their number.
   *
   * @param strong false for a frame that noise alone may have cost, which gets fewer places
   */
  int begin(Job source, int attempts, boolean strong) {
    int wanted = needsAllPlaces ? most() : most() * (strong ? 3 : 2) / 4;
    places = Math.min(wanted, attempts) / turned.length;
    energy = 0;
    for (int i = 0; i < length; i++) {
      float value = source.value(i);
      values[i] = Float.isNaN(value) ? 0 : value > 1e30f ? 1e30f : value < -1e30f ? -1e30f : value;
      energy += (double) values[i] * values[i];
    }
    for (int kind = 0; kind < turned.length; kind++) {
      for (int i = 0; i < length; i++) {
        turned[kind][i] = turn(values, i, TURNS[kind]);
      }
    }
    return places * turned.length;
  }

  /** One value after its symbol, a pair of I and Q, has been turned. */
  private static float turn(float[] pairs, int index, int quarters) {
    if (quarters == 2) {
      return -pairs[index];
    }
    return (index % 2 == 0) == (quarters == 1) ? -pairs[index ^ 1] : pairs[index ^ 1];
  }

  /** Near its place a reading blends both phases, by the chance that the slip has come. */
  void read(int number, float[] reading) {
    float[] after = turned[number / places];
    int place = number % places + 1;
    int from = (int) ((long) (place - 1) * length / (places + 1));
    int to = (int) ((long) (place + 1) * length / (places + 1));
    System.arraycopy(values, 0, reading, 0, from);
    float step = 1f / (to - from);
    for (int i = from; i < to; i++) {
      reading[i] = values[i] + (i - from + 0.5f) * step * (after[i] - values[i]);
    }
    System.arraycopy(after, to, reading, to, length - to);
  }

  /** Offers the payload of a reading to its frame, once all readings have cost so many attempts. */
  void offer(int number, Job decoded, OpenFrame frame, int attempts) {
    double fit = fit(number / places, decoded, frame.job());
    if (fit > 0) {
      double signal = fit * fit / length;
      double esN0 = signal / (2 * Math.max(energy - signal, Calibration.LEAST_NOISE * signal));
      // A slip was free to choose its place, which a payload that needs none was not.
      double nats = Candidates.nats(length, esN0) - StrictMath.log(length);
      frame.addCandidate(decoded, RescuedBy.SLIP, nats, attempts);
    }
  }

  /** The log-likelihood ratio that a lead in correlation amounts to. */
  private double nats(double lead, double fit, Job decoded) {
    return lead * 2 * decoded.result().esN0() * length / fit;
  }

  /**
   * A word's correlation with the frame, if it slipped at the place that suits the word best. It is
   * 0 for a frame that is upside down from its start, which has the wrong polarity, and for an idle
   * pattern, of which a slip makes no word.
   */
  private double fit(int kind, Job decoded, Job frame) {
    encoder.encode(decoded.result().payloadBuffer(payloadBits), symbols);
    float sign = decoded.inverted() ? -1 : 1;
    double allTurned = 0;
    double lead = 0;
    double bestLead = 0;
    int slipAt = 0;
    for (int i = 0; i < length; i++) {
      allTurned += sign * symbols[i] * turned[kind][i];
      lead += sign * symbols[i] * ((double) values[i] - turned[kind][i]);
      if (lead > bestLead) {
        bestLead = lead;
        slipAt = i + 1;
      }
    }
    double fit = allTurned + bestLead;
    boolean beganUpright = eitherPolarity || nats(bestLead, fit, decoded) >= Candidates.CLEAR_NATS;
    return beganUpright && beatsRivals(kind, slipAt, decoded, frame) ? fit : 0;
  }

  private boolean beatsRivals(int kind, int slipAt, Job decoded, Job frame) {
    Arrays.fill(word, 0);
    for (int i = 0; i < length; i++) {
      float received = i < slipAt ? symbols[i] : turn(symbols, i, 4 - TURNS[kind]);
      word[i >> 6] |= (received < 0 ? 1L : 0) << i;
    }
    return rivals == null
        || rivals.judge(frame, 0, word, decoded.result().esN0(), payloadBits) == GuardFinding.NONE;
  }
}
