package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.ByteVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.LONGS;

import java.util.Arrays;
import jdk.incubator.vector.LongVector;
import org.polarflip.code.MessageMap;
import org.polarflip.decode.vector.sc.DecodePlan;

/** {@link MessageMap}'s syndrome and extraction, on vectors. */
final class SimdCodeWords {
  private static final long EVEN_BITS = 0x5555555555555555L;
  private static final long EVEN_PAIRS = 0x3333333333333333L;
  private static final long EVEN_NIBBLES = 0x0F0F0F0F0F0F0F0FL;
  private static final int CHECKS_AT_ONCE = Math.min(DecodePlan.CHECK_GROUP, 4 * LONGS.length());
  private static final boolean FOUR_VECTORS = CHECKS_AT_ONCE > 2 * LONGS.length();

  private SimdCodeWords() {}

  /**
   * A check's bit is the parity of the word under its mask, so the masked longs are xored first.
   */
  static void syndromes(PackedCodeWords words, int used) {
    int width = words.plan.calibration.code().crc().width();
    long[] sums = words.checkSums;
    for (int lane = 0; lane < used; lane++) {
      for (int first = 0; first < width; first += CHECKS_AT_ONCE) {
        sumChecks(words, words.column(lane), first);
      }
      long syndrome = 0;
      for (int k = 0; k < width; k++) {
        syndrome = syndrome << 1 | (Long.bitCount(sums[k]) & 1);
      }
      words.syndromes[lane] = syndrome ^ words.zeroSyndrome;
    }
  }

  /** Each long of one word meets the masks of many checks, which lie along the vectors. */
  private static void sumChecks(PackedCodeWords words, int column, int first) {
    byte[] rows = words.rows;
    long[] masks = words.plan.parities;
    int checks = words.plan.checks;
    int stride = words.lanes * Long.BYTES;
    int each = LONGS.length();
    LongVector a = LongVector.zero(LONGS);
    LongVector b = a;
    LongVector c = a;
    LongVector d = a;
    for (int i = first, from = column * Long.BYTES; i < masks.length; i += checks, from += stride) {
      int at = Layout.bounded(i);
      LongVector bits = LongVector.broadcast(LONGS, (long) ScalarKernels.LONG_AT.get(rows, from));
      a = a.lanewise(XOR, bits.and(LongVector.fromArray(LONGS, masks, at)));
      b = b.lanewise(XOR, bits.and(LongVector.fromArray(LONGS, masks, at + each)));
      if (FOUR_VECTORS) {
        c = c.lanewise(XOR, bits.and(LongVector.fromArray(LONGS, masks, at + 2 * each)));
        d = d.lanewise(XOR, bits.and(LongVector.fromArray(LONGS, masks, at + 3 * each)));
      }
    }
    a.intoArray(words.checkSums, first);
    b.intoArray(words.checkSums, first + each);
    if (FOUR_VECTORS) {
      c.intoArray(words.checkSums, first + 2 * each);
      d.intoArray(words.checkSums, first + 3 * each);
    }
  }

  static void extractPayloads(PackedCodeWords words) {
    int size = words.longs * words.lanes;
    boolean systematic = words.plan.calibration.code().systematic();
    transformWithinLongs(words.rows, words.work, size, systematic ? 0 : -1);
    for (int half = words.lanes; half < size && !systematic; half *= 2) {
      addUpperHalves(words.work, size, half);
    }
    Arrays.fill(words.payloads, 0);
    gatherRuns(words);
    mirrorBytes(words.payloads);
  }

  /** With {@code enable} 0 it only copies. */
  private static void transformWithinLongs(byte[] rows, long[] out, int size, long enable) {
    for (int i = 0; i < size; i += LONGS.length()) {
      LongVector v = fromArray(BYTES, rows, i * Long.BYTES).reinterpretAsLongs();
      v = v.lanewise(XOR, v.lanewise(LSHR, 1).and(EVEN_BITS & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 2).and(EVEN_PAIRS & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 4).and(EVEN_NIBBLES & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 8).and(ScalarKernels.EVEN_BYTES & enable));
      v = v.lanewise(XOR, v.lanewise(LSHR, 16).and(ScalarKernels.EVEN_SHORTS & enable));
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

  private static void gatherRuns(PackedCodeWords words) {
    long[] work = words.work;
    long[] payloads = words.payloads;
    int lanes = Layout.bounded(words.lanes);
    for (MessageMap.Run run : words.plan.runs) {
      int position = run.position();
      int payloadBit = run.payloadBit();
      int from = Layout.bounded((position >> 6) * lanes);
      int to = Layout.bounded((payloadBit >> 6) * lanes);
      LongVector mask = LongVector.broadcast(LONGS, run.mask());
      for (int column = 0; column < lanes; column += LONGS.length()) {
        LongVector bits = LongVector.fromArray(LONGS, work, from + column).lanewise(LSHR, position);
        bits.and(mask)
            .lanewise(LSHL, payloadBit)
            .or(LongVector.fromArray(LONGS, payloads, to + column))
            .intoArray(payloads, to + column);
      }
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
