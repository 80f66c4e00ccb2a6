package org.polarflip.decode.vector;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.LONGS;

import jdk.incubator.vector.LongVector;
import org.polarflip.code.MessageMap;

/** {@link MessageMap}'s syndrome and extraction, for a vector of words at a time. */
final class SimdWords {
  private static final long EVEN_BITS = 0x5555555555555555L;
  private static final long EVEN_PAIRS = 0x3333333333333333L;
  private static final long EVEN_NIBBLES = 0x0F0F0F0F0F0F0F0FL;

  private SimdWords() {}

  static void syndromes(Words words) {
    for (int column = 0; column < words.lanes; column += LONGS.length()) {
      syndromes(words, column);
    }
  }

  private static void syndromes(Words words, int column) {
    byte[] rows = words.rows;
    int stride = words.lanes * Long.BYTES;
    LongVector syndrome = LongVector.zero(LONGS);
    for (long[] check : words.plan.parities) {
      LongVector sum = LongVector.zero(LONGS);
      for (int i = 0; i < check.length; i++) {
        LongVector bits =
            fromArray(BYTES, rows, column * Long.BYTES + i * stride).reinterpretAsLongs();
        sum = sum.lanewise(XOR, bits.and(check[i]));
      }
      for (int k = 0; k < 6; k++) {
        sum = sum.lanewise(XOR, sum.lanewise(LSHR, 1 << k));
      }
      syndrome = syndrome.add(syndrome).or(sum.and(1));
    }
    syndrome.lanewise(XOR, words.zeroSyndrome).intoArray(words.syndromes, column);
  }

  static void extractPayloads(Words words) {
    int size = words.longs * words.lanes;
    boolean systematic = words.plan.calibration.code().systematic();
    transformWithinLongs(words.rows, words.work, size, systematic ? 0 : -1);
    for (int half = words.lanes; half < size && !systematic; half *= 2) {
      addUpperHalves(words.work, size, half);
    }
    for (int column = 0; column < words.lanes; column += LONGS.length()) {
      gatherRuns(words, column);
    }
    mirrorBytes(words.payloads);
  }

  /** With {@code enable} 0 it only copies. */
  private static void transformWithinLongs(byte[] rows, long[] out, int size, long enable) {
    for (int i = 0; i < size; i += LONGS.length()) {
      LongVector v = fromArray(BYTES, rows, i * Long.BYTES).reinterpretAsLongs();
      v = v.lanewise(XOR, v.lanewise(LSHR, 1).and(EVEN_BITS & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 2).and(EVEN_PAIRS & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 4).and(EVEN_NIBBLES & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 8).and(Kernels.EVEN_BYTES & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 16).and(Kernels.EVEN_SHORTS & enable));
      v.lanewise(XOR, v.lanewise(LSHR, 32).and(enable)).intoArray(out, i);
    }
  }

  private static void addUpperHalves(long[] rows, int size, int half) {
    for (int pair = 0; pair < size / 2; pair += LONGS.length()) {
      int lower = pair + (pair & -half);
      LongVector upper = LongVector.fromArray(LONGS, rows, lower + half);
      LongVector.fromArray(LONGS, rows, lower).lanewise(XOR, upper).intoArray(rows, lower);
    }
  }

  private static void gatherRuns(Words words, int column) {
    MessageMap.Run[] runs = words.plan.runs;
    int next = 0;
    for (int i = 0; i < words.payloadLongs; i++) {
      LongVector bits = LongVector.zero(LONGS);
      for (; next < runs.length && runs[next].payloadBit() >> 6 == i; next++) {
        MessageMap.Run run = runs[next];
        LongVector source =
            LongVector.fromArray(LONGS, words.work, (run.position() >> 6) * words.lanes + column);
        bits =
            bits.or(
                source
                    .lanewise(LSHR, run.position())
                    .and(run.mask())
                    .lanewise(LSHL, run.payloadBit()));
      }
      bits.intoArray(words.payloads, i * words.lanes + column);
    }
  }

  /** A payload's first bit is the highest of its byte. */
  private static void mirrorBytes(long[] rows) {
    for (int i = 0; i < rows.length; i += LONGS.length()) {
      LongVector v = LongVector.fromArray(LONGS, rows, i);
      v = v.lanewise(LSHR, 1).and(EVEN_BITS).or(v.and(EVEN_BITS).lanewise(LSHL, 1));
      v = v.lanewise(LSHR, 2).and(EVEN_PAIRS).or(v.and(EVEN_PAIRS).lanewise(LSHL, 2));
      v.lanewise(LSHR, 4)
          .and(EVEN_NIBBLES)
          .or(v.and(EVEN_NIBBLES).lanewise(LSHL, 4))
          .intoArray(rows, i);
    }
  }
}
