package org.polarflip.decode.vector.kernel;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.MessageMap;
import org.polarflip.decode.vector.sc.DecodePlan;

/**
 * The code words of all lanes as packed bits: row i holds long i of each, in a column of its own.
 */
public final class PackedCodeWords {
  final DecodePlan plan;
  final MessageMap map;
  public final int lanes;
  final int longs;
  final int payloadLongs;

  /** Little-endian longs. */
  public final byte[] rows;

  /** What an all-zero word has as its syndrome. */
  final long zeroSyndrome;

  /** By lane. */
  public final long[] syndromes;

  /** Room for a long for each of {@link DecodePlan#checks}. */
  final long[] checkSums;

  /** Rows of the payloads' bytes, lowest first. */
  final long[] payloads;

  /** Room for as much as {@link #rows}. */
  final long[] work;

  /** Room for one word. */
  final long[] scratch;

  private final int[] inOrder;

  public PackedCodeWords(DecodePlan plan, int lanes) {
    this.plan = plan;
    this.lanes = lanes;
    map = plan.calibration.code().messageMap();
    longs = Bits.longsFor(plan.length);
    payloadLongs = Bits.longsFor(plan.calibration.code().payloadBits());
    rows = new byte[longs * lanes * Long.BYTES];
    syndromes = new long[lanes];
    checkSums = new long[plan.checks];
    inOrder = new int[longs * Long.BYTES];
    Arrays.setAll(inOrder, row -> row);
    payloads = new long[payloadLongs * lanes];
    work = new long[longs * lanes + Layout.MAX_VECTOR_BYTES / Long.BYTES];
    scratch = new long[longs];
    zeroSyndrome = map.syndrome(scratch);
  }

  /** Where the transposition leaves a lane. */
  public int column(int lane) {
    return (lane & 7) * (lanes >> 3) + (lane >> 3);
  }

  /** Takes the bits that a pass has left in its memory. */
  public void pack(byte[] memory, int bits) {
    if (lanes == 1) {
      for (int i = 0; i < plan.length / Byte.SIZE; i++) {
        // Byte j keeps its bit j, and the product adds all eight up in the top byte.
        long eight = (long) ScalarKernels.LONG_AT.get(memory, bits + i * Byte.SIZE);
        rows[i] = (byte) (((eight & 0x8040201008040201L) * 0x0101010101010101L) >>> 56);
      }
      return;
    }
    plan.kernels.packBits(memory, bits, plan.length, lanes, work);
    transpose();
  }

  /** Takes rows of packed bits that lie a stride apart, each with a byte for every lane. */
  public void takePacked(byte[] memory, int from, int stride) {
    int perRow = lanes / Long.BYTES;
    for (int column = 0; column < perRow; column++) {
      for (int i = 0; i < plan.length / Byte.SIZE; i++) {
        work[i * perRow + column] =
            (long) ScalarKernels.LONG_AT.get(memory, from + i * stride + column * Long.BYTES);
      }
    }
    transpose();
  }

  private void transpose() {
    if (plan.length < Long.SIZE) {
      Arrays.fill(work, lanes * plan.length / Long.SIZE, lanes, 0);
    }
    plan.kernels.transpose(work, longs, lanes, lanes, rows, 0, inOrder, 0);
  }

  /** Writes one column's word, and returns it. */
  public long[] gather(int column, long[] word) {
    byte[] from = rows;
    int stride = lanes * Long.BYTES;
    for (int i = 0, at = column * Long.BYTES; i < word.length; i++, at += stride) {
      word[i] = (long) ScalarKernels.LONG_AT.get(from, at);
    }
    return word;
  }
}
