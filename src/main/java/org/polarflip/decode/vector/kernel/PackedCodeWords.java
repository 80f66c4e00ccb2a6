package org.polarflip.decode.vector.kernel;

import java.util.Arrays;
import org.polarflip.code.Bits;
import org.polarflip.code.MessageMap;
import org.polarflip.code.PolarCode;

/**
 * The code words of all lanes as packed bits. Row i holds long i of every code word, and each lane
 * has its own {@link #column}.
 */
public final class PackedCodeWords {
  final CodeWordTables tables;
  private final ScalarKernels kernels;
  private final int length;
  final MessageMap map;
  public final int lanes;
  final int longs;
  final int payloadLongs;

  /** Little-endian longs. */
  public final byte[] rows;

  /** The syndrome of the all-zero code word, which is not 0 for every CRC. */
  final long zeroSyndrome;

  /** Each lane's CRC syndrome. */
  public final long[] syndromes;

  /** Room for a long for each of {@link CodeWordTables#checks}. */
  final long[] checkSums;

  /** Rows of the payloads' bytes, lowest first. */
  final long[] payloads;

  /** Room for as much as {@link #rows}. */
  final long[] work;

  /** Room for one code word. */
  final long[] scratch;

  private final int[] inOrder;

  public PackedCodeWords(CodeWordTables tables, ScalarKernels kernels, int lanes) {
    PolarCode code = tables.code;
    this.tables = tables;
    this.kernels = kernels;
    length = code.length();
    this.lanes = lanes;
    map = code.messageMap();
    longs = Bits.longsFor(length);
    payloadLongs = Bits.longsFor(code.payloadBits());
    rows = new byte[longs * lanes * Long.BYTES];
    syndromes = new long[lanes];
    checkSums = new long[tables.checks];
    inOrder = new int[longs * Long.BYTES];
    Arrays.setAll(inOrder, row -> row);
    payloads = new long[payloadLongs * lanes];
    work = new long[longs * lanes + Layout.MAX_VECTOR_BYTES / Long.BYTES];
    scratch = new long[longs];
    zeroSyndrome = map.syndrome(scratch);
  }

  /**
   * The transposition shuffles the lanes, and this is where it leaves one in {@link #rows} and the
   * payloads. Only the syndromes are put back in the order of the lanes.
   */
  public int column(int lane) {
    return (lane & 7) * (lanes >> 3) + (lane >> 3);
  }

  /** Takes the bits that a pass has left in its memory. */
  public void pack(byte[] memory, int bits) {
    if (lanes == 1) {
      for (int i = 0; i < length / Byte.SIZE; i++) {
        // Byte j keeps its bit j, and the product adds all eight up in the top byte.
        long eight = (long) ScalarKernels.LONG_AT.get(memory, bits + i * Byte.SIZE);
        rows[i] = (byte) (((eight & 0x8040201008040201L) * 0x0101010101010101L) >>> 56);
      }
      return;
    }
    kernels.packBits(memory, bits, length, lanes, work);
    transpose();
  }

  /** Takes rows of packed bits that lie a stride apart, each with a byte for every lane. */
  public void takePacked(byte[] memory, int from, int stride) {
    int perRow = lanes / Long.BYTES;
    for (int column = 0; column < perRow; column++) {
      for (int i = 0; i < length / Byte.SIZE; i++) {
        work[i * perRow + column] =
            (long) ScalarKernels.LONG_AT.get(memory, from + i * stride + column * Long.BYTES);
      }
    }
    transpose();
  }

  private void transpose() {
    if (length < Long.SIZE) {
      Arrays.fill(work, lanes * length / Long.SIZE, lanes, 0);
    }
    kernels.transpose(work, longs, lanes, lanes, rows, 0, inOrder, 0);
  }

  /** Writes one column's code word, and returns it. */
  public long[] gather(int column, long[] codeWord) {
    byte[] from = rows;
    int stride = lanes * Long.BYTES;
    for (int i = 0, at = column * Long.BYTES; i < codeWord.length; i++, at += stride) {
      codeWord[i] = (long) ScalarKernels.LONG_AT.get(from, at);
    }
    return codeWord;
  }
}
