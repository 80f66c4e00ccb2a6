package org.polarflip.decode.rescue;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.polarflip.code.Bits;
import org.polarflip.code.Encoder;
import org.polarflip.decode.DecoderSettings;
import org.polarflip.decode.GuardFinding;
import org.polarflip.decode.Job;
import org.polarflip.decode.Scheme;
import org.polarflip.decode.guard.Rivals;

/**
 * The readings for a carrier loop that has slipped once within the frame. The values cannot tell
 * where, so each reading turns them back from another place on. Not thread-safe.
 */
final class Slips {
  /** Quarter turns. BPSK has only the first. */
  private static final int[] TURNS = {2, 1, 3};

  /** More places, or closer ones, decode no more frames. */
  private static final int MOST_PLACES = 63;

  private static final int LEAST_SPACING = 4;

  /** The log-likelihood ratio by which a frame must have begun upright. */
  private static final double UPRIGHT_START_NATS = 7;

  private final int length;
  private final int payloadBits;
  private final boolean eitherPolarity;
  private final Encoder encoder;
  private final @Nullable Rivals rivals;
  private final float[] values;

  /** The values after each of the turns. */
  private final float[][] turned;

  private final float[] symbols;
  private final long[] word;
  private int places;

  Slips(Scheme scheme, DecoderSettings settings) {
    length = scheme.frameLength();
    payloadBits = scheme.payloadBits();
    eitherPolarity = settings.eitherPolarity();
    encoder = scheme.newEncoder();
    rivals = settings.guard() ? new Rivals(length) : null;
    values = new float[length];
    turned = new float[settings.qpsk() && length % 2 == 0 ? TURNS.length : 1][length];
    symbols = new float[length];
    word = new long[Bits.longsFor(length)];
  }

  /** The most readings that are of use. */
  int most() {
    return turned.length * Math.min(MOST_PLACES, length / LEAST_SPACING - 1);
  }

  /** Spreads up to so many readings evenly over a job's input, and returns their number. */
  int begin(Job source, int attempts) {
    places = Math.min(most(), attempts) / turned.length;
    for (int i = 0; i < length; i++) {
      float value = source.value(i);
      values[i] = Float.isNaN(value) ? 0 : value > 1e30f ? 1e30f : value < -1e30f ? -1e30f : value;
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

  /**
   * Whether the word that a reading gave shows a slip. A frame that is upside down from its start
   * has the wrong polarity, and an idle pattern with a slip put into it is still no word.
   */
  boolean confirms(int number, Job decoded, Job frame) {
    int kind = number / places;
    encoder.encode(decoded.payloadBuffer(payloadBits), symbols);
    float sign = decoded.inverted() ? -1 : 1;
    double allTurned = 0;
    double gain = 0;
    double bestGain = 0;
    int slipAt = 0;
    for (int i = 0; i < length; i++) {
      allTurned += sign * symbols[i] * turned[kind][i];
      gain += sign * symbols[i] * ((double) values[i] - turned[kind][i]);
      if (gain > bestGain) {
        bestGain = gain;
        slipAt = i + 1;
      }
    }
    double amplitude = (allTurned + bestGain) / length;
    if (!eitherPolarity && 2 * decoded.esN0() * bestGain < UPRIGHT_START_NATS * amplitude) {
      return false;
    }
    Arrays.fill(word, 0);
    for (int i = 0; i < length; i++) {
      float received = i < slipAt ? symbols[i] : turn(symbols, i, 4 - TURNS[kind]);
      word[i >> 6] |= (received < 0 ? 1L : 0) << i;
    }
    return rivals == null
        || rivals.judge(frame, 0, word, decoded.esN0(), payloadBits) == GuardFinding.NONE;
  }
}
