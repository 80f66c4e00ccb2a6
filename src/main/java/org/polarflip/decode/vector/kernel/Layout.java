package org.polarflip.decode.vector.kernel;

/**
 * Where a pass keeps its data in one byte array. A <em>row</em> holds one position of every lane,
 * side by side, so a node of the decoding tree is one contiguous range for any number of lanes.
 *
 * <p>Each region is followed by spare bytes: vector kernels work on whole vectors even where a node
 * is shorter, and what they write past its end is overwritten before it is used.
 */
public record Layout(int length, int infoBits, int lanes) {
  /** The widest vector that the kernels use. */
  public static final int MAX_VECTOR_BYTES = 64;

  /**
   * The first row's offset. With an array's header of 16 bytes it makes 64, so rows start on cache
   * lines in a JVM that aligns objects to 64 bytes.
   */
  private static final int START = 48;

  /**
   * Returns an index into one of the engine's arrays as it is. The mask shows the JIT that sums of
   * such indices cannot overflow, and only then does it move their arithmetic out of a loop.
   */
  public static int bounded(int index) {
    return index & ((1 << 27) - 1);
  }

  /** The LLRs of the current node of this size. The channel's are those of size N. */
  public int llrs(int size) {
    int at = START;
    for (int smaller = 1; smaller < size; smaller *= 2) {
      at += span(smaller);
    }
    return at;
  }

  public int channel() {
    return llrs(length);
  }

  /** Partial sums, which end as the code word. */
  public int bits() {
    return channel() + span(length);
  }

  /** The decision LLR of each information bit. */
  public int decisions() {
    return bits() + span(length);
  }

  /** For each information bit, -1 in the lanes that invert its decision. */
  public int flips() {
    return decisions() + span(infoBits + 1);
  }

  public int bytes() {
    return flips() + span(infoBits + 1);
  }

  private int span(int rows) {
    return (rows * lanes + 3 * MAX_VECTOR_BYTES - 1) & -MAX_VECTOR_BYTES;
  }
}
