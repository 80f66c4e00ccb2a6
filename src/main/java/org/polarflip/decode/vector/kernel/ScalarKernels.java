package org.polarflip.decode.vector.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.polarflip.decode.guard.SoftOutputKernel;
import org.polarflip.signal.LevelMeter;

/**
 * The engine's inner loops in plain Java. They are the fallback, and the definition that {@link
 * SimdKernels} has to match bit for bit. Bytes lie in longs lowest first.
 */
public class ScalarKernels {
  public static final VarHandle LONG_AT =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  public static final long EVEN_BYTES = 0x00FF00FF00FF00FFL;
  public static final long EVEN_SHORTS = 0x0000FFFF0000FFFFL;
  public static final long EVEN_INTS = 0x00000000FFFFFFFFL;

  /** The most lanes that a pass can have. */
  public int maxLanes() {
    return Byte.SIZE;
  }

  public LevelMeter newMeter() {
    return new LevelMeter();
  }

  public Quantiser newQuantiser(int length) {
    return new Quantiser(length);
  }

  public SoftOutputKernel newSoftOutput() {
    return new SoftOutputKernel();
  }

  public ScalarListRows newListRows(int rows) {
    return new ScalarListRows(rows, maxLanes());
  }

  public void run(Step[] steps, byte[] memory) {
    ScalarSteps.run(steps, memory);
  }

  /**
   * Turns frames that lie one after another into rows with one byte for each lane. The tile holds
   * blocks that start {@code pitch} longs apart, each eight rows of lanes / 8 longs. Each column of
   * a block is 8 by 8 bytes, and is transposed. Result k of block b goes to the row {@code
   * rows[index + 8 b + k]} after {@code to}. The tile may be changed.
   */
  public void transpose(
      long[] tile, int blocks, int pitch, int lanes, byte[] memory, int to, int[] rows, int index) {
    for (int block = 0; block < blocks; block++) {
      transposeBlock(tile, block * pitch, lanes, memory, to, rows, index + 8 * block);
    }
  }

  private static void transposeBlock(
      long[] tile, int from, int lanes, byte[] memory, int to, int[] rows, int index) {
    int stride = lanes / 8;
    for (int column = 0; column < stride; column++) {
      int at = from + column;
      long r0 = tile[at];
      long r1 = tile[at + stride];
      long r2 = tile[at + 2 * stride];
      long r3 = tile[at + 3 * stride];
      long r4 = tile[at + 4 * stride];
      long r5 = tile[at + 5 * stride];
      long r6 = tile[at + 6 * stride];
      long r7 = tile[at + 7 * stride];
      int out = to + 8 * column;
      transposeFour(
          evens(r0, r4, 32, EVEN_INTS),
          evens(r1, r5, 32, EVEN_INTS),
          evens(r2, r6, 32, EVEN_INTS),
          evens(r3, r7, 32, EVEN_INTS),
          lanes,
          memory,
          out,
          rows,
          index);
      transposeFour(
          odds(r0, r4, 32, EVEN_INTS),
          odds(r1, r5, 32, EVEN_INTS),
          odds(r2, r6, 32, EVEN_INTS),
          odds(r3, r7, 32, EVEN_INTS),
          lanes,
          memory,
          out,
          rows,
          index + 4);
    }
  }

  private static void transposeFour(
      long r0, long r1, long r2, long r3, int lanes, byte[] memory, int to, int[] rows, int index) {
    long a = evens(r0, r2, 16, EVEN_SHORTS);
    long b = evens(r1, r3, 16, EVEN_SHORTS);
    long c = odds(r0, r2, 16, EVEN_SHORTS);
    long d = odds(r1, r3, 16, EVEN_SHORTS);
    LONG_AT.set(memory, to + rows[index] * lanes, evens(a, b, 8, EVEN_BYTES));
    LONG_AT.set(memory, to + rows[index + 1] * lanes, odds(a, b, 8, EVEN_BYTES));
    LONG_AT.set(memory, to + rows[index + 2] * lanes, evens(c, d, 8, EVEN_BYTES));
    LONG_AT.set(memory, to + rows[index + 3] * lanes, odds(c, d, 8, EVEN_BYTES));
  }

  /** The even fields of two longs, interleaved. */
  public static long evens(long a, long b, int fieldBits, long even) {
    return (a & even) | (b & even) << fieldBits;
  }

  /** The odd fields of two longs, interleaved. */
  public static long odds(long a, long b, int fieldBits, long even) {
    return (a >>> fieldBits & even) | (b & ~even);
  }

  /** Turns each eight rows of bits into one row of bytes, first bit lowest; 8 lanes or more. */
  void packBits(byte[] memory, int from, int rows, int lanes, long[] packed) {
    for (int row = 0; row < rows; row += 8) {
      for (int lane = 0; lane < lanes; lane += 8) {
        long bytes = 0;
        for (int k = 0; k < 8; k++) {
          bytes |=
              (long) LONG_AT.get(memory, from + (row + k) * lanes + lane)
                  & 0x0101010101010101L << k;
        }
        packed[(row / 8 * lanes + lane) / 8] = bytes;
      }
    }
  }

  /** Adds to each lane's sums how its bits fit its channel LLRs, over this many bytes of both. */
  public void fit(byte[] memory, int channel, int bits, int bytes, FitSums fit) {
    for (int i = 0; i < bytes; i++) {
      int agreement = (memory[channel + i] ^ memory[bits + i]) - memory[bits + i];
      int lane = i & (fit.lanes() - 1);
      for (int knot = 0; knot < FitSums.KNOTS; knot++) {
        fit.add(knot, lane, Math.min(Math.abs(agreement), fit.knot(knot)));
      }
      fit.add(FitSums.WRONG_UNITS, lane, Math.max(0, -agreement));
      fit.add(FitSums.WRONG_BITS, lane, agreement >>> 31);
    }
  }

  /** Writes the syndromes of the first so many lanes. */
  public void syndromes(PackedCodeWords codeWords, int used) {
    for (int lane = 0; lane < used; lane++) {
      codeWords.syndromes[lane] =
          codeWords.map.syndrome(codeWords.gather(codeWords.column(lane), codeWords.scratch));
    }
  }

  /** Readies {@link #payload} for every lane. */
  public void extractPayloads(PackedCodeWords codeWords) {}

  /** Writes one lane's payload. */
  public void payload(PackedCodeWords codeWords, int column, byte[] payload) {
    codeWords.map.extract(codeWords.gather(column, codeWords.scratch), payload);
  }
}
