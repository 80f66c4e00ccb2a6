package org.polarflip.tool.simulate;

import java.util.Arrays;
import org.apache.commons.math3.special.Erf;
import org.polarflip.util.SplitMix64;

/**
 * Random bits and Gaussian noise that depend on a seed and a frame number alone, on every JVM. Not
 * thread-safe.
 *
 * <p>The bits are SplitMix64's, which can jump to any frame at no cost. The noise is a ziggurat
 * with an exact tail, with so many layers that all but 0.5% of the values take one multiplication.
 */
public final class RandomSource {
  /** Each frame owns 2^this draws, many times what the longest needs. */
  private static final int FRAME_DRAW_BITS = 22;

  /** The ziggurat has 2^this layers. */
  private static final int LAYER_BITS = 10;

  private static final int LAYERS = 1 << LAYER_BITS;

  /** Where the tail begins. With it, layers of equal area end exactly at the peak. */
  static final double TAIL = 4.038849846109504;

  /** Layer k spans 0 to EDGES[k], and the density from HEIGHTS[k] to HEIGHTS[k + 1]. */
  private static final float[] EDGES = new float[LAYERS + 1];

  private static final double[] HEIGHTS = new double[LAYERS + 1];

  /** For each layer, the distance that one unit of the random integer stands for. */
  private static final float[] STEPS = new float[LAYERS];

  static {
    double area = TAIL * density(TAIL) + Math.sqrt(Math.PI / 2) * Erf.erfc(TAIL / Math.sqrt(2));
    EDGES[0] = (float) (area / density(TAIL));
    double edge = TAIL;
    for (int layer = 1; layer < LAYERS; layer++) {
      EDGES[layer] = (float) edge;
      HEIGHTS[layer] = density(edge);
      edge = Math.sqrt(-2 * StrictMath.log(HEIGHTS[layer] + area / edge));
    }
    HEIGHTS[LAYERS] = 1;
    for (int layer = 0; layer < LAYERS; layer++) {
      STEPS[layer] = Math.scalb(EDGES[layer], LAYER_BITS - Integer.SIZE);
    }
  }

  private final long origin;
  private long state;
  private long[] draws = {};
  private long[] strides = {};

  public RandomSource(long seed) {
    origin = SplitMix64.mix(seed);
    state = origin;
  }

  /** The top layer's area over the bottom one's: 1 if {@link #TAIL} is right. */
  static double topLayerAreaRatio() {
    return EDGES[LAYERS - 1] * (1 - HEIGHTS[LAYERS - 1]) / (EDGES[0] * HEIGHTS[1]);
  }

  void jumpToFrame(long frame) {
    state = origin + (frame << FRAME_DRAW_BITS) * SplitMix64.GAMMA;
  }

  public long nextLong() {
    state += SplitMix64.GAMMA;
    return SplitMix64.mix(state);
  }

  /**
   * That many of {@link #nextLong}, in two loops that are short enough for the JIT to vectorise.
   */
  private long[] nextLongs(int count) {
    if (draws.length < count) {
      draws = new long[count];
      strides = new long[count];
      Arrays.setAll(strides, i -> (i + 1) * SplitMix64.GAMMA);
    }
    for (int i = 0; i < count; i++) {
      draws[i] = SplitMix64.beginMix(state + strides[i]);
    }
    for (int i = 0; i < count; i++) {
      draws[i] = SplitMix64.finishMix(draws[i]);
    }
    state += count * SplitMix64.GAMMA;
    return draws;
  }

  /** Random bits, first bit highest and zero-padded. */
  void payload(byte[] payload, int bits) {
    for (int first = 0; first < payload.length; first += Long.BYTES) {
      long draw = nextLong();
      for (int i = first; i < Math.min(payload.length, first + Long.BYTES); i++, draw >>>= 8) {
        payload[i] = (byte) draw;
      }
    }
    payload[payload.length - 1] &= (byte) (0xFF << (-bits & 7));
  }

  /** Fills an array with standard normal values. */
  public void gaussians(float[] values) {
    int pairs = values.length / 2;
    long[] bits = nextLongs(pairs);
    for (int pair = 0; pair < pairs; pair++) {
      values[2 * pair] = gaussian((int) bits[pair]);
      values[2 * pair + 1] = gaussian((int) (bits[pair] >>> 32));
    }
    if (values.length % 2 == 1) {
      values[values.length - 1] = gaussian((int) nextLong());
    }
  }

  /** One standard normal value. */
  float gaussian() {
    return gaussian((int) nextLong());
  }

  private float gaussian(int draw) {
    // The low bits choose the layer, and the others are a signed place in it.
    int layer = draw & (LAYERS - 1);
    // Odd multiples of the step lie evenly on both sides of 0.
    float value = (draw >> (LAYER_BITS - 1) | 1) * STEPS[layer];
    return Math.abs(value) < EDGES[layer + 1] ? value : pastInnerEdge(layer, value);
  }

  private float pastInnerEdge(int layer, float value) {
    if (layer == 0) {
      return Math.copySign((float) tail(), value);
    }
    double height = HEIGHTS[layer] + uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
    return height < density(value) ? value : gaussian((int) nextLong());
  }

  /** A normal value, given that it exceeds {@link #TAIL}, by Marsaglia's rejection. */
  double tail() {
    while (true) {
      double excess = -StrictMath.log(uniform()) / TAIL;
      if (-2 * StrictMath.log(uniform()) > excess * excess) {
        return TAIL + excess;
      }
    }
  }

  /** Above 0, up to 1. */
  double uniform() {
    return ((nextLong() >>> 11) + 1) * 0x1p-53;
  }

  private static double density(double x) {
    return StrictMath.exp(-x * x / 2);
  }
}
