package org.polarflip.code;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.polarflip.Internal;

/**
 * Where a payload and its CRC sit in a code word, as operations on packed {@link Bits}. A CRC is
 * affine, so it is checked as parities of x, with no need to find u first.
 */
@Internal
public final class MessageMap {
  private static final VarHandle EIGHT_BYTES =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  /** Neighbouring payload bits that lie in one long of u or x, and in one of the payload. */
  public record Run(int position, int payloadBit, long mask) {}

  private final int payloadBits;
  private final int longs;
  private final boolean systematic;
  private final long zeroPayloadCheck;
  private final int[] checkPositions;

  /**
   * Each bit of the CRC as a parity check: over u (or x, if the code is systematic), and over x.
   */
  private final long[][] messageParities;

  private final long[][] codewordParities;

  private final Run[] runs;

  MessageMap(int length, int payloadBits, Crc crc, int[] positions, boolean systematic) {
    this.payloadBits = payloadBits;
    this.longs = Bits.longsFor(length);
    this.systematic = systematic;
    zeroPayloadCheck = crc.compute(new byte[Bits.bytesFor(payloadBits)], payloadBits);
    checkPositions = Arrays.copyOfRange(positions, payloadBits, positions.length);
    messageParities = new long[crc.width()][longs];
    codewordParities = new long[crc.width()][];
    long[] columns = crc.columns(payloadBits);
    for (int row = 0; row < crc.width(); row++) {
      for (int bit = 0; bit < payloadBits; bit++) {
        if ((columns[bit] >>> (crc.width() - 1 - row) & 1) != 0) {
          Bits.toggle(messageParities[row], positions[bit]);
        }
      }
      Bits.toggle(messageParities[row], checkPositions[row]);
      codewordParities[row] = messageParities[row].clone();
      if (!systematic) {
        Bits.transformCheck(codewordParities[row], length);
      }
    }
    int[] starts = new int[payloadBits];
    int count = 0;
    for (int bit = 0; bit < payloadBits; bit++) {
      if (bit % 64 == 0 || positions[bit] % 64 == 0 || positions[bit] != positions[bit - 1] + 1) {
        starts[count++] = bit;
      }
    }
    runs = new Run[count];
    for (int run = 0; run < count; run++) {
      int end = run + 1 < count ? starts[run + 1] : payloadBits;
      runs[run] = new Run(positions[starts[run]], starts[run], -1L >>> (64 - (end - starts[run])));
    }
  }

  /** The payload's runs, in order. */
  public Run[] runs() {
    return runs.clone();
  }

  /** The syndrome's bits as parity checks on x, highest first. */
  public long[][] codewordParities() {
    return Arrays.stream(codewordParities).map(long[]::clone).toArray(long[][]::new);
  }

  /** The CRC that a code word carries, xor the CRC of its payload: 0 when the check passes. */
  public long syndrome(long[] codeword) {
    return parities(codewordParities, codeword) ^ zeroPayloadCheck;
  }

  /** What inverting every bit of a code word adds to its syndrome. */
  public long inversionSyndrome() {
    long[] ones = new long[longs];
    Arrays.fill(ones, -1);
    return parities(codewordParities, ones);
  }

  private long parities(long[][] rows, long[] packed) {
    long result = 0;
    for (long[] row : rows) {
      long sum = 0;
      for (int i = 0; i < longs; i++) {
        sum ^= row[i] & packed[i];
      }
      result = result << 1 | (Long.bitCount(sum) & 1);
    }
    return result;
  }

  /** Writes a code word's payload, first bit highest and zero-padded. Overwrites the code word. */
  public void extract(long[] codeword, byte[] payload) {
    if (!systematic) {
      Bits.transform(codeword);
    }
    int run = 0;
    for (int first = 0; first < payloadBits; first += 64) {
      long bits = 0;
      for (; run < runs.length && runs[run].payloadBit() < first + 64; run++) {
        int position = runs[run].position();
        bits |= (codeword[position >> 6] >>> position & runs[run].mask()) << runs[run].payloadBit();
      }
      write(Long.reverse(bits), first, payload);
    }
  }

  /** Writes the 64 payload bits from {@code first} on, given with the first one highest. */
  public void write(long bits, int first, byte[] payload) {
    if (payloadBits - first > 56) {
      EIGHT_BYTES.set(payload, first >> 3, bits);
    } else {
      for (int bit = first; bit < payloadBits; bit += 8) {
        payload[bit >> 3] = (byte) (bits >>> (56 - (bit - first)));
      }
    }
  }

  /** Writes the payload and its CRC, xor a mask, at their positions and zeros elsewhere. */
  void place(byte[] payload, long crcMask, long[] packed) {
    Arrays.fill(packed, 0);
    int run = 0;
    for (int first = 0; first < payloadBits; first += 64) {
      long bits = 0;
      for (int bit = first; bit < Math.min(first + 64, payloadBits); bit += 8) {
        bits |= (payload[bit >> 3] & 0xFFL) << (56 - (bit - first));
      }
      bits = Long.reverse(bits);
      for (; run < runs.length && runs[run].payloadBit() < first + 64; run++) {
        int position = runs[run].position();
        packed[position >> 6] |= (bits >>> runs[run].payloadBit() & runs[run].mask()) << position;
      }
    }
    long check = parities(messageParities, packed) ^ zeroPayloadCheck ^ crcMask;
    for (int row = checkPositions.length - 1; row >= 0; row--, check >>>= 1) {
      packed[checkPositions[row] >> 6] |= (check & 1) << checkPositions[row];
    }
  }
}
