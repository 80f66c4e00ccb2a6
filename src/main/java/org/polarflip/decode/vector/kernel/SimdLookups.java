package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;
import static org.polarflip.decode.vector.kernel.SimdListRows.PACKED_BITS;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * Gives each path of a list the values of its origin, for {@link SimdListRows}. A shuffle looks
 * into one vector only, so every vector of a row is shuffled, and masks choose among the results.
 * That is most of a pass's work, so for rows of one or two vectors the same loop also computes g.
 * {@code m} is the list's memory, and the arguments are places in it.
 */
final class SimdLookups {
  private static final byte ZERO = 0;
  private static final byte ONE = 1;
  private static final byte ONES = -1;
  private static final byte HIGH = Step.WIDE_LIMIT;
  private static final byte LOW = -Step.WIDE_LIMIT;

  private SimdLookups() {}

  /** {@link ScalarListRows#inherit} for rows of one vector. */
  static void inOneVector(
      byte[] m, int left, int right, int rightStep, int out, int count, byte kept, int origins) {
    VectorShuffle<Byte> places = fromArray(BYTES, m, origins).toShuffle();
    for (int i = 0; i < count; i++) {
      ByteVector found = fromArray(BYTES, m, left + i * WIDTH).rearrange(places).and(kept);
      found.lanewise(XOR, fromArray(BYTES, m, right + i * rightStep)).intoArray(m, out + i * WIDTH);
    }
  }

  /**
   * The same for one vector of longer rows. It looks into two vectors at a time, adding to what it
   * has found so far. A vector past the row's end is nobody's origin.
   */
  static void inVectors(
      byte[] m,
      int row,
      int left,
      int right,
      int rightStep,
      int out,
      int count,
      byte kept,
      int origins) {
    ByteVector origin = fromArray(BYTES, m, origins);
    VectorShuffle<Byte> places = origin.and((byte) (WIDTH - 1)).toShuffle();
    // Where the origin's vector starts, in units of 16 lanes so that it is not negative.
    ByteVector start =
        origin.and((byte) -WIDTH).reinterpretAsShorts().lanewise(LSHR, 4).reinterpretAsBytes();
    int end = left + count * row;
    int sums = right;
    int sumStep = rightStep;
    for (int source = 0; source < row; source += 2 * WIDTH) {
      ByteVector apart = start.lanewise(XOR, (byte) (source >> 4));
      ByteVector inFirst = apart.min(ONE).add(ONES).and(kept);
      ByteVector inSecond = apart.lanewise(XOR, (byte) (WIDTH >> 4)).min(ONE).add(ONES).and(kept);
      int toOut = out - left - source;
      for (int i = left + source, sum = sums; i < end; i += row, sum += sumStep) {
        ByteVector first = fromArray(BYTES, m, i).rearrange(places).and(inFirst);
        ByteVector second = fromArray(BYTES, m, i + WIDTH).rearrange(places).and(inSecond);
        first.or(second).lanewise(XOR, fromArray(BYTES, m, sum)).intoArray(m, i + toOut);
      }
      sums = out;
      sumStep = row;
    }
  }

  /** {@link ScalarListRows#addInherited} for rows of one vector. */
  static void addInOneVector(byte[] m, int llrs, int bits, int out, int half, int origins) {
    VectorShuffle<Byte> places = fromArray(BYTES, m, origins).toShuffle();
    ByteVector low = ByteVector.broadcast(BYTES, LOW);
    int lower = llrs + half * WIDTH;
    for (int i = 0; i < half; i++) {
      ByteVector a = fromArray(BYTES, m, llrs + i * WIDTH).rearrange(places);
      ByteVector b = fromArray(BYTES, m, lower + i * WIDTH).rearrange(places);
      ByteVector position = fromArray(BYTES, PACKED_BITS, (7 + (i & 7)) * WIDTH);
      ByteVector bit = fromArray(BYTES, m, bits + (i >> 3) * WIDTH).and(position).neg().max(ONES);
      a = a.lanewise(XOR, bit).sub(bit).min(b.max(ZERO).lanewise(XOR, HIGH));
      a.max(low.sub(b.min(ZERO))).add(b).intoArray(m, out + i * WIDTH);
    }
  }

  /** The same for rows of two vectors, of which it writes the one that starts at this lane. */
  static void addInTwoVectors(
      byte[] m, int llrs, int bits, int out, int half, int origins, int lane) {
    int row = 2 * WIDTH;
    ByteVector origin = fromArray(BYTES, m, origins + lane);
    VectorShuffle<Byte> places = origin.and((byte) (WIDTH - 1)).toShuffle();
    ByteVector inFirst = origin.sub((byte) WIDTH).min(ZERO).max(ONES);
    ByteVector low = ByteVector.broadcast(BYTES, LOW);
    int lower = llrs + half * row;
    for (int i = 0; i < half; i++) {
      ByteVector a = fromArray(BYTES, m, llrs + i * row + WIDTH).rearrange(places);
      ByteVector other = fromArray(BYTES, m, llrs + i * row).rearrange(places);
      a = a.lanewise(XOR, a.lanewise(XOR, other).and(inFirst));
      ByteVector b = fromArray(BYTES, m, lower + i * row + WIDTH).rearrange(places);
      other = fromArray(BYTES, m, lower + i * row).rearrange(places);
      b = b.lanewise(XOR, b.lanewise(XOR, other).and(inFirst));
      ByteVector position = fromArray(BYTES, PACKED_BITS, (7 + (i & 7)) * WIDTH);
      ByteVector bit =
          fromArray(BYTES, m, bits + lane + (i >> 3) * row).and(position).neg().max(ONES);
      a = a.lanewise(XOR, bit).sub(bit).min(b.max(ZERO).lanewise(XOR, HIGH));
      a.max(low.sub(b.min(ZERO))).add(b).intoArray(m, out + lane + i * row);
    }
  }
}
