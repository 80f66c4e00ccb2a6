package org.polarflip.decode.vector.kernel;

/**
 * One operation of a decoding pass, on ranges of one byte array. Bits are 0 or -1. In the first
 * pass LLRs lie within +-63, so that two add up without overflow. The flip metric suffers from that
 * little range, so flip passes use the slower <em>wide</em> LLRs, within +-127.
 *
 * @param op what to do
 * @param llrs where the node's LLRs start
 * @param out where a child's LLRs, or the decision LLRs, go
 * @param bits where the node's bits start
 * @param flips where the masks of inverted decisions start, or a grandchild's LLRs
 * @param size the bytes in half a node; for the operations on leaves, in one row
 * @param pattern for an operation on several leaves: bit i is set if leaf i carries information
 */
public record Step(Op op, int llrs, int out, int bits, int flips, int size, int pattern) {
  public static final int WIDE_LIMIT = 127;

  @Override
  public int llrs() {
    return Layout.bounded(llrs);
  }

  @Override
  public int out() {
    return Layout.bounded(out);
  }

  @Override
  public int bits() {
    return Layout.bounded(bits);
  }

  @Override
  public int flips() {
    return Layout.bounded(flips);
  }

  @Override
  public int size() {
    return Layout.bounded(size);
  }

  public enum Op {
    /** The left child's LLRs: min-sum of the two halves. */
    CHECK,
    /** The right child's LLRs, given the left child's bits. */
    ADD_SIGNED,
    /** The same when the left child is frozen. */
    ADD,
    /**
     * {@link #CHECK}, and at once the same for that child. The grandchild's LLRs go to {@code
     * flips}.
     */
    CHECK_TWICE,
    /** {@link #ADD_SIGNED}, and at once {@link #CHECK} for that child, likewise. */
    ADD_THEN_CHECK,
    /**
     * {@link #ADD_SIGNED}, {@link #SLICE} and {@link #COMBINE}: a right child with nothing frozen.
     */
    SLICE_RIGHT,
    /** {@link #ADD_SIGNED} for wide LLRs. */
    WIDE_ADD_SIGNED,
    /** {@link #ADD_THEN_CHECK} for wide LLRs. */
    WIDE_ADD_THEN_CHECK,
    /** {@link #ADD} for wide LLRs. */
    WIDE_ADD,
    /** Drops a fraction bit from {@code size} LLRs, rounding halves to odd. */
    HALVE,
    /** {@code size} bits from the signs of their LLRs: a node with nothing frozen. */
    SLICE,
    /** {@code size} frozen bits. */
    CLEAR,
    /** Adds the right child's bits to the left's. */
    COMBINE,
    /** {@link #COMBINE} for a right child, and then for the node. */
    COMBINE_TWICE,
    /** {@link #COMBINE} when the left child is frozen. */
    REPEAT,
    /** Only the bits of a whole node of {@link SingleFrameNode#SIZE} leaves, in one lane. */
    SINGLE_FRAME_NODE,
    /**
     * Decodes a node of four leaves in wide LLRs, keeping the decision LLRs of its information
     * bits.
     */
    FOUR_LEAVES,
    /** Only the bits of a repetition node: four leaves, of which all but the last are frozen. */
    FOUR_REPETITION,
    /** Only the bits of a single parity check node: four leaves, of which the first is frozen. */
    FOUR_PARITY_CHECK,
    /** Decodes one information bit, keeping its decision LLR. */
    LEAF,
    /** Adds an earlier decision, whose LLRs are at {@code llrs}, to a parity bit. */
    PARITY
  }
}
