package org.polarflip.decode.vector.sc;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.code.GaussianApproximation;
import org.polarflip.code.ParityBit;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.SingleFrameNode;
import org.polarflip.decode.vector.kernel.Step;
import org.polarflip.decode.vector.kernel.Step.Op;

/** Flattens the walk through a code's decoding tree into a list of steps. */
public final class StepCompiler {
  private static final Map<Op, Op> THEN_CHECK =
      Map.of(
          Op.CHECK,
          Op.CHECK_TWICE,
          Op.ADD_SIGNED,
          Op.ADD_THEN_CHECK,
          Op.WIDE_ADD_SIGNED,
          Op.WIDE_ADD_THEN_CHECK);

  private final Calibration calibration;
  private final Layout layout;
  private final int lanes;
  private final boolean pruned;

  /** How many information bits lie before each position. */
  private final int[] infoBefore;

  private final Map<Integer, ParityBit> parityAt = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();

  private StepCompiler(Calibration calibration, Layout layout, boolean pruned) {
    this.calibration = calibration;
    this.layout = layout;
    this.lanes = layout.lanes();
    calibration.code().parityBits().forEach(parity -> parityAt.put(parity.position(), parity));
    // A parity bit needs the single decisions that it depends on.
    this.pruned = pruned && parityAt.isEmpty();
    infoBefore = new int[layout.length() + 1];
    for (int position : calibration.code().infoPositions()) {
      infoBefore[position + 1] = 1;
    }
    for (int i = 1; i < infoBefore.length; i++) {
      infoBefore[i] += infoBefore[i - 1];
    }
  }

  /**
   * Simplified SC. It decides a node with nothing frozen from the signs of its LLRs, and so has
   * neither decision LLRs nor flips.
   */
  public static Step[] firstPass(Calibration calibration, Layout layout) {
    return new StepCompiler(calibration, layout, true).compile();
  }

  /** SC(E), keeping every decision LLR. */
  static Step[] flipPass(Calibration calibration, Layout layout) {
    return new StepCompiler(calibration, layout, false).compile();
  }

  private Step[] compile() {
    node(0, layout.length(), calibration.channelLlrMean(), calibration.fineBits());
    return steps.toArray(Step[]::new);
  }

  /**
   * Emits a node that is not all frozen, whose LLRs have this mean and so many extra fraction bits.
   */
  private void node(int first, int size, double mean, int fineBits) {
    int llrs = layout.llrs(size);
    int bits = layout.bits() + first * lanes;
    if (pruned && infoBefore[first + size] - infoBefore[first] == size) {
      emit(Op.SLICE, llrs, 0, bits, size);
      return;
    }
    // Sums outgrow a byte at a fine scale, and the metric wants decision LLRs at the coarse one.
    int kept = size <= 4 ? 0 : Math.min(fineBits, Calibration.fineBitsFor(mean));
    for (int dropped = kept; dropped < fineBits; dropped++) {
      emit(Op.HALVE, llrs, 0, 0, size);
    }
    if (pruned && lanes == 1 && size == SingleFrameNode.SIZE && kept == 0) {
      steps.add(new Step(Op.SINGLE_FRAME_NODE, llrs, 0, bits, 0, size, pattern(first, size)));
      return;
    }
    if (size == 1 || (size == 4 && parityAt.isEmpty())) {
      leaves(first, size, llrs, bits);
      return;
    }
    int half = size / 2;
    int child = layout.llrs(half);
    boolean leftFrozen = frozen(first, half);
    if (!leftFrozen) {
      emitCheck(llrs, child, half);
      node(first, half, kept > 0 ? GaussianApproximation.checkNode(mean, mean) : mean, kept);
    }
    if (frozen(first + half, half)) {
      emit(Op.CLEAR, 0, 0, bits + half * lanes, half);
      return;
    }
    if (pruned && !leftFrozen && infoBefore[first + size] - infoBefore[first + half] == half) {
      emit(Op.SLICE_RIGHT, llrs, child, bits, half);
      return;
    }
    Op narrow = leftFrozen ? Op.ADD : Op.ADD_SIGNED;
    Op wide = leftFrozen ? Op.WIDE_ADD : Op.WIDE_ADD_SIGNED;
    emit(pruned ? narrow : wide, llrs, child, bits, half);
    node(first + half, half, 2 * mean, kept);
    if (leftFrozen) {
      emit(Op.REPEAT, 0, 0, bits, half);
    } else {
      emitCombine(bits, half);
    }
  }

  private void leaves(int first, int size, int llrs, int bits) {
    ParityBit parity = parityAt.get(first);
    if (parity != null) {
      emit(Op.CLEAR, 0, 0, bits, 1);
      for (int source : parity.sources()) {
        int row = infoBefore[source] * lanes;
        steps.add(
            new Step(Op.PARITY, layout.decisions() + row, 0, bits, layout.flips() + row, lanes, 0));
      }
      return;
    }
    int pattern = pattern(first, size);
    int row = infoBefore[first] * lanes;
    Op op = size == 1 ? Op.LEAF : Op.FOUR_LEAVES;
    if (pruned && (pattern == 0b1000 || pattern == 0b1110)) {
      op = pattern == 0b1000 ? Op.FOUR_REPETITION : Op.FOUR_PARITY_CHECK;
    }
    steps.add(
        new Step(op, llrs, layout.decisions() + row, bits, layout.flips() + row, lanes, pattern));
  }

  private int pattern(int first, int size) {
    int pattern = 0;
    for (int i = 0; i < size; i++) {
      pattern |= (infoBefore[first + i + 1] - infoBefore[first + i]) << i;
    }
    return pattern;
  }

  private boolean frozen(int first, int size) {
    return infoBefore[first + size] == infoBefore[first]
        && parityAt.keySet().stream()
            .noneMatch(position -> position >= first && position < first + size);
  }

  /**
   * Emits f. It is fused with the step that has just made the node's LLRs, where such a form
   * exists.
   */
  private void emitCheck(int llrs, int child, int half) {
    Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
    Op fused = last == null ? null : THEN_CHECK.get(last.op());
    if (last != null && fused != null) {
      steps.set(
          steps.size() - 1, new Step(fused, last.llrs(), llrs, last.bits(), child, last.size(), 0));
    } else {
      emit(Op.CHECK, llrs, child, 0, half);
    }
  }

  /**
   * Emits the combining of a node's bits. It is fused with the right child's, if that came last.
   */
  private void emitCombine(int bits, int half) {
    Step last = steps.get(steps.size() - 1);
    boolean twice = last.op() == Op.COMBINE && last.bits() == bits + half * lanes;
    if (twice) {
      steps.remove(steps.size() - 1);
    }
    emit(twice ? Op.COMBINE_TWICE : Op.COMBINE, 0, 0, bits, half);
  }

  private void emit(Op op, int llrs, int out, int bits, int rows) {
    steps.add(new Step(op, llrs, out, bits, 0, rows * lanes, 0));
  }
}
