package org.polarflip.decode.vector.list;

import static org.polarflip.decode.vector.kernel.ScalarListRows.CERTAIN;
import static org.polarflip.decode.vector.kernel.ScalarListRows.DEAD;
import static org.polarflip.decode.vector.kernel.ScalarListRows.MAX_PENALTY_ROWS;
import static org.polarflip.decode.vector.kernel.ScalarListRows.ZEROS;

import org.polarflip.decode.ListEngine;
import org.polarflip.decode.Supervisor;
import org.polarflip.decode.vector.kernel.PackedCodeWords;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.ScalarListRows;

/**
 * One pass of list decoding, with a path in each lane.
 *
 * <p>No path is copied. A node returns the row of its survivors' origins among the paths that
 * entered it. Its parent looks up its own LLRs by the left child's origins, and the left child's
 * bits by the right child's. A rate-1 node, which has nothing frozen, is decided whole, with one
 * fork at most, unless a path's second weakest LLR could matter too. That keeps the same paths as
 * going bit by bit.
 */
final class ListPass {
  /** In place of a row of origins: every path has kept its lane. */
  private static final int NONE = -1;

  /** The first of 32 rows for origins. At most one is in use for each level of the tree. */
  private static final int ORIGINS = ScalarListRows.FIRST_FREE_ROW;

  /** The LLRs of the current node of size n start n rows on. */
  private static final int LLRS = ORIGINS + Integer.SIZE;

  /** The deadline is checked before each node of at least so many leaves. A round figure. */
  private static final int TIMED_NODE_SIZE = 64;

  private final ListTree tree;
  private final ScalarKernels kernels;
  private final int length;
  private final int leftBits;
  private final int codeWords;
  private final ScalarListRows rows;
  private final PathSelection forks;

  /** For each path, the values so far of the code's parity bits. */
  private long[] parities = new long[ListEngine.MAX_PATHS];

  private long[] earlierParities = new long[ListEngine.MAX_PATHS];

  /** Bit i is set if row {@link #ORIGINS} + i is free. */
  private int freeOrigins;

  private int penaltyRows;

  /** The worst metric in the list, which a competitor has to beat. */
  private int worst;

  private Supervisor supervisor = Supervisor.NONE;
  private boolean late;

  ListPass(ListTree tree, ScalarKernels kernels) {
    this.tree = tree;
    this.kernels = kernels;
    length = tree.shared.length();
    leftBits = LLRS + length;
    codeWords = leftBitsOf(length);
    rows = kernels.newListRows(codeWords + length / Byte.SIZE);
    forks = new PathSelection(rows);
  }

  /** Takes the memory for lists of up to so many paths. */
  void reserve(int paths) {
    rows.begin(paths);
  }

  /**
   * Decodes the channel of a frame that lies as {@link ListTree#shared} says. A list can take many
   * times a deadline, and its time is not always known beforehand, so the pass breaks off there.
   *
   * @return whether it ran to its end
   */
  boolean run(byte[] frame, int paths, Supervisor newSupervisor) {
    supervisor = newSupervisor;
    late = false;
    rows.begin(paths);
    freeOrigins = -1;
    worst = paths == 1 ? 0 : DEAD;
    parities[0] = 0;
    kernels.run(tree.descent, frame);
    sharedNode(frame, 1, length, codeWords);
    applyPenalties(0);
    return !late;
  }

  /**
   * After a pass: a path's metric, which is {@link ScalarListRows#DEAD} if there is no such path.
   */
  int metric(int path) {
    return rows.memory[rows.at(ScalarListRows.METRICS) + path];
  }

  /** After a pass: gives {@code to} the code words of the paths from {@code first} on. */
  void copyCodeWords(int first, PackedCodeWords to) {
    to.takePacked(rows.memory, rows.at(codeWords) + first, rows.lanes);
  }

  /** After a pass: writes one path's code word. */
  void codeWord(int path, long[] codeWord) {
    for (int i = 0; i < length / Byte.SIZE; i++) {
      long eight = (rows.memory[rows.at(codeWords + i) + path] & 0xFFL) << (Byte.SIZE * i);
      codeWord[i >> 3] = (i & 7) == 0 ? eight : codeWord[i >> 3] | eight;
    }
  }

  /** Where a left child of this size keeps its bits until its sibling is done. */
  private int leftBitsOf(int size) {
    return leftBits + (size < 8 ? size >> 1 : 2 + (size >> 3));
  }

  /** A node that holds the first information bit: one path enters it, so origins do not matter. */
  private void sharedNode(byte[] frame, int node, int size, int bits) {
    int llrs = tree.shared.llrs(size);
    int half = size / 2;
    if (size == 1) {
      rows.fill(LLRS + 1, frame[llrs]);
      release(leaf(node, bits));
    } else if (!tree.hasInformation(2 * node)) {
      sharedNode(frame, 2 * node + 1, half, bits + half / 8);
      repeat(half, bits);
    } else {
      sharedNode(frame, 2 * node, half, leftBitsOf(half));
      if (late) {
        return;
      }
      rows.addShared(frame, llrs, leftBitsOf(half), LLRS + half, half);
      int right = node(2 * node + 1, half, bits + half / 8);
      combine(half, bits, right);
      release(right);
    }
  }

  /** Decodes a node, writes its bits from the given row on, and returns its origins. */
  private int node(int node, int size, int bits) {
    if (size >= TIMED_NODE_SIZE && supervisor.nanosLeft() <= 0) {
      late = true;
      return NONE;
    }
    for (int i = tree.halvings(node); i > 0; i--) {
      rows.halve(LLRS + size, size);
    }
    if (size == 1) {
      return leaf(node, bits);
    }
    if (tree.isRateOne(node)) {
      return needsFork(size, bits) ? forkNode(node, size, bits, rows.threshold()) : NONE;
    }
    int half = size >> 1;
    if (tree.isFrozen(2 * node)) {
      addPastFrozen(half, tree.fineBits(node));
      int origins = node(2 * node + 1, half, bits + (half >> 3));
      repeat(half, bits);
      return origins;
    }
    rows.check(LLRS + size, LLRS + half, half);
    return rightChild(node, half, bits, node(2 * node, half, leftBitsOf(half)));
  }

  /** Forks at a rate-1 node that was just sliced, and has competitors below the worst metric. */
  private int forkNode(int node, int size, int bits, int threshold) {
    if (size == 1 || !rows.anyBelow(ScalarListRows.SECOND_COMPETITORS, threshold)) {
      int origins = takeOrigins();
      forks.fork(LLRS + size, bits, size, threshold, origins);
      worst = threshold;
      if (tree.hasParityBits()) {
        inheritParities(origins);
      }
      return origins;
    }
    // The left child has the same weakest LLRs, and so the same competitors and threshold.
    int half = size >> 1;
    rows.check(LLRS + size, LLRS + half, half);
    rows.slice(LLRS + half, leftBitsOf(half), half);
    return rightChild(node, half, bits, forkNode(2 * node, half, leftBitsOf(half), threshold));
  }

  /** The rest of a node whose left child has returned these origins. */
  private int rightChild(int node, int half, int bits, int left) {
    if (late) {
      return NONE;
    }
    if (left == NONE) {
      rows.addSigned(LLRS + 2 * half, LLRS + 3 * half, leftBitsOf(half), LLRS + half, half);
    } else {
      rows.addInherited(LLRS + 2 * half, leftBitsOf(half), LLRS + half, half, left);
    }
    int right = node(2 * node + 1, half, bits + (half >> 3));
    combine(half, bits, right);
    if (left == NONE || right == NONE) {
      return Math.max(left, right);
    }
    int both = takeOrigins();
    rows.inherit(left, ZEROS, both, 1, -1, right);
    release(left);
    release(right);
    return both;
  }

  /**
   * Penalties with no extra fraction bits are collected until the next decision, and applied
   * together.
   */
  private void addPastFrozen(int half, int fineBits) {
    int count = Math.min(half, MAX_PENALTY_ROWS);
    for (int i = 0; i < half; i += count) {
      if (fineBits > 0 || penaltyRows + count > MAX_PENALTY_ROWS) {
        applyPenalties(0);
      }
      rows.addPastFrozen(LLRS + 2 * half + i, LLRS + 3 * half + i, LLRS + half + i, count);
      penaltyRows += count;
      if (fineBits > 0) {
        applyPenalties(fineBits);
      }
    }
  }

  private void applyPenalties(int fineBits) {
    if (penaltyRows > 0) {
      worst = rows.applyPenalties(fineBits);
      penaltyRows = 0;
    }
  }

  /** Within one row the right child's bits already repeat, and only some take the left child's. */
  private void combine(int half, int bits, int origins) {
    int count = (half + 7) >> 3;
    int kept = half == 1 ? 0x55 : half == 2 ? 0x33 : half == 4 ? 0x0F : -1;
    if (origins == NONE) {
      rows.combine(leftBitsOf(half), bits + (half >> 3), bits, count, kept);
    } else {
      rows.inherit(leftBitsOf(half), bits + (half >> 3), bits, count, kept, origins);
    }
  }

  /** {@link #combine} for a frozen left child. */
  private void repeat(int half, int bits) {
    if (half >= 8) {
      rows.copy(bits + (half >> 3), bits, half >> 3);
    }
  }

  private boolean needsFork(int size, int bits) {
    applyPenalties(0);
    rows.slice(LLRS + size, bits, size);
    return rows.anyBelow(ScalarListRows.COMPETITORS, worst);
  }

  private int leaf(int node, int bits) {
    if (!tree.hasInformation(node)) {
      knownLeaf(tree.parities(node), bits);
      return NONE;
    }
    int origins = needsFork(1, bits) ? forkNode(node, 1, bits, rows.threshold()) : NONE;
    long entered = tree.parities(node);
    for (int path = 0; entered != 0 && path < rows.paths; path++) {
      parities[path] ^= entered & rows.memory[rows.at(bits) + path];
    }
    return origins;
  }

  /**
   * A frozen or parity bit. Its LLR is signed by its value, and then gives the penalty of a frozen
   * left child beside a certain 0.
   */
  private void knownLeaf(long parityBit, int bits) {
    byte[] m = rows.memory;
    int llrs = rows.at(LLRS + 1);
    for (int lane = 0; lane < rows.lanes; lane++) {
      int bit = (parities[lane] & parityBit) == 0 ? 0 : -1;
      m[rows.at(bits) + lane] = (byte) bit;
      m[llrs + lane] = (byte) ((m[llrs + lane] ^ bit) - bit);
    }
    applyPenalties(0);
    rows.addPastFrozen(LLRS + 1, CERTAIN, ScalarListRows.SCRATCH, 1);
    penaltyRows = 1;
  }

  private void inheritParities(int origins) {
    long[] earlier = parities;
    parities = earlierParities;
    earlierParities = earlier;
    for (int path = 0; path < rows.paths; path++) {
      parities[path] = earlier[rows.memory[rows.at(origins) + path] & 0xFF];
    }
  }

  private int takeOrigins() {
    int free = Integer.numberOfTrailingZeros(freeOrigins);
    freeOrigins &= freeOrigins - 1;
    return ORIGINS + free;
  }

  private void release(int origins) {
    if (origins != NONE) {
      freeOrigins |= 1 << (origins - ORIGINS);
    }
  }
}
