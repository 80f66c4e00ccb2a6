package org.polarflip.decode.vector;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.SHORTS;
import static org.polarflip.decode.vector.Simd.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShuffle;
import org.polarflip.decode.ListEngine;

/** A list's inner loops on the Vector API, with the tricks that {@link SimdSteps} explains. */
final class SimdListRows extends ListRows {
  private static final byte ZERO = 0;
  private static final byte ONE = 1;
  private static final byte ONES = -1;
  private static final byte HIGH = Step.WIDE_LIMIT;
  private static final byte LOW = -Step.WIDE_LIMIT;
  private static final short LOW_BYTE = 0xFF;
  private static final long SIGNS = 0x8080808080808080L;

  /** Vector n - 1 + i holds {@link #packedBits} of position i in a node of n, up to 8. */
  private static final byte[] PACKED_BITS = new byte[15 * WIDTH];

  /** For 64 lanes, the bit that each sets in its byte of a mask: see {@link #maskBit}. */
  private static final byte[] MASK_BITS = new byte[Long.SIZE];

  static {
    for (int vector = 0; vector < 15; vector++) {
      int size = Integer.highestOneBit(vector + 1);
      Arrays.fill(
          PACKED_BITS,
          vector * WIDTH,
          (vector + 1) * WIDTH,
          (byte) packedBits(vector + 1 - size, size));
    }
    for (int lane = 0; lane < MASK_BITS.length; lane++) {
      MASK_BITS[lane] = (byte) (1 << (lane >> 3));
    }
  }

  /** For each vector of lanes, the charges of the even ones and then of the odd ones. */
  private final short[] charges = new short[ListEngine.MAX_PATHS];

  /** WIDTH, but no constant to the JIT, which would unroll loops that mostly run once or twice. */
  private final int step;

  SimdListRows(int rows) {
    super(rows, WIDTH);
    step = WIDTH;
  }

  @Override
  void spread(byte[] values, int from, int to, int count) {
    byte[] m = memory;
    int row = lanes;
    for (int lane = 0; lane < row; lane += step) {
      for (int i = 0, out = at(to) + lane; i < count; i++, out += row) {
        ByteVector.broadcast(BYTES, values[from + i]).intoArray(m, out);
      }
    }
  }

  @Override
  void halve(int llrs, int count) {
    SimdSteps.halve(memory, at(llrs), count * lanes);
  }

  @Override
  void check(int llrs, int out, int half) {
    byte[] m = memory;
    int size = half * lanes;
    int from = at(llrs);
    int to = at(out);
    for (int i = 0; i < size; i += step) {
      ByteVector upper = fromArray(BYTES, m, from + i);
      ByteVector lower = fromArray(BYTES, m, from + size + i);
      upper.min(lower).max(upper.max(lower).neg()).intoArray(m, to + i);
    }
  }

  /** A packed bit, once masked, is 0 or a power of two: negated and clamped it is 0 or -1. */
  @Override
  void addSigned(int upper, int lower, int bits, int out, int count) {
    byte[] m = memory;
    int row = lanes;
    int toLower = (lower - upper) * row;
    int toOut = (out - upper) * row;
    ByteVector low = ByteVector.broadcast(BYTES, LOW);
    for (int lane = 0; lane < row; lane += step) {
      int packed = at(bits) + lane;
      int end = at(upper + count);
      for (int i = 0, a = at(upper) + lane; a < end; i++, a += row) {
        ByteVector position = fromArray(BYTES, PACKED_BITS, (7 + (i & 7)) * WIDTH);
        ByteVector bit = fromArray(BYTES, m, packed + (i >> 3) * row).and(position).neg().max(ONES);
        ByteVector signed = fromArray(BYTES, m, a).lanewise(XOR, bit).sub(bit);
        ByteVector b = fromArray(BYTES, m, a + toLower);
        signed
            .min(b.max(ZERO).lanewise(XOR, HIGH))
            .max(low.sub(b.min(ZERO)))
            .add(b)
            .intoArray(m, a + toOut);
      }
    }
  }

  @Override
  void addPastFrozen(int upper, int lower, int out, int count) {
    byte[] m = memory;
    int row = lanes;
    int toLower = (lower - upper) * row;
    int toOut = (out - upper) * row;
    int end = at(upper + count);
    ByteVector low = ByteVector.broadcast(BYTES, LOW);
    for (int lane = 0; lane < row; lane += step) {
      ShortVector even = ShortVector.fromArray(SHORTS, charges, lane);
      ShortVector odd = ShortVector.fromArray(SHORTS, charges, lane + WIDTH / 2);
      for (int i = at(upper) + lane; i < end; i += row) {
        ByteVector a = fromArray(BYTES, m, i);
        ByteVector b = fromArray(BYTES, m, i + toLower);
        a.min(b.max(ZERO).lanewise(XOR, HIGH))
            .max(low.sub(b.min(ZERO)))
            .add(b)
            .intoArray(m, i + toOut);
        ShortVector against = a.min(b).neg().min(a.max(b)).max(ZERO).reinterpretAsShorts();
        even = even.add(against.and(LOW_BYTE));
        odd = odd.add(against.lanewise(LSHR, 8));
        // Stored in the loop: after it the code may be too rarely run for JDK 17 to inline.
        even.intoArray(charges, lane);
        odd.intoArray(charges, lane + WIDTH / 2);
      }
    }
  }

  @Override
  int settle(int fineBits) {
    return takeMetricsLess(addMetricsToCharges(fineBits));
  }

  /** Returns the least sum. A dead path gets 2^14 more, which outweighs all charges. */
  private short addMetricsToCharges(int fineBits) {
    ShortVector least = ShortVector.broadcast(SHORTS, Short.MAX_VALUE);
    for (int lane = 0; lane < lanes; lane += step) {
      ByteVector metrics = fromArray(BYTES, memory, at(METRICS) + lane);
      ShortVector pairs = metrics.reinterpretAsShorts();
      ShortVector dead =
          metrics.sub((byte) (DEAD - 1)).max(ZERO).neg().and((byte) 0x40).reinterpretAsShorts();
      ShortVector even = ShortVector.fromArray(SHORTS, charges, lane).lanewise(LSHR, fineBits);
      ShortVector odd =
          ShortVector.fromArray(SHORTS, charges, lane + WIDTH / 2).lanewise(LSHR, fineBits);
      even = even.add(pairs.and(LOW_BYTE).or(dead.lanewise(LSHL, 8)));
      odd = odd.add(pairs.lanewise(LSHR, 8).or(dead.and((short) ~LOW_BYTE)));
      even.intoArray(charges, lane);
      odd.intoArray(charges, lane + WIDTH / 2);
      least = least.min(even.min(odd));
    }
    return least.reduceLanes(MIN);
  }

  private int takeMetricsLess(short best) {
    ByteVector worst = ByteVector.zero(BYTES);
    for (int lane = 0; lane < lanes; lane += step) {
      ShortVector even = ShortVector.fromArray(SHORTS, charges, lane).sub(best).min((short) DEAD);
      ShortVector odd =
          ShortVector.fromArray(SHORTS, charges, lane + WIDTH / 2).sub(best).min((short) DEAD);
      ByteVector metrics = even.or(odd.lanewise(LSHL, 8)).reinterpretAsBytes();
      metrics.intoArray(memory, at(METRICS) + lane);
      ShortVector.zero(SHORTS).intoArray(charges, lane);
      ShortVector.zero(SHORTS).intoArray(charges, lane + WIDTH / 2);
      worst = worst.max(metrics.and(fromArray(BYTES, memory, at(IN_USE) + lane)));
    }
    return worst.reduceLanes(MAX);
  }

  @Override
  boolean slice(int llrs, int bits, int size, int worst) {
    byte[] m = memory;
    int row = lanes;
    int firstPosition = Math.min(size, 8) - 1;
    int end = at(llrs + size);
    long signs = 0;
    for (int lane = 0; lane < row; lane += step) {
      ByteVector metrics = fromArray(BYTES, m, at(METRICS) + lane);
      // Starting from the room that is left saturates the rival.
      ByteVector weakest = ByteVector.broadcast(BYTES, (byte) DEAD).sub(metrics);
      ByteVector packed = ByteVector.zero(BYTES);
      int out = at(bits) + lane;
      for (int i = 0, a = at(llrs) + lane; a < end; i++, a += row) {
        ByteVector llr = fromArray(BYTES, m, a);
        weakest = weakest.min(llr.abs());
        // Overwrites the position's bits, and so in time all that the last row has left.
        ByteVector position = fromArray(BYTES, PACKED_BITS, (firstPosition + (i & 7)) * WIDTH);
        packed = packed.lanewise(XOR, packed.lanewise(XOR, llr.min(ZERO).max(ONES)).and(position));
        packed.intoArray(m, out + (i >> 3) * row);
      }
      ByteVector rivals = weakest.add(metrics);
      rivals.intoArray(m, at(RIVALS) + lane);
      signs |= rivals.sub((byte) worst).reinterpretAsLongs().reduceLanes(OR);
    }
    return (signs & SIGNS) != 0;
  }

  /** Tries four thresholds at once, since each round has to wait for the counts of the last. */
  @Override
  int threshold() {
    int threshold = 25 * fifthsShort(0, 25);
    threshold += 5 * fifthsShort(threshold, 5);
    return threshold + fifthsShort(threshold, 1);
  }

  /** How many of the next four fifths have too few values below their ends to fill the list. */
  private int fifthsShort(int from, int fifth) {
    ByteVector gap = ByteVector.broadcast(BYTES, (byte) fifth);
    ByteVector first = ByteVector.broadcast(BYTES, (byte) (from + fifth));
    ByteVector belowFirst = ByteVector.zero(BYTES);
    ByteVector belowSecond = belowFirst;
    ByteVector belowThird = belowFirst;
    ByteVector belowFourth = belowFirst;
    for (int i = at(METRICS), end = at(RIVALS + 1); i < end; i += step) {
      ByteVector room = first.sub(fromArray(BYTES, memory, i));
      belowFirst = belowFirst.add(room.max(ZERO).min(ONE));
      room = room.add(gap);
      belowSecond = belowSecond.add(room.max(ZERO).min(ONE));
      room = room.add(gap);
      belowThird = belowThird.add(room.max(ZERO).min(ONE));
      belowFourth = belowFourth.add(room.add(gap).max(ZERO).min(ONE));
    }
    return isSumBelow(belowFirst.reinterpretAsLongs().reduceLanes(ADD), paths)
        + isSumBelow(belowSecond.reinterpretAsLongs().reduceLanes(ADD), paths)
        + isSumBelow(belowThird.reinterpretAsLongs().reduceLanes(ADD), paths)
        + isSumBelow(belowFourth.reinterpretAsLongs().reduceLanes(ADD), paths);
  }

  @Override
  void mark(int threshold, long[] entering, long[] leaving) {
    int groups = (paths + 63) >> 6;
    ByteVector limit = ByteVector.broadcast(BYTES, (byte) threshold);
    for (int group = 0, lane = 0; lane < lanes; group++) {
      ByteVector rivalsBelow = ByteVector.zero(BYTES);
      ByteVector rivalsAt = rivalsBelow;
      ByteVector metricsAbove = rivalsBelow;
      ByteVector metricsAt = rivalsBelow;
      for (int end = Math.min(lanes, lane + 64); lane < end; lane += step) {
        ByteVector bits =
            fromArray(BYTES, MASK_BITS, lane & 63).and(fromArray(BYTES, memory, at(IN_USE) + lane));
        // Each is -1 on its side of the threshold, 0 at it and 1 beyond.
        ByteVector rival =
            fromArray(BYTES, memory, at(RIVALS) + lane).sub(limit).min(ONE).max(ONES);
        ByteVector metric =
            limit.sub(fromArray(BYTES, memory, at(METRICS) + lane)).min(ONE).max(ONES);
        rivalsBelow = rivalsBelow.or(rival.min(ZERO).and(bits));
        rivalsAt = rivalsAt.or(rival.abs().add(ONES).and(bits));
        metricsAbove = metricsAbove.or(metric.min(ZERO).and(bits));
        metricsAt = metricsAt.or(metric.abs().add(ONES).and(bits));
      }
      entering[group] = rivalsBelow.reinterpretAsLongs().reduceLanes(OR);
      entering[groups + group] = rivalsAt.reinterpretAsLongs().reduceLanes(OR);
      leaving[group] = metricsAbove.reinterpretAsLongs().reduceLanes(OR);
      leaving[groups + group] = metricsAt.reinterpretAsLongs().reduceLanes(OR);
    }
  }

  @Override
  void combine(int left, int right, int out, int count, int kept) {
    byte[] m = memory;
    for (int i = 0; i < count * lanes; i += step) {
      fromArray(BYTES, m, at(left) + i)
          .and((byte) kept)
          .lanewise(XOR, fromArray(BYTES, m, at(right) + i))
          .intoArray(m, at(out) + i);
    }
  }

  @Override
  void inherit(int left, int right, int out, int count, int kept, int origins) {
    if (lanes == WIDTH) {
      inheritInOneVector(left, right, out, count, kept, origins);
    } else if (lanes == 2 * WIDTH) {
      inheritInTwoVectors(left, right, out, count, kept, origins);
    } else {
      inheritInManyVectors(left, right, out, count, kept, origins);
    }
  }

  /** A shuffle looks into one vector, so a path's origin is looked for in each vector of a row. */
  private void inheritInOneVector(int left, int right, int out, int count, int kept, int origins) {
    byte[] m = memory;
    int rightStep = right == ZEROS ? 0 : WIDTH;
    int toOut = (out - left) * WIDTH;
    int end = at(left + count);
    VectorShuffle<Byte> places = fromArray(BYTES, m, at(origins)).toShuffle();
    for (int i = at(left), other = at(right); i < end; i += step, other += rightStep) {
      ByteVector found = fromArray(BYTES, m, i).rearrange(places);
      found.and((byte) kept).lanewise(XOR, fromArray(BYTES, m, other)).intoArray(m, i + toOut);
    }
  }

  private void inheritInTwoVectors(int left, int right, int out, int count, int kept, int origins) {
    byte[] m = memory;
    int row = lanes;
    int rightStep = right == ZEROS ? 0 : row;
    int end = at(left + count);
    for (int lane = 0; lane < row; lane += step) {
      ByteVector origin = fromArray(BYTES, m, at(origins) + lane);
      VectorShuffle<Byte> places = origin.and((byte) (WIDTH - 1)).toShuffle();
      ByteVector inFirst = origin.sub((byte) WIDTH).min(ZERO).max(ONES).and((byte) kept);
      ByteVector inSecond = inFirst.lanewise(XOR, (byte) kept);
      int toOut = (out - left) * row + lane;
      for (int i = at(left), other = at(right) + lane; i < end; i += row, other += rightStep) {
        ByteVector first = fromArray(BYTES, m, i).rearrange(places).and(inFirst);
        ByteVector second = fromArray(BYTES, m, i + WIDTH).rearrange(places).and(inSecond);
        first.or(second).lanewise(XOR, fromArray(BYTES, m, other)).intoArray(m, i + toOut);
      }
    }
  }

  /**
   * Two vectors at a time, each adding to what the last wrote. One past the row holds no origin.
   */
  private void inheritInManyVectors(
      int left, int right, int out, int count, int kept, int origins) {
    byte[] m = memory;
    int row = lanes;
    int end = at(left + count);
    for (int lane = 0; lane < row; lane += step) {
      ByteVector origin = fromArray(BYTES, m, at(origins) + lane);
      VectorShuffle<Byte> places = origin.and((byte) (WIDTH - 1)).toShuffle();
      ByteVector vector =
          origin.and((byte) -WIDTH).reinterpretAsShorts().lanewise(LSHR, 4).reinterpretAsBytes();
      int sums = at(right) + lane;
      int sumStep = right == ZEROS ? 0 : row;
      for (int source = 0; source < row; source += 2 * step) {
        ByteVector apart = vector.lanewise(XOR, (byte) (source >> 4));
        ByteVector inFirst = apart.min(ONE).add(ONES).and((byte) kept);
        ByteVector inSecond =
            apart.lanewise(XOR, (byte) (WIDTH >> 4)).min(ONE).add(ONES).and((byte) kept);
        int toOut = (out - left) * row + lane - source;
        for (int i = at(left) + source, other = sums; i < end; i += row, other += sumStep) {
          ByteVector first = fromArray(BYTES, m, i).rearrange(places).and(inFirst);
          ByteVector second = fromArray(BYTES, m, i + WIDTH).rearrange(places).and(inSecond);
          first.or(second).lanewise(XOR, fromArray(BYTES, m, other)).intoArray(m, i + toOut);
        }
        sums = at(out) + lane;
        sumStep = row;
      }
    }
  }
}
