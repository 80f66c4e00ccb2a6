package org.polarflip.nr;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;

/**
 * What is known of the sender of a broadcast frame, which has scrambled it twice. The first
 * scrambling is of the payload (TS 38.212, 7.1.2), and depends on the cell. The second is of the
 * code bits (TS 38.211, 7.3.3.1), and depends on the cell and the block's index.
 *
 * @param cellId the physical cell id, or {@link #NONE} to leave the payload scrambled
 * @param ssbIndex the index of the synchronisation block, {@link #SEARCH}, or {@link #NONE} for
 *     soft bits whose second scrambling is already removed
 * @param lmax the most synchronisation blocks that the band has in a half frame
 */
public record Beam(int cellId, int ssbIndex, int lmax) {
  public static final int NONE = -1;
  public static final int SEARCH = -2;

  /**
   * Nothing is known: the soft bits must come with the second scrambling removed, and the payload
   * keeps the first.
   */
  public static final Beam PLAIN = new Beam(NONE, NONE, 8);

  public static final int MAX_CELL_ID = 1007;

  /** Checks the values against each other. */
  public Beam {
    if (lmax != 4 && lmax != 8 && lmax != Pbch.MILLIMETRE_LMAX) {
      throw new BadInputException("Lmax " + lmax + " is not in the standard; use 4, 8 or 64");
    }
    if (ssbIndex >= lmax) {
      throw new BadInputException(
          "SSB index %d is not below Lmax = %d; correct it, or raise --lmax"
              .formatted(ssbIndex, lmax));
    }
    if (ssbIndex != NONE && cellId == NONE) {
      throw new BadInputException(
          "an SSB index needs the cell, whose id seeds the scrambling; give --cell-id, or cell_id in the frame's metadata");
    }
  }

  /** Takes the values that are given, as numbers or text, in place of this beam's. */
  public Beam with(@Nullable Object newCellId, @Nullable Object newSsbIndex) {
    if (newCellId == null && newSsbIndex == null) {
      return this;
    }
    int index = newSsbIndex == null ? ssbIndex : ssbIndexOf(newSsbIndex);
    int cell = newCellId == null ? cellId : WholeNumbers.upTo(MAX_CELL_ID, "cell id", newCellId);
    return new Beam(cell, index, lmax);
  }

  /** Reads an index, or the word {@code search}. */
  public static int ssbIndexOf(Object value) {
    return value instanceof String word && word.equalsIgnoreCase("search")
        ? SEARCH
        : WholeNumbers.upTo(Pbch.MILLIMETRE_LMAX - 1, "SSB index", value);
  }

  Beam with(Map<String, Object> metadata) {
    return with(metadata.get("cell_id"), metadata.get("ssb_index"));
  }

  /** How many second scramblings a frame may have. */
  int candidates() {
    return ssbIndex == SEARCH ? Math.min(lmax, Cell.SCRAMBLINGS) : 1;
  }
}
