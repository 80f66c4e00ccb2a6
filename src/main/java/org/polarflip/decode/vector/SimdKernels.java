package org.polarflip.decode.vector;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.polarflip.decode.guard.Calibration.MAX_STEPS;
import static org.polarflip.decode.guard.Calibration.ROUNDER;
import static org.polarflip.decode.vector.Simd.BYTES;
import static org.polarflip.decode.vector.Simd.FLOATS;
import static org.polarflip.decode.vector.Simd.INTS;
import static org.polarflip.decode.vector.Simd.LONGS;
import static org.polarflip.decode.vector.Simd.SHORTS;
import static org.polarflip.decode.vector.Simd.WIDTH;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import org.polarflip.decode.guard.Meter;

/**
 * The engine's inner loops on the Vector API. Inputs shorter than a vector go to the plain ones.
 */
final class SimdKernels extends Kernels {
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  /** Rounded floats are clamped by their bits, since integer minima are much the quicker. */
  private static final int HIGH = ROUNDER_BITS + MAX_STEPS;

  private static final int LOW = ROUNDER_BITS - MAX_STEPS;

  /** This many vectors of magnitudes add up within unsigned bytes, and within unsigned shorts. */
  private static final int BYTE_RUN = 4;

  private static final int SHORT_RUN = 1024;
  private static final short LOW_BYTE = 0xFF;

  @Override
  int maxLanes() {
    return WIDTH;
  }

  @Override
  Meter newMeter() {
    return new SimdMeter();
  }

  @Override
  ListRows newListRows(int rows) {
    return new SimdListRows(rows);
  }

  @Override
  void run(Step[] steps, byte[] memory) {
    SimdSteps.run(steps, memory);
  }

  @Override
  void pack(float[] values, int offset, int length, float gain, long[] packed, int at) {
    if (length < WIDTH) {
      super.pack(values, offset, length, gain, packed, at);
      return;
    }
    int quarter = length / 4;
    for (int j = 0; j < quarter; j += FLOATS.length()) {
      IntVector quads = IntVector.zero(INTS);
      for (int k = 3; k >= 0; k--) {
        FloatVector part = FloatVector.fromArray(FLOATS, values, offset + k * quarter + j);
        IntVector steps = part.mul(gain).add(ROUNDER).reinterpretAsInts().min(HIGH).max(LOW);
        quads = quads.lanewise(LSHL, 8).or(steps.and(0xFF));
      }
      quads.reinterpretAsLongs().intoArray(packed, at + (j >> 1));
    }
  }

  @Override
  void pack(byte[] values, int offset, int length, float gain, long[] packed, int at) {
    if (length < WIDTH) {
      super.pack(values, offset, length, gain, packed, at);
      return;
    }
    for (int i = 0; i < length; i += WIDTH) {
      IntVector biased =
          ByteVector.fromArray(BYTES, values, offset + i)
              .reinterpretAsInts()
              .lanewise(XOR, 0x80808080);
      IntVector quads = IntVector.zero(INTS);
      for (int k = 3; k >= 0; k--) {
        // A byte planted in the rounder's mantissa is a float, with no conversion.
        IntVector planted = biased.lanewise(LSHR, 8 * k).and(0xFF).or(ROUNDER_BITS);
        FloatVector part = planted.reinterpretAsFloats().sub(ROUNDER + 128);
        IntVector steps = part.mul(gain).add(ROUNDER).reinterpretAsInts().min(HIGH).max(LOW);
        quads = quads.lanewise(LSHL, 8).or(steps.and(0xFF));
      }
      quads.reinterpretAsLongs().intoArray(packed, at + (i >> 3));
    }
  }

  @Override
  void transpose(long[] tile, int from, int lanes, byte[] memory, int to, int[] rows, int index) {
    if (lanes < WIDTH) {
      super.transpose(tile, from, lanes, memory, to, rows, index);
      return;
    }
    // Swaps ints between rows four apart in place, and then the smaller fields of each four rows.
    int row = LONGS.length();
    for (int at = from; at < from + 4 * row; at += row) {
      LongVector a = LongVector.fromArray(LONGS, tile, at);
      LongVector b = LongVector.fromArray(LONGS, tile, at + 4 * row);
      LongVector ints = a.lanewise(LSHR, 32).lanewise(XOR, b).and(EVEN_INTS);
      a.lanewise(XOR, ints.lanewise(LSHL, 32)).intoArray(tile, at);
      b.lanewise(XOR, ints).intoArray(tile, at + 4 * row);
    }
    for (int first = 0; first < 8; first += 4) {
      transposeFour(tile, from + first * row, memory, to, rows, index + first);
    }
  }

  private static void transposeFour(
      long[] tile, int from, byte[] memory, int to, int[] rows, int index) {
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

  @Override
  void packBits(byte[] memory, int from, int rows, int lanes, long[] packed) {
    for (int row = 0; row < rows; row += 8) {
      ByteVector bytes = ByteVector.zero(BYTES);
      for (int k = 7; k >= 0; k--) {
        bytes = bytes.add(bytes).sub(ByteVector.fromArray(BYTES, memory, from + (row + k) * lanes));
      }
      bytes.reinterpretAsLongs().intoArray(packed, (row * lanes) >> 6);
    }
  }

  @Override
  void fit(byte[] memory, int channel, int bits, int bytes, Fit fit) {
    if (bytes < BYTE_RUN * WIDTH) {
      super.fit(memory, channel, bits, bytes, fit);
      return;
    }
    short[] partial = fit.partial();

    for (int done = 0; done < bytes; done += SHORT_RUN * WIDTH) {
      int run = Math.min(bytes - done, SHORT_RUN * WIDTH);
      for (int knot = 0; knot < Fit.KNOTS; knot++) {
        sumCapped(memory, channel + done, run, (byte) fit.knot(knot), partial, knot * WIDTH);
      }
      sumWrong(memory, channel + done, bits + done, run, partial);
      fit.addPartial(WIDTH);
    }
  }

  /**
   * Writes the sums of the even bytes as one vector of shorts, and of the odd bytes as the next.
   */
  private static void sumCapped(
      byte[] memory, int channel, int bytes, byte cap, short[] sums, int at) {
    ShortVector even = ShortVector.zero(SHORTS);
    ShortVector odd = ShortVector.zero(SHORTS);
    for (int run = channel; run < channel + bytes; run += BYTE_RUN * WIDTH) {
      ByteVector sum = ByteVector.zero(BYTES);
      for (int k = 0; k < BYTE_RUN; k++) {
        sum = sum.add(ByteVector.fromArray(BYTES, memory, run + k * WIDTH).abs().min(cap));
      }
      even = even.add(sum.reinterpretAsShorts().and(LOW_BYTE));
      odd = odd.add(sum.reinterpretAsShorts().lanewise(LSHR, 8));
      // Stored in the loop: after it the code is too rarely run for JDK 17 to inline.
      even.intoArray(sums, at);
      odd.intoArray(sums, at + SHORTS.length());
    }
  }

  /** The same for the magnitudes that disagree with the bits, and for their number. */
  private static void sumWrong(byte[] memory, int channel, int bits, int bytes, short[] sums) {
    ShortVector evenSteps = ShortVector.zero(SHORTS);
    ShortVector oddSteps = ShortVector.zero(SHORTS);
    ShortVector evenCounts = ShortVector.zero(SHORTS);
    ShortVector oddCounts = ShortVector.zero(SHORTS);
    for (int run = 0; run < bytes; run += BYTE_RUN * WIDTH) {
      ByteVector steps = ByteVector.zero(BYTES);
      ByteVector count = ByteVector.zero(BYTES);
      for (int k = 0; k < BYTE_RUN; k++) {
        ByteVector llr = ByteVector.fromArray(BYTES, memory, channel + run + k * WIDTH);
        ByteVector bit = ByteVector.fromArray(BYTES, memory, bits + run + k * WIDTH);
        ByteVector wrong = llr.lanewise(XOR, bit).sub(bit).min((byte) 0);
        steps = steps.sub(wrong);
        count = count.sub(wrong.max((byte) -1));
      }
      evenSteps = evenSteps.add(steps.reinterpretAsShorts().and(LOW_BYTE));
      oddSteps = oddSteps.add(steps.reinterpretAsShorts().lanewise(LSHR, 8));
      evenCounts = evenCounts.add(count.reinterpretAsShorts().and(LOW_BYTE));
      oddCounts = oddCounts.add(count.reinterpretAsShorts().lanewise(LSHR, 8));
      evenSteps.intoArray(sums, Fit.WRONG_STEPS * WIDTH);
      oddSteps.intoArray(sums, Fit.WRONG_STEPS * WIDTH + SHORTS.length());
      evenCounts.intoArray(sums, Fit.WRONG_BITS * WIDTH);
      oddCounts.intoArray(sums, Fit.WRONG_BITS * WIDTH + SHORTS.length());
    }
  }

  @Override
  void syndromes(Words words) {
    if (words.lanes == 1) {
      super.syndromes(words);
    } else {
      SimdWords.syndromes(words);
    }
  }

  @Override
  void extractPayloads(Words words) {
    if (words.lanes > 1) {
      SimdWords.extractPayloads(words);
    }
  }

  @Override
  void payload(Words words, int column, byte[] payload) {
    if (words.lanes == 1) {
      super.payload(words, column, payload);
      return;
    }
    for (int i = 0; i < words.payloadLongs; i++) {
      words.map.write(
          Long.reverseBytes(words.payloads[i * words.lanes + column]), i * Long.SIZE, payload);
    }
  }
}
