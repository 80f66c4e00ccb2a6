package org.polarflip.signal.symbols;

import static org.polarflip.signal.symbols.ChannelEstimate.SEGMENT_SYMBOLS;

import java.util.Arrays;

/**
 * Follows phase noise and a drifting offset through a frame. It takes the phase for a random walk
 * about a steady carrier, and finds the likeliest walk with the Viterbi algorithm. Unlike a loop it
 * looks ahead as far as it looks back, so it needs no preamble and seldom slips. Not thread-safe.
 */
public final class PhaseTracker {
  /** The phases of the trellis within one standard deviation of a segment's walk. */
  private static final double STATES_PER_DEVIATION = 1.5;

  /** The most states that the phase moves in a segment, which is 2.7 standard deviations. */
  private static final int REACH = 4;

  private final PhaseTerms terms;
  private final Phasors states;
  private final float[] re;
  private final float[] im;
  private final float[] segmentNats;

  /** The log-likelihood of the best walk to each state, with the turn repeated at both ends. */
  private final float[] walkNats;

  /** For each point in time and each state, the move by which the best walk came there. */
  private final byte[][] moves;

  /** For a walk with this standard deviation, in radians, over a segment. */
  public PhaseTracker(PhaseTerms terms, double deviation) {
    this.terms = terms;
    int count = terms.symbols.count;
    states = new Phasors((int) Math.ceil(2 * Math.PI * STATES_PER_DEVIATION / deviation));
    re = new float[count];
    im = new float[count];
    segmentNats = new float[states.steps()];
    walkNats = new float[states.steps() + 2 * REACH];
    moves = new byte[(count + SEGMENT_SYMBOLS - 1) / SEGMENT_SYMBOLS + 1][states.steps()];
  }

  /** The offset, in cycles a symbol, that moves the phase by the walk's deviation in a segment. */
  public double frequencyDeviation() {
    return STATES_PER_DEVIATION / states.steps() / SEGMENT_SYMBOLS;
  }

  /** Replaces a carrier's phase noise by the likeliest walk about its mean frequency. */
  public ChannelEstimate track(ChannelEstimate carrier) {
    terms.symbols.derotate(carrier.steady(), 1, re, im);
    terms.measure(re, im);
    Arrays.fill(walkNats, 0);
    for (int time = 0; time < moves.length; time++) {
      measureSegment(time);
      extendWalks(moves[time]);
    }
    int state = 0;
    for (int i = 1; i < states.steps(); i++) {
      state = walkNats[REACH + i] > walkNats[REACH + state] ? i : state;
    }
    float[] phaseNoise = carrier.phaseNoiseFor(moves.length - 1);
    for (int time = moves.length - 1; time >= 0; time--) {
      phaseNoise[time] = (float) states.radians(state);
      int move = moves[time][Math.floorMod(state, states.steps())];
      carrier.phaseNoiseNats += cost(move);
      state -= move;
    }
    return carrier;
  }

  /** The likelihood of each state, from the symbols within half a segment of a point in time. */
  private void measureSegment(int time) {
    int from = Math.max(0, time * SEGMENT_SYMBOLS - SEGMENT_SYMBOLS / 2);
    int to = Math.min(re.length, time * SEGMENT_SYMBOLS + SEGMENT_SYMBOLS / 2);
    int dataFrom = Math.max(from, Math.min(to, terms.symbols.lead));
    states.logLikelihoods(
        sum(terms.re, from, dataFrom),
        sum(terms.im, from, dataFrom),
        sum(terms.re, dataFrom, to),
        sum(terms.im, dataFrom, to),
        terms.order(),
        segmentNats);
  }

  private void extendWalks(byte[] bestMoves) {
    int count = states.steps();
    for (int state = 0; state < count; state++) {
      int bestMove = 0;
      float best = walkNats[REACH + state];
      for (int move = -REACH; move <= REACH; move++) {
        float nats = walkNats[REACH + state - move] - cost(move);
        if (nats > best) {
          best = nats;
          bestMove = move;
        }
      }
      bestMoves[state] = (byte) bestMove;
      segmentNats[state] += best;
    }
    System.arraycopy(segmentNats, 0, walkNats, REACH, count);
    System.arraycopy(segmentNats, count - REACH, walkNats, 0, REACH);
    System.arraycopy(segmentNats, 0, walkNats, REACH + count, REACH);
  }

  /** The negative log-likelihood of a move by so many states. */
  private static float cost(int move) {
    return move * move * (float) (0.5 / (STATES_PER_DEVIATION * STATES_PER_DEVIATION));
  }

  private static float sum(float[] values, int from, int to) {
    float sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }
}
