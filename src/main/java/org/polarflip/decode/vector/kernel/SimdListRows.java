package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.SHORTS;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import org.polarflip.decode.ListEngine;

/** A list's inner loops on the Vector API, with the tricks that {@link SimdSteps} explains. */
public final class SimdListRows extends ScalarListRows {
  private static final byte ZERO = 0;
  private static final byte ONE = 1;
  private static final byte ONES = -1;
  private static final byte HIGH = Step.WIDE_LIMIT;
  private static final byte LOW = -Step.WIDE_LIMIT;
  private static final short LOW_BYTE = 0xFF;

  /** Above this size, {@link SimdSteps#check} is used, whose loop the JIT unrolls. */
  private static final int UNROLLED_BYTES = 8 * WIDTH;

  private static final long SIGNS = 0x8080808080808080L;

  /** Vector n - 1 + i holds {@link #packedBits} of position i in a node of n, up to 8. */
  static final byte[] PACKED_BITS = new byte[15 * WIDTH];

  /** For each sum of two LLRs, from the least on, a vector of it after saturation. */
  private static final byte[] SATURATED = new byte[(4 * HIGH + 1) * WIDTH];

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
    for (int i = 0; i < SATURATED.length; i++) {
      SATURATED[i] = (byte) Math.max(LOW, Math.min(HIGH, i / WIDTH - 2 * HIGH));
    }
    for (int lane = 0; lane < MASK_BITS.length; lane++) {
      MASK_BITS[lane] = (byte) (1 << (lane >> 3));
    }
  }

  /** For each vector of lanes, the penalties of the even ones and then of the odd ones. */
  private final short[] penalties = new short[ListEngine.MAX_PATHS];

  /** Equal to WIDTH. With a constant, the JIT would unroll loops that mostly run once or twice. */
  private final int step;

  SimdListRows(int rows) {
    super(rows, WIDTH);
    step = WIDTH;
  }

  @Override
  public void halve(int llrs, int count) {
    SimdSteps.halve(memory, at(llrs), count * lanes);
  }

  @Override
  public void check(int llrs, int out, int half) {
    byte[] m = memory;
    int size = half * lanes;
    if (size > UNROLLED_BYTES) {
      SimdSteps.check(m, at(llrs), at(out), size);
      return;
    }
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
  public void addSigned(int upper, int lower, int bits, int out, int count) {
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

  /** Each row has only two values, between which the bits choose. */
  @Override
  public void addShared(byte[] llrs, int from, int bits, int out, int half) {
    byte[] m = memory;
    int row = lanes;
    for (int i = 0; i < half; i++) {
      int a = llrs[from + i];
      int b = llrs[from + half + i];
      ByteVector sum = fromArray(BYTES, SATURATED, (b + a + 2 * HIGH) * WIDTH);
      ByteVector change =
          fromArray(BYTES, SATURATED, (b - a + 2 * HIGH) * WIDTH).lanewise(XOR, sum);
      ByteVector position = fromArray(BYTES, PACKED_BITS, (7 + (i & 7)) * WIDTH);
      int packed = at(bits + (i >> 3));
      int to = at(out + i);
      for (int lane = 0; lane < row; lane += step) {
        ByteVector bit = fromArray(BYTES, m, packed + lane).and(position).neg().max(ONES);
        change.and(bit).lanewise(XOR, sum).intoArray(m, to + lane);
      }
    }
  }

  @Override
  public void addInherited(int llrs, int bits, int out, int half, int origins) {
    if (lanes == WIDTH) {
      SimdLookups.addInOneVector(memory, at(llrs), at(bits), at(out), half, at(origins));
    } else if (lanes == 2 * WIDTH) {
      SimdLookups.addInTwoVectors(memory, at(llrs), at(bits), at(out), half, at(origins), 0);
      SimdLookups.addInTwoVectors(memory, at(llrs), at(bits), at(out), half, at(origins), WIDTH);
    } else {
      super.addInherited(llrs, bits, out, half, origins);
    }
  }

  @Override
  public void addPastFrozen(int upper, int lower, int out, int count) {
    byte[] m = memory;
    int row = lanes;
    int toLower = (lower - upper) * row;
    int toOut = (out - upper) * row;
    int end = at(upper + count);
    ByteVector low = ByteVector.broadcast(BYTES, LOW);
    for (int lane = 0; lane < row; lane += step) {
      ShortVector even = ShortVector.fromArray(SHORTS, penalties, lane);
      ShortVector odd = ShortVector.fromArray(SHORTS, penalties, lane + WIDTH / 2);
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
        even.intoArray(penalties, lane);
        odd.intoArray(penalties, lane + WIDTH / 2);
      }
    }
  }

  @Override
  public int applyPenalties(int fineBits) {
    return takeMetricsLess(addMetricsToPenalties(fineBits));
  }

  /** Returns the least sum. A dead path gets 2^14 more, which outweighs all penalties. */
  private short addMetricsToPenalties(int fineBits) {
    ShortVector least = ShortVector.broadcast(SHORTS, Short.MAX_VALUE);
    for (int lane = 0; lane < lanes; lane += step) {
      ByteVector metrics = fromArray(BYTES, memory, at(METRICS) + lane);
      ShortVector pairs = metrics.reinterpretAsShorts();
      ShortVector dead =
          metrics.sub((byte) (DEAD - 1)).max(ZERO).neg().and((byte) 0x40).reinterpretAsShorts();
      ShortVector even = ShortVector.fromArray(SHORTS, penalties, lane).lanewise(LSHR, fineBits);
      ShortVector odd =
          ShortVector.fromArray(SHORTS, penalties, lane + WIDTH / 2).lanewise(LSHR, fineBits);
      even = even.add(pairs.and(LOW_BYTE).or(dead.lanewise(LSHL, 8)));
      odd = odd.add(pairs.lanewise(LSHR, 8).or(dead.and((short) ~LOW_BYTE)));
      even.intoArray(penalties, lane);
      odd.intoArray(penalties, lane + WIDTH / 2);
      least = least.min(even.min(odd));
    }
    return least.reduceLanes(MIN);
  }

  private int takeMetricsLess(short best) {
    ByteVector worst = ByteVector.zero(BYTES);
    for (int lane = 0; lane < lanes; lane += step) {
      ShortVector even = ShortVector.fromArray(SHORTS, penalties, lane).sub(best).min((short) DEAD);
      ShortVector odd =
          ShortVector.fromArray(SHORTS, penalties, lane + WIDTH / 2).sub(best).min((short) DEAD);
      ByteVector metrics = even.or(odd.lanewise(LSHL, 8)).reinterpretAsBytes();
      metrics.intoArray(memory, at(METRICS) + lane);
      ShortVector.zero(SHORTS).intoArray(penalties, lane);
      ShortVector.zero(SHORTS).intoArray(penalties, lane + WIDTH / 2);
      worst = worst.max(metrics.and(fromArray(BYTES, memory, at(IN_USE) + lane)));
    }
    return worst.reduceLanes(MAX);
  }

  @Override
  public void slice(int llrs, int bits, int size) {
    byte[] m = memory;
    int row = lanes;
    int firstPosition = Math.min(size, 8) - 1;
    int end = at(llrs + size);
    for (int lane = 0; lane < row; lane += step) {
      ByteVector metrics = fromArray(BYTES, m, at(METRICS) + lane);
      // Starting from the room that is left saturates the competitors' metrics.
      ByteVector weakest = ByteVector.broadcast(BYTES, (byte) DEAD).sub(metrics);
      ByteVector second = weakest;
      ByteVector packed = ByteVector.zero(BYTES);
      int out = at(bits) + lane;
      for (int i = 0, a = at(llrs) + lane; a < end; i++, a += row) {
        ByteVector llr = fromArray(BYTES, m, a);
        ByteVector magnitude = llr.abs();
        second = second.min(weakest.max(magnitude));
        weakest = weakest.min(magnitude);
        // Overwrites the position's bits, and so in time all that the last row has left.
        ByteVector position = fromArray(BYTES, PACKED_BITS, (firstPosition + (i & 7)) * WIDTH);
        packed = packed.lanewise(XOR, packed.lanewise(XOR, llr.min(ZERO).max(ONES)).and(position));
        packed.intoArray(m, out + (i >> 3) * row);
      }
      weakest.add(metrics).intoArray(m, at(COMPETITORS) + lane);
      second.add(metrics).intoArray(m, at(SECOND_COMPETITORS) + lane);
    }
  }

  @Override
  public boolean anyBelow(int row, int limit) {
    ByteVector least = fromArray(BYTES, memory, at(row));
    for (int i = at(row) + WIDTH, end = at(row + 1); i < end; i += step) {
      least = least.min(fromArray(BYTES, memory, i));
    }
    return (least.sub((byte) limit).reinterpretAsLongs().reduceLanes(OR) & SIGNS) != 0;
  }

  /** Tries four thresholds at once, since each round has to wait for the counts of the last. */
  @Override
  public int threshold() {
    int threshold = 25 * fifthsBelowThreshold(0, 25);
    threshold += 5 * fifthsBelowThreshold(threshold, 5);
    return threshold + fifthsBelowThreshold(threshold, 1);
  }

  /**
   * Splits a range of metrics into fifths, and counts those that lie wholly below the threshold:
   * too few paths and competitors come before their ends to fill the list.
   */
  private int fifthsBelowThreshold(int from, int fifth) {
    ByteVector gap = ByteVector.broadcast(BYTES, (byte) fifth);
    ByteVector first = ByteVector.broadcast(BYTES, (byte) (from + fifth));
    ByteVector belowFirst = ByteVector.zero(BYTES);
    ByteVector belowSecond = belowFirst;
    ByteVector belowThird = belowFirst;
    ByteVector belowFourth = belowFirst;
    for (int i = at(METRICS), end = at(COMPETITORS + 1); i < end; i += step) {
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
  public void mark(int threshold, long[] entering, long[] leaving) {
    int groups = (paths + 63) >> 6;
    ByteVector limit = ByteVector.broadcast(BYTES, (byte) threshold);
    for (int group = 0, lane = 0; lane < lanes; group++) {
      ByteVector competitorsBelow = ByteVector.zero(BYTES);
      ByteVector competitorsAt = competitorsBelow;
      ByteVector metricsAbove = competitorsBelow;
      ByteVector metricsAt = competitorsBelow;
      for (int end = Math.min(lanes, lane + 64); lane < end; lane += step) {
        ByteVector bits =
            fromArray(BYTES, MASK_BITS, lane & 63).and(fromArray(BYTES, memory, at(IN_USE) + lane));
        // Each is -1 on its side of the threshold, 0 at it and 1 beyond.
        ByteVector competitor =
            fromArray(BYTES, memory, at(COMPETITORS) + lane).sub(limit).min(ONE).max(ONES);
        ByteVector metric =
            limit.sub(fromArray(BYTES, memory, at(METRICS) + lane)).min(ONE).max(ONES);
        competitorsBelow = competitorsBelow.or(competitor.min(ZERO).and(bits));
        competitorsAt = competitorsAt.or(competitor.abs().add(ONES).and(bits));
        metricsAbove = metricsAbove.or(metric.min(ZERO).and(bits));
        metricsAt = metricsAt.or(metric.abs().add(ONES).and(bits));
      }
      entering[group] = competitorsBelow.reinterpretAsLongs().reduceLanes(OR);
      entering[groups + group] = competitorsAt.reinterpretAsLongs().reduceLanes(OR);
      leaving[group] = metricsAbove.reinterpretAsLongs().reduceLanes(OR);
      leaving[groups + group] = metricsAt.reinterpretAsLongs().reduceLanes(OR);
    }
  }

  @Override
  public void combine(int left, int right, int out, int count, int kept) {
    byte[] m = memory;
    for (int i = 0; i < count * lanes; i += step) {
      fromArray(BYTES, m, at(left) + i)
          .and((byte) kept)
          .lanewise(XOR, fromArray(BYTES, m, at(right) + i))
          .intoArray(m, at(out) + i);
    }
  }

  @Override
  public void inherit(int left, int right, int out, int count, int kept, int origins) {
    int rightStep = right == ZEROS ? 0 : lanes;
    if (lanes == WIDTH) {
      SimdLookups.inOneVector(
          memory, at(left), at(right), rightStep, at(out), count, (byte) kept, at(origins));
      return;
    }
    for (int lane = 0; lane < lanes; lane += step) {
      SimdLookups.inVectors(
          memory,
          lanes,
          at(left),
          at(right) + lane,
          rightStep,
          at(out) + lane,
          count,
          (byte) kept,
          at(origins) + lane);
    }
  }
}
