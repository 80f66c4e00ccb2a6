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

/** {@link MessageMap}'s syndrome and extraction, on vectors. */
final class SimdCodeWords {
  private static final long EVEN_BITS = 0x5555555555555555L;
  private static final long EVEN_PAIRS = 0x3333333333333333L;
  private static final long EVEN_NIBBLES = 0x0F0F0F0F0F0F0F0FL;
  private static final int CHECKS_AT_ONCE =
      Math.min(CodeWordTables.CHECK_GROUP, 4 * LONGS.length());
  private static final boolean FOUR_VECTORS = CHECKS_AT_ONCE > 2 * LONGS.length();

  private SimdCodeWords() {}

  /**
   * Each bit of a syndrome is the parity of the code word under a mask. The masked longs are xored
   * together first, so that one bit count serves each check.
   */
  static void syndromes(PackedCodeWords codeWords, int used) {
    int width = codeWords.tables.code.crc().width();
    long[] sums = codeWords.checkSums;
    for (int lane = 0; lane < used; lane++) {
      for (int first = 0; first < width; first += CHECKS_AT_ONCE) {
        sumChecks(codeWords, codeWords.column(lane), first);
      }
      long syndrome = 0;
      for (int k = 0; k < width; k++) {
        syndrome = syndrome << 1 | (Long.bitCount(sums[k]) & 1);
      }
      codeWords.syndromes[lane] = syndrome ^ codeWords.zeroSyndrome;
    }
  }

  /**
   * Masks each long of one code word for several checks at once, one in each element of a vector.
   */
  private static void sumChecks(PackedCodeWords codeWords, int column, int first) {
    byte[] rows = codeWords.rows;
    long[] masks = codeWords.tables.parities;
    int checks = codeWords.tables.checks;
    int stride = codeWords.lanes * Long.BYTES;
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
    a.intoArray(codeWords.checkSums, first);
    b.intoArray(codeWords.checkSums, first + each);
    if (FOUR_VECTORS) {
      c.intoArray(codeWords.checkSums, first + 2 * each);
      d.intoArray(codeWords.checkSums, first + 3 * each);
    }
  }

  static void extractPayloads(PackedCodeWords codeWords) {
    int size = codeWords.longs * codeWords.lanes;
    boolean systematic = codeWords.tables.code.systematic();
    transformWithinLongs(codeWords.rows, codeWords.work, size, systematic ? 0 : -1);
    for (int half = codeWords.lanes; half < size && !systematic; half *= 2) {
      addUpperHalves(codeWords.work, size, half);
    }
    Arrays.fill(codeWords.payloads, 0);
    gatherRuns(codeWords);
    mirrorBytes(codeWords.payloads);
  }

  /**
   * The stages of the polar transform that stay within a long. With {@code enable} 0 it only
   * copies.
   */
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

  /** One stage of the polar transform between whole longs. */
  private static void addUpperHalves(long[] rows, int size, int half) {
    for (int pair = 0; pair < size / 2; pair += LONGS.length()) {
      int lower = pair + (pair & -half);
      LongVector upper = LongVector.fromArray(LONGS, rows, lower + half);
      LongVector.fromArray(LONGS, rows, lower).lanewise(XOR, upper).intoArray(rows, lower);
    }
  }

  /** Moves each run of consecutive payload bits from its place in u to its place in the payload. */
  private static void gatherRuns(PackedCodeWords codeWords) {
    long[] work = codeWords.work;
    long[] payloads = codeWords.payloads;
    int lanes = Layout.bounded(codeWords.lanes);
    for (MessageMap.Run run : codeWords.tables.runs) {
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
