package org.polarflip.decode.vector.kernel;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.vector.kernel.Simd.BYTES;
import static org.polarflip.decode.vector.kernel.Simd.LONGS;
import static org.polarflip.decode.vector.kernel.Simd.SHORTS;
import static org.polarflip.decode.vector.kernel.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import org.polarflip.decode.guard.SoftOutputKernel;
import org.polarflip.signal.LevelMeter;

/**
 * The engine's inner loops on the Vector API. Inputs shorter than a vector go to the scalar
 * kernels.
 */
public final class SimdKernels extends ScalarKernels {
  /** Channel LLRs are at most 63, so those of so many vectors add up within unsigned bytes. */
  private static final int BYTE_RUN = 4;

  /** The magnitudes of so many vectors add up within unsigned shorts. */
  private static final int SHORT_RUN = 1024;

  @Override
  public int maxLanes() {
    return WIDTH;
  }

  @Override
  public LevelMeter newMeter() {
    return new SimdLevelMeter();
  }

  @Override
  public Quantiser newQuantiser(int length) {
    return length < WIDTH ? super.newQuantiser(length) : new SimdQuantiser(length);
  }

  @Override
  public SoftOutputKernel newSoftOutput() {
    return new SimdSoftOutput();
  }

  @Override
  public ScalarListRows newListRows(int rows) {
    return new SimdListRows(rows);
  }

  @Override
  public void run(Step[] steps, byte[] memory) {
    SimdSteps.run(steps, memory);
  }

  /**
   * Before, each long of the tile holds eight values of one frame. After, each row of the memory
   * holds one value of every frame. That is a transposition of 8 by 8 bytes, done by exchanging
   * first 4 bytes, then 2, then 1 between longs.
   */
  @Override
  public void transpose(
      long[] tile, int blocks, int pitch, int lanes, byte[] memory, int to, int[] rows, int index) {
    if (lanes < WIDTH) {
      super.transpose(tile, blocks, pitch, lanes, memory, to, rows, index);
      return;
    }
    swapInts(tile, blocks, pitch);
    transposeFours(tile, blocks, pitch, memory, to, rows, index);
  }

  private static void swapInts(long[] tile, int blocks, int pitch) {
    int row = LONGS.length();
    for (int block = 0; block < blocks; block++) {
      int from = Layout.bounded(block * pitch);
      for (int k = 0; k < 4; k++) {
        LongVector a = LongVector.fromArray(LONGS, tile, from + k * row);
        LongVector b = LongVector.fromArray(LONGS, tile, from + (k + 4) * row);
        LongVector ints = a.lanewise(LSHR, 32).lanewise(XOR, b).and(EVEN_INTS);
        a.lanewise(XOR, ints.lanewise(LSHL, 32)).intoArray(tile, from + k * row);
        b.lanewise(XOR, ints).intoArray(tile, from + (k + 4) * row);
      }
    }
  }

  private static void transposeFours(
      long[] tile, int blocks, int pitch, byte[] memory, int to, int[] rows, int first) {
    for (int half = 0; half < 2 * blocks; half++) {
      int from = Layout.bounded((half >> 1) * pitch + (half & 1) * 4 * LONGS.length());
      int index = first + 4 * half;
      LongVector r0 = LongVector.fromArray(LONGS, tile, from);
      LongVector r1 = LongVector.fromArray(LONGS, tile, from + LONGS.length());
      LongVector r2 = LongVector.fromArray(LONGS, tile, from + 2 * LONGS.length());
      LongVector r3 = LongVector.fromArray(LONGS, tile, from + 3 * LONGS.length());
      LongVector change = r0.lanewise(LSHR, 16).lanewise(XOR, r2).and(EVEN_SHORTS);
      r0 = r0.lanewise(XOR, change.lanewise(LSHL, 16));
      r2 = r2.lanewise(XOR, change);
      change = r1.lanewise(LSHR, 16).lanewise(XOR, r3).and(EVEN_SHORTS);
      r1 = r1.lanewise(XOR, change.lanewise(LSHL, 16));
      r3 = r3.lanewise(XOR, change);
      change = r0.lanewise(LSHR, 8).lanewise(XOR, r1).and(EVEN_BYTES);
      r0.lanewise(XOR, change.lanewise(LSHL, 8))
          .reinterpretAsBytes()
          .intoArray(memory, to + rows[index] * WIDTH);
      r1.lanewise(XOR, change).reinterpretAsBytes().intoArray(memory, to + rows[index + 1] * WIDTH);
      change = r2.lanewise(LSHR, 8).lanewise(XOR, r3).and(EVEN_BYTES);
      r2.lanewise(XOR, change.lanewise(LSHL, 8))
          .reinterpretAsBytes()
          .intoArray(memory, to + rows[index + 2] * WIDTH);
      r3.lanewise(XOR, change).reinterpretAsBytes().intoArray(memory, to + rows[index + 3] * WIDTH);
    }
  }

  @Override
  void packBits(byte[] memory, int from, int rows, int lanes, long[] packed) {
    int stride = Layout.bounded(lanes);
    for (int row = 0; row < rows; row += 8) {
      int at = Layout.bounded(from + row * lanes);
      ByteVector bytes = ByteVector.zero(BYTES);
      for (int k = 7; k >= 0; k--) {
        bytes = bytes.add(bytes).sub(ByteVector.fromArray(BYTES, memory, at + k * stride));
      }
      bytes.reinterpretAsLongs().intoArray(packed, (row * lanes) >> 6);
    }
  }

  @Override
  public void fit(byte[] memory, int channel, int bits, int bytes, FitSums fit) {
    if (bytes < BYTE_RUN * WIDTH) {
      super.fit(memory, channel, bits, bytes, fit);
      return;
    }
    short[] partial = fit.partial();

    for (int done = 0; done < bytes; done += SHORT_RUN * WIDTH) {
      int run = Math.min(bytes - done, SHORT_RUN * WIDTH);
      sumCapped(memory, channel + done, run, fit);
      sumWrong(memory, channel + done, bits + done, run, partial);
      fit.addPartial(WIDTH);
    }
  }

  /**
   * Sums each lane's magnitudes three times, capped at three levels (the knots), from which the
   * guard bounds the evidence for a code word. Bytes would overflow, and widening them is slow. So
   * two neighbouring lanes are summed as one short, and the upper one also alone. {@link
   * FitSums#addPartial} gets the lower lane's sum by subtraction.
   */
  private static void sumCapped(byte[] memory, int channel, int bytes, FitSums fit) {
    short[] sums = fit.partial();
    ByteVector lowKnot = ByteVector.broadcast(BYTES, (byte) fit.knot(0));
    ByteVector middleKnot = ByteVector.broadcast(BYTES, (byte) fit.knot(1));
    ByteVector highKnot = ByteVector.broadcast(BYTES, (byte) fit.knot(2));
    ShortVector lowPairs = ShortVector.zero(SHORTS);
    ShortVector lowOdd = lowPairs;
    ShortVector middlePairs = lowPairs;
    ShortVector middleOdd = lowPairs;
    ShortVector highPairs = lowPairs;
    ShortVector highOdd = lowPairs;
    for (int run = 0; run < bytes; run += BYTE_RUN * WIDTH) {
      int from = Layout.bounded(channel + run);
      ByteVector magnitude = ByteVector.fromArray(BYTES, memory, from).abs();
      ByteVector low = magnitude.min(lowKnot);
      ByteVector middle = magnitude.min(middleKnot);
      ByteVector high = magnitude.min(highKnot);
      for (int k = 1; k < BYTE_RUN; k++) {
        magnitude = ByteVector.fromArray(BYTES, memory, from + k * WIDTH).abs();
        low = low.add(magnitude.min(lowKnot));
        middle = middle.add(magnitude.min(middleKnot));
        high = high.add(magnitude.min(highKnot));
      }
      lowPairs = lowPairs.add(low.reinterpretAsShorts());
      lowOdd = lowOdd.add(low.reinterpretAsShorts().lanewise(LSHR, 8));
      middlePairs = middlePairs.add(middle.reinterpretAsShorts());
      middleOdd = middleOdd.add(middle.reinterpretAsShorts().lanewise(LSHR, 8));
      highPairs = highPairs.add(high.reinterpretAsShorts());
      highOdd = highOdd.add(high.reinterpretAsShorts().lanewise(LSHR, 8));
      // Stored in the loop: after it the code is too rarely run for JDK 17 to inline.
      lowPairs.intoArray(sums, 0);
      lowOdd.intoArray(sums, SHORTS.length());
      middlePairs.intoArray(sums, WIDTH);
      middleOdd.intoArray(sums, WIDTH + SHORTS.length());
      highPairs.intoArray(sums, 2 * WIDTH);
      highOdd.intoArray(sums, 2 * WIDTH + SHORTS.length());
    }
  }

  /** The same for the magnitudes that disagree with the bits, and for their number. */
  private static void sumWrong(byte[] memory, int channel, int bits, int bytes, short[] sums) {
    ShortVector unitPairs = ShortVector.zero(SHORTS);
    ShortVector oddUnits = unitPairs;
    ShortVector countPairs = unitPairs;
    ShortVector oddCounts = unitPairs;
    for (int run = 0; run < bytes; run += BYTE_RUN * WIDTH) {
      int llrsAt = Layout.bounded(channel + run);
      int bitsAt = Layout.bounded(bits + run);
      ByteVector wrongUnits = ByteVector.zero(BYTES);
      ByteVector count = ByteVector.zero(BYTES);
      for (int k = 0; k < BYTE_RUN; k++) {
        ByteVector llr = ByteVector.fromArray(BYTES, memory, llrsAt + k * WIDTH);
        ByteVector bit = ByteVector.fromArray(BYTES, memory, bitsAt + k * WIDTH);
        ByteVector wrong = llr.lanewise(XOR, bit).sub(bit).min((byte) 0);
        wrongUnits = wrongUnits.sub(wrong);
        count = count.sub(wrong.max((byte) -1));
      }
      unitPairs = unitPairs.add(wrongUnits.reinterpretAsShorts());
      oddUnits = oddUnits.add(wrongUnits.reinterpretAsShorts().lanewise(LSHR, 8));
      countPairs = countPairs.add(count.reinterpretAsShorts());
      oddCounts = oddCounts.add(count.reinterpretAsShorts().lanewise(LSHR, 8));
      unitPairs.intoArray(sums, FitSums.WRONG_UNITS * WIDTH);
      oddUnits.intoArray(sums, FitSums.WRONG_UNITS * WIDTH + SHORTS.length());
      countPairs.intoArray(sums, FitSums.WRONG_BITS * WIDTH);
      oddCounts.intoArray(sums, FitSums.WRONG_BITS * WIDTH + SHORTS.length());
    }
  }

  @Override
  public void syndromes(PackedCodeWords codeWords, int used) {
    SimdCodeWords.syndromes(codeWords, used);
  }

  @Override
  public void extractPayloads(PackedCodeWords codeWords) {
    if (codeWords.lanes > 1) {
      SimdCodeWords.extractPayloads(codeWords);
    }
  }

  @Override
  public void payload(PackedCodeWords codeWords, int column, byte[] payload) {
    if (codeWords.lanes == 1) {
      super.payload(codeWords, column, payload);
      return;
    }
    for (int i = 0; i < codeWords.payloadLongs; i++) {
      codeWords.map.write(
          Long.reverseBytes(codeWords.payloads[i * codeWords.lanes + column]),
          i * Long.SIZE,
          payload);
    }
  }
}
