package org.polarflip.decode.vector.list;

import java.util.ArrayList;
import java.util.List;
import org.polarflip.code.GaussianApproximation;
import org.polarflip.code.ParityBit;
import org.polarflip.code.PolarCode;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.Step;
import org.polarflip.decode.vector.kernel.Step.Op;

/**
 * A code's decoding tree as a list pass sees it. The root is node 1, node n has the children 2n and
 * 2n + 1, and so position i of u is node N + i. Immutable.
 */
final class ListTree {
  private static final int INFORMATION = 1;
  private static final int FROZEN = 2;

  /** A parity bit, or an information bit that enters one. */
  private static final int PARITY = 4;

  /** The kinds of position that lie below each node. */
  private final byte[] contents;

  private final byte[] fineBits;

  /** For each position, the parity bits that it enters or is; bit k is the k-th of them. */
  private final long[] parities;

  final ListScale scale;

  /** Where a frame keeps the LLRs that all paths share. */
  final Layout shared;

  /** SC in that layout, from the channel down to the first information bit. */
  final Step[] descent;

  ListTree(Calibration calibration) {
    PolarCode code = calibration.code();
    int length = code.length();
    contents = new byte[2 * length];
    fineBits = new byte[2 * length];
    parities = new long[code.parityBits().isEmpty() ? 0 : length];
    classify(code);
    scale = new ListScale(calibration);
    // Node 0 stands for the channel, as the root's parent.
    fineBits[0] = (byte) scale.fineBitsFor(scale.channelMean);
    chooseScales(1, length, scale.channelMean);
    shared = new Layout(length, 0, 1);
    descent = descend(length);
  }

  private void classify(PolarCode code) {
    int length = code.length();
    for (int position : code.frozenPositions()) {
      contents[length + position] = FROZEN;
    }
    for (int position : code.infoPositions()) {
      contents[length + position] = INFORMATION;
    }
    List<ParityBit> parityBits = code.parityBits();
    if (parityBits.size() > Long.SIZE) {
      throw new IllegalArgumentException("list decoding takes at most 64 parity bits");
    }
    for (int k = 0; k < parityBits.size(); k++) {
      contents[length + parityBits.get(k).position()] = PARITY;
      parities[parityBits.get(k).position()] = 1L << k;
      for (int source : parityBits.get(k).sources()) {
        contents[length + source] |= PARITY;
        parities[source] ^= 1L << k;
      }
    }
    for (int node = length - 1; node > 0; node--) {
      contents[node] = (byte) (contents[2 * node] | contents[2 * node + 1]);
    }
  }

  /**
   * Gives each node as many extra fraction bits as its LLRs have room for in a byte, and no more
   * than its parent has. Leaves and nodes with no frozen bit get none, since paths fork there and
   * their metrics have none.
   *
   * @param mean the expected mean of the node's LLRs
   */
  private void chooseScales(int node, int size, double mean) {
    if (size > 1 && !isRateOne(node)) {
      fineBits[node] = (byte) Math.min(fineBits[node / 2], scale.fineBitsFor(mean));
    }
    if (fineBits[node] > 0) {
      chooseScales(2 * node, size / 2, GaussianApproximation.checkNode(mean, mean));
      chooseScales(2 * node + 1, size / 2, 2 * mean);
    }
  }

  private Step[] descend(int length) {
    List<Step> steps = new ArrayList<>();
    for (int node = 1, size = length; size > 0; size /= 2) {
      int llrs = shared.llrs(size);
      for (int i = 0; i < halvings(node); i++) {
        steps.add(
            new Step(
                Op.HALVE,
                llrs,
                /* out= */ 0,
                /* bits= */ 0,
                /* flips= */ 0,
                size,
                /* pattern= */ 0));
      }
      if (size > 1) {
        boolean left = hasInformation(2 * node);
        steps.add(
            new Step(
                left ? Op.CHECK : Op.WIDE_ADD, llrs, shared.llrs(size / 2), 0, 0, size / 2, 0));
        node = left ? 2 * node : 2 * node + 1;
      }
    }
    return steps.toArray(Step[]::new);
  }

  boolean isFrozen(int node) {
    return contents[node] == FROZEN;
  }

  /** Whether all the node's leaves carry information, and no parity bit depends on them. */
  boolean isRateOne(int node) {
    return contents[node] == INFORMATION;
  }

  boolean hasInformation(int node) {
    return (contents[node] & INFORMATION) != 0;
  }

  /** The fraction bits of the node's LLRs, beyond the coarse ones. */
  int fineBits(int node) {
    return fineBits[node];
  }

  /** How often the node halves the LLRs that its parent gives it. */
  int halvings(int node) {
    return fineBits[node / 2] - fineBits[node];
  }

  boolean hasParityBits() {
    return parities.length > 0;
  }

  /** The parity bits that a leaf enters or is. */
  long parities(int leaf) {
    return hasParityBits() ? parities[leaf - parities.length] : 0;
  }
}
