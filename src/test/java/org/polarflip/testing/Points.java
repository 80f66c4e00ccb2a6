package org.polarflip.testing;

import java.util.stream.IntStream;

/**
 * A constellation as the standards write it down, with LLRs by the book. It shares no code with the
 * product, so that a mistake there is not mirrored here.
 */
public final class Points {
  public final int bits;
  private final double[][] points;

  public Points(double[]... points) {
    this.points = points;
    bits = Integer.numberOfTrailingZeros(points.length);
  }

  /** As {@code --modulation} names it. QAM and QPSK are the formulas of TS 38.211, 5.1. */
  public static Points named(String name) {
    return switch (name) {
      case "bpsk" -> new Points(new double[] {1, 0}, new double[] {-1, 0});
      case "8psk" -> psk8();
      case "qpsk" -> square(2, 2, s -> s[0]);
      case "16qam" -> square(4, 10, s -> s[0] * (2 - s[1]));
      case "64qam" -> square(6, 42, s -> s[0] * (4 - s[1] * (2 - s[2])));
      case "256qam" -> square(8, 170, s -> s[0] * (8 - s[1] * (4 - s[2] * (2 - s[3]))));
      default -> throw new IllegalArgumentException(name);
    };
  }

  private interface Level {
    int of(int[] signs);
  }

  private static Points square(int bits, double power, Level level) {
    double[][] points = new double[1 << bits][2];
    for (int label = 0; label < points.length; label++) {
      for (int axis = 0; axis < 2; axis++) {
        int[] signs = new int[bits / 2];
        for (int i = 0; i < signs.length; i++) {
          signs[i] = 1 - 2 * (label >> (bits - 1 - (2 * i + axis)) & 1);
        }
        points[label][axis] = level.of(signs) / Math.sqrt(power);
      }
    }
    return new Points(points);
  }

  private static Points psk8() {
    int[] labels = {0b000, 0b001, 0b011, 0b010, 0b110, 0b111, 0b101, 0b100};
    double[][] points = new double[8][];
    for (int k = 0; k < 8; k++) {
      points[labels[k]] = new double[] {Math.cos(k * Math.PI / 4), Math.sin(k * Math.PI / 4)};
    }
    return new Points(points);
  }

  /** The symbols of these bits, filled up with zeros; each is {I, Q}. */
  public double[][] map(int[] sent) {
    return IntStream.range(0, (sent.length + bits - 1) / bits)
        .mapToObj(
            symbol -> {
              int label = 0;
              for (int i = symbol * bits; i < (symbol + 1) * bits; i++) {
                label = 2 * label + (i < sent.length ? sent[i] : 0);
              }
              return points[label].clone();
            })
        .toArray(double[][]::new);
  }

  /** The exact LLRs of symbols at a gain of 1, in noise of this power. */
  public float[] llrs(double[][] symbols, double noise) {
    float[] llrs = new float[symbols.length * bits];
    for (int n = 0; n < symbols.length; n++) {
      double[][] sums = new double[bits][2];
      for (int label = 0; label < points.length; label++) {
        double x = symbols[n][0] - points[label][0];
        double y = symbols[n][1] - points[label][1];
        double likelihood = Math.exp(-(x * x + y * y) / noise) + Double.MIN_NORMAL;
        for (int bit = 0; bit < bits; bit++) {
          sums[bit][label >> (bits - 1 - bit) & 1] += likelihood;
        }
      }
      for (int bit = 0; bit < bits; bit++) {
        llrs[n * bits + bit] = (float) (Math.log(sums[bit][0]) - Math.log(sums[bit][1]));
      }
    }
    return llrs;
  }
}
