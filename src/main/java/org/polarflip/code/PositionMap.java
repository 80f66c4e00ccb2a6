package org.polarflip.code;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.polarflip.Internal;

/**
 * For each value of a frame, the code bit that it is. Interleaving, puncturing, shortening and
 * repetition are all such maps. Immutable.
 */
@Internal
public final class PositionMap {
  /** In place of a code bit: a value that carries no information. */
  public static final int UNUSED = -1;

  private final int length;
  private final int[] codeBits;

  /** The frame's indices in the order that copies are added up, on which float sums depend. */
  private final int[] addingOrder;

  private PositionMap(int length, int[] codeBits, int[] addingOrder) {
    this.length = length;
    this.codeBits = codeBits;
    this.addingOrder = addingOrder;
  }

  /** Sends these bits of a code of this length. */
  public static PositionMap of(int length, int[] codeBits) {
    return new PositionMap(length, codeBits.clone(), IntStream.range(0, codeBits.length).toArray());
  }

  /** The same values, of which the i-th sent is this map's {@code order[i]}. */
  public PositionMap interleaved(int[] order) {
    int[] placeOf = inverse(order);
    return new PositionMap(
        length,
        Arrays.stream(order).map(i -> codeBits[i]).toArray(),
        Arrays.stream(addingOrder).map(i -> placeOf[i]).toArray());
  }

  static int[] inverse(int[] permutation) {
    int[] inverse = new int[permutation.length];
    for (int i = 0; i < permutation.length; i++) {
      inverse[permutation[i]] = i;
    }
    return inverse;
  }

  /** N. */
  public int codeLength() {
    return length;
  }

  /** E. */
  public int frameLength() {
    return codeBits.length;
  }

  public int codeBit(int index) {
    return codeBits[index];
  }

  /** The indices of the values that carry a code bit, in the order that they are added up. */
  int[] usedValues() {
    return Arrays.stream(addingOrder).filter(i -> codeBits[i] != UNUSED).toArray();
  }

  /** How often each code bit is sent. */
  public int[] copies() {
    int[] copies = new int[length];
    for (int index : usedValues()) {
      copies[codeBits[index]]++;
    }
    return copies;
  }

  /** The same, with {@link PolarCode#SHORTENED} for an unsent bit that these positions fix. */
  public int[] copies(int[] infoPositions) {
    // Code bit j is the sum of those bits of u whose index has all the ones of j.
    boolean[] varies = new boolean[length];
    for (int position : infoPositions) {
      varies[position] = true;
    }
    for (int one = 1; one < length; one *= 2) {
      for (int bit = 0; bit < length; bit++) {
        varies[bit] |= varies[bit | one];
      }
    }
    int[] copies = copies();
    Arrays.setAll(copies, i -> copies[i] == 0 && !varies[i] ? PolarCode.SHORTENED : copies[i]);
    return copies;
  }

  /**
   * All code bits in the order that is cheapest to recover: as they first come, those with more
   * copies before those with fewer.
   */
  public int[] readingOrder() {
    int[] copies = copies();
    return IntStream.concat(
            Arrays.stream(usedValues()).map(i -> codeBits[i]), IntStream.range(0, length))
        .boxed()
        .distinct()
        .sorted(Comparator.comparingInt(bit -> -copies[bit]))
        .mapToInt(bit -> bit)
        .toArray();
  }
}
