package org.polarflip.nr;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.polarflip.code.Scrambling;

/**
 * What a cell does to its broadcast beside coding it: the payload interleaver and first scrambling
 * of TS 38.212 clauses 7.1.1 and 7.1.2, and the second scrambling of TS 38.211 clause 7.3.3.1.
 * Immutable. In an int of 32 bits, the first bit is the highest.
 */
final class Cell {
  /** The second scrambling depends on the SSB index modulo this. */
  static final int SCRAMBLINGS = 8;

  /** The message's bits as the interleaver takes them: frame number, half frame, SSB, the rest. */
  private static final int[] BITS = {
    1, 2, 3, 4, 5, 6, 24, 25, 26, 27, 28, 29, 30, 31, 0, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17,
    18, 19, 20, 21, 22, 23
  };

  /** Table 7.1.1-1: where each of those goes. */
  private static final int[] PLACES = {
    16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22,
    25, 26, 27, 28, 29, 31
  };

  /** The two frame-number bits that choose the first scrambling. */
  private static final int HIGH_PHASE_PLACE = 6;

  private static final int LOW_PHASE_PLACE = 24;
  private static final int CLEAR_PLACES = at(0) | at(HIGH_PHASE_PLACE) | at(LOW_PHASE_PLACE);
  private static final int SSB_INDEX_PLACES = at(2) | at(3) | at(5);

  private final int id;
  private final int[] firstScramblings = new int[4];
  private final Scrambling[] secondScramblings = new Scrambling[SCRAMBLINGS];
  private final byte[] secondScramblingBits = new byte[Pbch.SENT_BITS];

  Cell(int id, int lmax) {
    this.id = id;
    Scrambling gold = GoldSequence.of(id, SCRAMBLINGS * Pbch.SENT_BITS);
    Arrays.setAll(secondScramblings, v -> gold.part(v * Pbch.SENT_BITS, Pbch.SENT_BITS));
    for (int i = 0; i < SCRAMBLINGS * Pbch.SENT_BITS; i++) {
      secondScramblingBits[i % Pbch.SENT_BITS] |= (byte) (gold.bit(i) << (i / Pbch.SENT_BITS));
    }
    int clear = CLEAR_PLACES | (lmax == Pbch.MILLIMETRE_LMAX ? SSB_INDEX_PLACES : 0);
    int[] scrambled = IntStream.range(0, Integer.SIZE).filter(i -> (clear & at(i)) == 0).toArray();
    for (int phase = 0; phase < firstScramblings.length; phase++) {
      for (int i = 0; i < scrambled.length; i++) {
        firstScramblings[phase] |= gold.bit(phase * scrambled.length + i) * at(scrambled[i]);
      }
    }
  }

  int id() {
    return id;
  }

  Scrambling secondScrambling(int ssbIndex) {
    return secondScramblings[ssbIndex % SCRAMBLINGS];
  }

  /** Bit v is what second scrambling v adds at a position. */
  int secondScramblingBits(int position) {
    return secondScramblingBits[position] & 0xFF;
  }

  /** The 32 bits that the CRC covers. */
  int blockOf(int message) {
    return scrambled(moved(message, BITS, PLACES));
  }

  int messageOf(int block) {
    return moved(scrambled(block), PLACES, BITS);
  }

  private int scrambled(int block) {
    return block ^ firstScramblings[2 * bit(block, HIGH_PHASE_PLACE) + bit(block, LOW_PHASE_PLACE)];
  }

  private static int moved(int bits, int[] from, int[] to) {
    int moved = 0;
    for (int i = 0; i < from.length; i++) {
      moved |= bit(bits, from[i]) * at(to[i]);
    }
    return moved;
  }

  private static int bit(int bits, int place) {
    return bits << place >>> 31;
  }

  private static int at(int place) {
    return Integer.MIN_VALUE >>> place;
  }
}
