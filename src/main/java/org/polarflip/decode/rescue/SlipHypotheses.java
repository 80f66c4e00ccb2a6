package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.guard.Evidence;
import org.polarflip.decode.guard.IdlePatterns;

/**
 * The hypotheses for a carrier loop that has slipped once within the frame. The values do not show
 * where, so each hypothesis rotates them back from another place on. Not thread-safe.
 */
final class SlipHypotheses {
  /** The rotations that a slip may be, in quarter turns. BPSK has only the first. */
  private static final int[] ROTATIONS = {2, 1, 3};

  /** In trials, more places in a frame decoded no more frames. */
  private static final int MOST_PLACES = 63;

  /** Nor did places that are fewer values apart. */
  private static final int LEAST_SPACING = 4;

  /** Values are clamped to this, so that their sums stay finite. */
  private static final float LARGEST_VALUE = 1e30f;

  private final int length;
  private final int payloadBits;
  private final boolean eitherPolarity;
  private final Encoder encoder;
  private final @Nullable IdlePatterns idlePatterns;
  private final float[] values;

  /** The values after each of the rotations. */
  private final float[][] rotated;

  private final float[] symbols;
  private final long[] sentBits;
  private final boolean needsAllPlaces;
  private int places;
  private double energy;

  SlipHypotheses(Scheme scheme, DecoderSettings settings) {
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    eitherPolarity = settings.eitherPolarity();
    encoder = scheme.newEncoder();
    idlePatterns = settings.guard() ? new IdlePatterns(length) : null;
    values = new float[length];
    rotated = new float[settings.qpsk() && length % 2 == 0 ? ROTATIONS.length : 1][length];
    symbols = new float[length];
    sentBits = new long[Bits.longsFor(length)];
    // In bit-reversed order, a few adjacent values that are wrong make another code word.
    needsAllPlaces = rotated.length > 1 || scheme.code().bitReversed();
  }

  /** The most hypotheses that are of use. */
  int most() {
    return rotated.length * Math.min(MOST_PLACES, length / LEAST_SPACING - 1);
  }

  /**
   * Spreads up to so many hypotheses evenly over a job's input, and returns their number.
   *
   * @param strong false for a frame so weak that noise alone may have made it fail. It gets half of
   *     the places, and a strong frame three quarters
   */
  int prepare(Job source, int attempts, boolean strong) {
    int wanted = needsAllPlaces ? most() : most() * (strong ? 3 : 2) / 4;
    places = Math.min(wanted, attempts) / rotated.length;
    energy = 0;
    for (int i = 0; i < length; i++) {
      float value = source.value(i);
      values[i] =
          Float.isNaN(value)
              ? 0
              : value > LARGEST_VALUE
                  ? LARGEST_VALUE
                  : value < -LARGEST_VALUE ? -LARGEST_VALUE : value;
      energy += (double) values[i] * values[i];
    }
    for (int rotation = 0; rotation < rotated.length; rotation++) {
      for (int i = 0; i < length; i++) {
        rotated[rotation][i] = rotate(values, i, ROTATIONS[rotation]);
      }
    }
    return places * rotated.length;
  }

  /** One value after its symbol, a pair of I and Q, has been rotated. */
  private static float rotate(float[] pairs, int index, int quarters) {
    if (quarters == 2) {
      return -pairs[index];
    }
    return (index % 2 == 0) == (quarters == 1) ? -pairs[index ^ 1] : pairs[index ^ 1];
  }

  /**
   * Writes one hypothesis. Near its place it blends both phases, since the slip may lie anywhere up
   * to the next place.
   */
  void write(int number, float[] hypothesis) {
    float[] after = rotated[number / places];
    int place = number % places + 1;
    int from = (int) ((long) (place - 1) * length / (places + 1));
    int to = (int) ((long) (place + 1) * length / (places + 1));
    System.arraycopy(values, 0, hypothesis, 0, from);
    float step = 1f / (to - from);
    for (int i = from; i < to; i++) {
      hypothesis[i] = values[i] + (i - from + 0.5f) * step * (after[i] - values[i]);
    }
    System.arraycopy(after, to, hypothesis, to, length - to);
  }

  /**
   * How well the code word that a hypothesis gave explains the frame, as a log-likelihood ratio
   * over noise alone. It is minus infinity if a slip is not what happened.
   */
  double fitNats(int number, Job decoded, Job frame) {
    double correlation = correlation(number / places, decoded, frame);
    if (!(correlation > 0)) {
      return Double.NEGATIVE_INFINITY;
    }
    double signal = correlation * correlation / length;
    double esN0 = signal / (2 * Math.max(energy - signal, Calibration.LEAST_NOISE * signal));
    // A slip was free to choose its place, which a payload that needs none was not.
    return Evidence.natsOverNoise(length, esN0) - StrictMath.log(length);
  }

  /** The log-likelihood ratio that a lead in correlation amounts to. */
  private double nats(double lead, double correlation, Job decoded) {
    return lead * 2 * decoded.result().esN0() * length / correlation;
  }

  /**
   * A code word's correlation with the frame, with the slip at the place that suits it best. It is
   * 0 for a frame that is inverted from its start, which is a wrong polarity and no slip, and for a
   * frame that an idle pattern explains as well.
   */
  private double correlation(int rotation, Job decoded, Job frame) {
    encoder.encode(decoded.result().payloadBuffer(payloadBits), symbols);
    float sign = decoded.inverted() ? -1 : 1;
    double allRotated = 0;
    double lead = 0;
    double bestLead = 0;
    int slipAt = 0;
    for (int i = 0; i < length; i++) {
      allRotated += sign * symbols[i] * rotated[rotation][i];
      lead += sign * symbols[i] * ((double) values[i] - rotated[rotation][i]);
      if (lead > bestLead) {
        bestLead = lead;
        slipAt = i + 1;
      }
    }
    double correlation = allRotated + bestLead;
    boolean beganUpright =
        eitherPolarity || nats(bestLead, correlation, decoded) >= FoundPayloads.CLEAR_NATS;
    return beganUpright && beatsIdlePatterns(rotation, slipAt, decoded, frame) ? correlation : 0;
  }

  private boolean beatsIdlePatterns(int rotation, int slipAt, Job decoded, Job frame) {
    Arrays.fill(sentBits, 0);
    for (int i = 0; i < length; i++) {
      float received = i < slipAt ? symbols[i] : rotate(symbols, i, 4 - ROTATIONS[rotation]);
      sentBits[i >> 6] |= (received < 0 ? 1L : 0) << i;
    }
    return idlePatterns == null
        || idlePatterns.judge(frame, 0, sentBits, decoded.result().esN0(), payloadBits)
            == GuardFinding.NONE;
  }
}
