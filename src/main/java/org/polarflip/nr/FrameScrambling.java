package org.polarflip.nr;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.code.Scrambling;

/**
 * How a control channel's code bits are scrambled: with the Gold sequence that n_ID and n_RNTI
 * seed. A frame's metadata may bring either.
 *
 * @param id n_ID, or {@link #NONE} for soft bits that are descrambled already
 */
public record FrameScrambling(int id, int rnti) {
  public static final int NONE = -1;
  public static final FrameScrambling DESCRAMBLED = new FrameScrambling(NONE, 0);

  /** The largest n_ID, which is the downlink's. */
  public static final int MAX_ID = 0xFFFF;

  private static final int MAX_UPLINK_ID = 1023;

  /**
   * The sequence's c_init for a frame with such metadata, or {@link #NONE}: TS 38.211 clause
   * 7.3.2.3 for the downlink, and 6.3.2.5.1 and 6.3.2.6.1 for PUCCH.
   */
  int seed(Direction direction, Map<String, Object> metadata) {
    Object ownId = metadata.get("scrambling_id");
    Object ownRnti = metadata.get("scrambling_rnti");
    int frameId = ownId == null ? id : WholeNumbers.upTo(MAX_ID, "scrambling_id", ownId);
    if (frameId == NONE) {
      if (ownRnti != null) {
        throw new BadInputException(
            "a frame's scrambling_rnti is half of the seed; add scrambling_id, or give --scrambling-id");
      }
      return NONE;
    }
    if (direction == Direction.UPLINK && frameId > MAX_UPLINK_ID) {
      throw new BadInputException(
          "scrambling id %d is not allowed in nr-uci; PUCCH has 0 to %d"
              .formatted(frameId, MAX_UPLINK_ID));
    }
    int frameRnti =
        ownRnti == null ? rnti : WholeNumbers.upTo(Rntis.MAX, "scrambling_rnti", ownRnti);
    return ((frameRnti << (direction == Direction.UPLINK ? 15 : 16)) + frameId) & Integer.MAX_VALUE;
  }

  /** Caches the sequences that one decoder has used lately, since they are slow to make. */
  static final class Sequences {
    /** A prime, since RNTIs are often handed out in steps of a power of two. */
    private static final int PLACES = 31;

    private record Entry(int seed, int block, Scrambling sequence) {}

    private final @Nullable Entry[] recent = new Entry[PLACES];
    private final int blockLength;

    Sequences(int blockLength) {
      this.blockLength = blockLength;
    }

    /** The stretch that scrambles a frame's block with this number; null for no seed. */
    @Nullable Scrambling of(int seed, int block) {
      if (seed == NONE) {
        return null;
      }
      int place = (seed % PLACES + block) % PLACES;
      Entry entry = recent[place];
      if (entry == null || entry.seed() != seed || entry.block() != block) {
        Scrambling upToEnd = GoldSequence.of(seed, (block + 1) * blockLength);
        entry = new Entry(seed, block, upToEnd.part(block * blockLength, blockLength));
        recent[place] = entry;
      }
      return entry.sequence();
    }
  }
}
