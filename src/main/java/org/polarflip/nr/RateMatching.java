package org.polarflip.nr;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;

/** Which N code bits become which E sent bits: TS 38.212 clauses 5.3.1 and 5.4.1. Immutable. */
final class RateMatching {
  enum Mode {
    REPETITION,
    PUNCTURING,
    SHORTENING
  }

  private static final int MIN_LENGTH = 32;

  private final int length;
  private final int sentBits;
  private final Mode mode;
  private final Direction direction;

  /** For a block of K bits, its CRC included, that is sent as E. */
  RateMatching(int blockBits, int sentBits, Direction direction) {
    // The fractions 9/8, 9/16, 1/8 and 7/16 are the standard's, in whole numbers.
    int forSent = powerOfTwoFrom(sentBits);
    if (16 * sentBits <= 9 * forSent && 16 * blockBits < 9 * sentBits) {
      forSent /= 2;
    }
    int forRate = powerOfTwoFrom(8 * blockBits);
    this.length = Math.max(MIN_LENGTH, Math.min(Math.min(forSent, forRate), direction.maxLength()));
    this.sentBits = sentBits;
    this.direction = direction;
    if (sentBits >= length) {
      mode = Mode.REPETITION;
    } else {
      mode = 16 * blockBits <= 7 * sentBits ? Mode.PUNCTURING : Mode.SHORTENING;
    }
  }

  private static int powerOfTwoFrom(int value) {
    return Integer.highestOneBit(2 * value - 1);
  }

  /** N. */
  int length() {
    return length;
  }

  /** E. */
  int sentBits() {
    return sentBits;
  }

  Mode mode() {
    return mode;
  }

  /** The code bit that bit selection takes at an index below E. */
  int selectedBit(int index) {
    return interleavedBit(mode == Mode.PUNCTURING ? index + length - sentBits : index % length);
  }

  /** The code bit of each value as it is sent. */
  PositionMap map() {
    return PositionMap.of(length, IntStream.range(0, sentBits).map(this::selectedBit).toArray())
        .interleaved(sendingOrder());
  }

  /** The same for the N values that rate recovery has made of them. */
  PositionMap recoveredMap() {
    int[] copies = copies();
    return PositionMap.of(
        length,
        IntStream.range(0, length).map(i -> copies[i] > 0 ? i : PositionMap.UNUSED).toArray());
  }

  /** For each bit sent, its index in the selection. */
  int[] sendingOrder() {
    if (direction == Direction.DOWNLINK) {
      return IntStream.range(0, sentBits).toArray();
    }
    int side = 1;
    while (side * (side + 1) / 2 < sentBits) {
      side++;
    }
    // The selection fills a triangle by rows, and is sent by columns.
    int[] order = new int[sentBits];
    int sent = 0;
    for (int column = 0; column < side; column++) {
      int cell = column;
      for (int row = 0; row < side - column && cell < sentBits; row++) {
        order[sent++] = cell;
        cell += side - row;
      }
    }
    return order;
  }

  /** How often each code bit is sent, as {@link PolarCode.Builder#copies} takes it. */
  int[] copies() {
    int[] copies = map().copies();
    if (mode == Mode.SHORTENING) {
      Arrays.setAll(copies, bit -> copies[bit] == 0 ? PolarCode.SHORTENED : copies[bit]);
    }
    return copies;
  }

  /** The positions of u that the missing code bits leave unfit for data. */
  boolean[] barredPositions() {
    int[] copies = copies();
    int barredBelow = 0;
    if (mode == Mode.PUNCTURING) {
      barredBelow =
          4 * sentBits >= 3 * length
              ? 3 * length / 4 - sentBits / 2
              : 9 * length / 16 - sentBits / 4;
    }
    boolean[] barred = new boolean[length];
    for (int position = 0; position < length; position++) {
      barred[position] = position < barredBelow || copies[position] <= 0;
    }
    return barred;
  }

  private int interleavedBit(int index) {
    int subBlock = length / Tables.SUB_BLOCK_INTERLEAVER.length;
    return Tables.SUB_BLOCK_INTERLEAVER[index / subBlock] * subBlock + index % subBlock;
  }

  @Override
  public String toString() {
    return "N = "
        + length
        + (sentBits == length ? "" : ", " + mode.name().toLowerCase(Locale.ROOT));
  }
}
