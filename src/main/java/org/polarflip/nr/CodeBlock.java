package org.polarflip.nr;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;
import org.polarflip.code.BlockEncoder;
import org.polarflip.code.Construction;
import org.polarflip.code.Crc;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PositionMap;

/**
 * One rate-matched polar code word: TS 38.212 clauses 5.3.1 and 5.4.1. Immutable.
 *
 * @param rateRecovered whether frames hold its N values in place of the E that were sent
 */
record CodeBlock(PolarCode code, RateMatching matching, boolean rateRecovered) {
  /** The largest E of a block. */
  static final int MAX_SENT_BITS = 8192;

  // The parity-check bits of clause 5.3.1.2: their number, the length of the shift register that
  // makes them, and the largest block that has them.
  private static final int PARITY_BITS = 3;
  private static final int PARITY_PERIOD = 5;
  private static final int MAX_BITS_WITH_PARITY = 25;

  /** With more redundancy than this, one parity bit goes to a row of least weight. */
  private static final int MAX_REDUNDANCY_OF_WEAK_PARITY = 192;

  static CodeBlock of(
      int payloadBits, Crc crc, int sentBits, Direction direction, boolean positiveIsOne) {
    int blockBits = payloadBits + crc.width();
    RateMatching matching = new RateMatching(blockBits, sentBits, direction);
    int parityCount = parityCount(blockBits, direction);
    int[] chosen = strongest(matching, blockBits + parityCount);
    int[] parity = Arrays.copyOf(chosen, parityCount);
    if (parityCount > 0 && sentBits - blockBits + PARITY_BITS > MAX_REDUNDANCY_OF_WEAK_PARITY) {
      parity[PARITY_BITS - 1] = lightestRow(chosen);
    }
    int[] data =
        Arrays.stream(chosen)
            .filter(position -> Arrays.stream(parity).noneMatch(other -> other == position))
            .sorted()
            .toArray();
    PolarCode.Builder code =
        PolarCode.builder(matching.length(), payloadBits)
            .crc(crc)
            .infoPositions(data)
            .parityBits(parityBits(parity, data))
            .copies(matching.copies())
            .positiveIsOne(positiveIsOne);
    if (direction == Direction.DOWNLINK) {
      code.slots(interleavedSlots(blockBits));
    }
    return new CodeBlock(code.build(), matching, false);
  }

  CodeBlock afterRateRecovery() {
    return new CodeBlock(code, matching, true);
  }

  /** The block's values in a frame. */
  int values() {
    return rateRecovered ? code.length() : matching.sentBits();
  }

  PositionMap map() {
    return rateRecovered ? matching.recoveredMap() : matching.map();
  }

  BlockEncoder newEncoder() {
    return new BlockEncoder(code, map());
  }

  /** The code with no CRC that holds the code words of all blocks with up to so many more bits. */
  PolarCode widened(int bits) {
    int[] usable = usable(matching);
    int count = Math.min(usable.length, code.infoPositions().length + bits);
    return PolarCode.builder(code.length(), count)
        .crc(Crc.NONE)
        .infoPositions(Arrays.copyOfRange(usable, usable.length - count, usable.length))
        .build();
  }

  /** The parity-check bits that a block of K bits, its CRC included, has. */
  static int parityCount(int blockBits, Direction direction) {
    return direction == Direction.UPLINK && blockBits <= MAX_BITS_WITH_PARITY ? PARITY_BITS : 0;
  }

  /** The positions that rate matching leaves, weakest first. */
  private static int[] usable(RateMatching matching) {
    boolean[] barred = matching.barredPositions();
    return Arrays.stream(Construction.nrSequence(matching.length()))
        .filter(i -> !barred[i])
        .toArray();
  }

  private static int[] strongest(RateMatching matching, int count) {
    int[] usable = usable(matching);
    if (usable.length < count) {
      throw new BadInputException(
          "E = %d leaves %d positions for %d bits of payload and CRC; raise E or lower K"
              .formatted(matching.sentBits(), usable.length, count));
    }
    return Arrays.copyOfRange(usable, usable.length - count, usable.length);
  }

  /** Among all but the three weakest, the row of least weight; on a tie the strongest. */
  private static int lightestRow(int[] weakestFirst) {
    int lightest = weakestFirst[PARITY_BITS];
    for (int i = PARITY_BITS; i < weakestFirst.length; i++) {
      if (Integer.bitCount(weakestFirst[i]) <= Integer.bitCount(lightest)) {
        lightest = weakestFirst[i];
      }
    }
    return lightest;
  }

  private static List<ParityBit> parityBits(int[] parity, int[] data) {
    return Arrays.stream(parity)
        .sorted()
        .mapToObj(
            position ->
                new ParityBit(
                    position,
                    IntStream.of(data)
                        .filter(i -> i < position && (position - i) % PARITY_PERIOD == 0)
                        .boxed()
                        .toList()))
        .toList();
  }

  private static int[] interleavedSlots(int blockBits) {
    int unused = Tables.INPUT_INTERLEAVER.length - blockBits;
    int[] slots = new int[blockBits];
    int slot = 0;
    for (int entry : Tables.INPUT_INTERLEAVER) {
      if (entry >= unused) {
        slots[entry - unused] = slot++;
      }
    }
    return slots;
  }
}
