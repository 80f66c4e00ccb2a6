package org.polarflip.signal.symbols;

import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;

/**
 * The points of a modulation, scaled to a mean power of 1. A point's index is its bits, the first
 * highest. Immutable.
 */
public final class Constellation {
  public static final int MAX_POINTS = 256;

  /** Points this close count as one. It allows for a file that gives them to two decimals. */
  private static final double SAME_POINT_DISTANCE = 0.015;

  private final float[] re;
  private final float[] im;
  private final int symmetry;
  private final List<Component> components;

  private Constellation(float[] re, float[] im) {
    this.re = re;
    this.im = im;
    symmetry = IntStream.rangeClosed(1, re.length).filter(this::repeatsAfter).max().orElse(1);
    components = Component.split(re, im);
  }

  /** The points as I and Q in turn, at any scale. */
  public static Constellation of(float... points) {
    int count = points.length / 2;
    if (points.length % 2 != 0 || count < 2 || count > MAX_POINTS || Integer.bitCount(count) != 1) {
      throw new BadInputException(
          "%d numbers are no constellation; give I and Q of 2, 4, 8 and so on up to %d points"
              .formatted(points.length, MAX_POINTS));
    }
    double energy = 0;
    for (float part : points) {
      energy += (double) part * part;
    }
    if (!Double.isFinite(energy)) {
      throw new BadInputException("a point of the constellation is not a finite number");
    }
    double scale = energy == 0 ? 0 : Math.sqrt(count / energy);
    float[] re = new float[count];
    float[] im = new float[count];
    for (int i = 0; i < count; i++) {
      re[i] = (float) (scale * points[2 * i]);
      im[i] = (float) (scale * points[2 * i + 1]);
      for (int other = 0; other < i; other++) {
        if (re[other] == re[i] && im[other] == im[i]) {
          throw new BadInputException(
              "points %d and %d of the constellation are the same, counting from 0"
                  .formatted(other, i));
        }
      }
    }
    return new Constellation(re, im);
  }

  /** Gray-coded: the point at k times 45° carries k xor (k >> 1). */
  public static Constellation psk8() {
    float[] points = new float[16];
    for (int k = 0; k < 8; k++) {
      points[2 * (k ^ (k >> 1))] = (float) StrictMath.cos(k * Math.PI / 4);
      points[2 * (k ^ (k >> 1)) + 1] = (float) StrictMath.sin(k * Math.PI / 4);
    }
    return of(points);
  }

  /** The square QAM of TS 38.211, 5.1, in which I and Q take the bits in turn. */
  public static Constellation qam(int bits) {
    float[] points = new float[2 << bits];
    for (int part = 0; part < points.length; part++) {
      int level = 0;
      // From the axis's last bit, which moves a point least, to its first, which is the sign.
      for (int bit = 1 - part % 2, weight = 1; bit < bits; bit += 2, weight *= 2) {
        level = (1 - 2 * ((part / 2) >> bit & 1)) * (weight - level);
      }
      points[part] = level;
    }
    return of(points);
  }

  /** The same points, each with all its bits inverted. */
  public Constellation inverted() {
    float[] points = new float[2 * size()];
    for (int i = 0; i < size(); i++) {
      points[2 * i] = re[size() - 1 - i];
      points[2 * i + 1] = im[size() - 1 - i];
    }
    return of(points);
  }

  public int size() {
    return re.length;
  }

  public int bitsPerSymbol() {
    return Integer.numberOfTrailingZeros(re.length);
  }

  public float re(int point) {
    return re[point];
  }

  public float im(int point) {
    return im[point];
  }

  double power(int point) {
    return (double) re[point] * re[point] + (double) im[point] * im[point];
  }

  double peakPower() {
    return IntStream.range(0, size()).mapToDouble(this::power).max().orElseThrow();
  }

  boolean holdsOrigin() {
    return holds(0, 0);
  }

  /** Whether all points lie on one circle, so that the gain decides no bit. */
  public boolean isPsk() {
    return peakPower() < 1 + 2 * SAME_POINT_DISTANCE;
  }

  /** Whether each bit's LLR is the symbol's projection on an axis, as with BPSK and QPSK. */
  public boolean isLinear() {
    return components.stream().allMatch(Component::isAntipodal);
  }

  /** The number of rotations, no rotation included, that give the same set of points. */
  public int symmetry() {
    return symmetry;
  }

  List<Component> components() {
    return components;
  }

  private boolean repeatsAfter(int partOfTurn) {
    double cos = StrictMath.cos(2 * Math.PI / partOfTurn);
    double sin = StrictMath.sin(2 * Math.PI / partOfTurn);
    // The points, but for one at the origin, must fall into groups of that many.
    return (size() - (holdsOrigin() ? 1 : 0)) % partOfTurn == 0
        && IntStream.range(0, size())
            .allMatch(i -> holds(re[i] * cos - im[i] * sin, re[i] * sin + im[i] * cos));
  }

  private boolean holds(double x, double y) {
    return IntStream.range(0, size())
        .anyMatch(i -> Math.abs(re[i] - x) + Math.abs(im[i] - y) < SAME_POINT_DISTANCE);
  }
}
