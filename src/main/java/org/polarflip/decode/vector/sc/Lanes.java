package org.polarflip.decode.vector.sc;

import java.util.Arrays;
import org.polarflip.decode.guard.Calibration;
import org.polarflip.decode.vector.kernel.FitSums;
import org.polarflip.decode.vector.kernel.Layout;
import org.polarflip.decode.vector.kernel.PackedCodeWords;
import org.polarflip.decode.vector.kernel.ScalarKernels;
import org.polarflip.decode.vector.kernel.Step;

/** Runs SC on several lanes at once. A lane holds a frame, or one attempt at a frame. */
public final class Lanes {
  /** The longs of each frame that are transposed at a time: a cache line. */
  private static final int TILE_LONGS = 8;

  /**
   * The longs between blocks of a tile. It has room for the most lanes, because with a constant the
   * JIT checks the bounds only once for each frame.
   */
  private static final int PITCH = Layout.MAX_VECTOR_BYTES;

  private final DecodePlan plan;
  private final DecodePlan.Passes passes;
  private final ScalarKernels kernels;
  private final int count;
  private final int channelOffset;
  private final int bitsOffset;
  private final int decisionsOffset;
  private final int flipsOffset;
  private final PackedCodeWords codeWords;
  private int used;
  private boolean fitIsCurrent;
  private boolean payloadsAreCurrent;
  private final byte[] memory;
  private final long[] tile;

  private final FitSums fit;

  Lanes(DecodePlan plan, DecodePlan.Passes passes) {
    Layout layout = passes.layout;
    this.plan = plan;
    this.passes = passes;
    kernels = plan.kernels;
    count = layout.lanes();
    channelOffset = layout.channel();
    bitsOffset = layout.bits();
    decisionsOffset = layout.decisions();
    flipsOffset = layout.flips();
    codeWords = new PackedCodeWords(plan.codeWordTables, kernels, count);
    memory = new byte[layout.bytes()];
    tile = new long[TILE_LONGS * PITCH];

    fit = new FitSums(plan.calibration.evidenceBound(), count);
  }

  int count() {
    return count;
  }

  /** Puts the frame in {@code slots[i]} into lane i, for the first {@code used} lanes. */
  public void load(FrameStore store, int[] slots, int used) {
    this.used = used;
    if (count == 1) {
      store.unpack(slots[0], memory, channelOffset);
      return;
    }
    int longs = plan.length / Long.BYTES;
    int tileLongs = Math.min(TILE_LONGS, longs);
    for (int first = 0; first < longs; first += tileLongs) {
      fillTile(store, slots, first);
      kernels.transpose(
          tile, tileLongs, PITCH, count, memory, channelOffset, store.order(), first * Long.BYTES);
    }
  }

  /**
   * Copies a cache line of each frame. The loop is unrolled by hand, since it would cost more than
   * its work. Reading past a short frame is safe, as each slot has a spare line.
   */
  private void fillTile(FrameStore store, int[] slots, int first) {
    long[] packed = store.packed();
    long[] to = tile;
    for (int lane = 0; lane < used; lane++) {
      int from = Layout.bounded(store.start(slots[lane]) + first);
      int at = Layout.bounded(codeWords.column(lane));
      to[at] = packed[from];
      to[at + PITCH] = packed[from + 1];
      to[at + 2 * PITCH] = packed[from + 2];
      to[at + 3 * PITCH] = packed[from + 3];
      to[at + 4 * PITCH] = packed[from + 4];
      to[at + 5 * PITCH] = packed[from + 5];
      to[at + 6 * PITCH] = packed[from + 6];
      to[at + 7 * PITCH] = packed[from + 7];
    }
  }

  /** Makes a lane invert the decision of an information bit, or stop doing so. */
  void toggleFlip(int lane, int infoIndex) {
    memory[flipsOffset + infoIndex * count + lane] ^= (byte) -1;
  }

  public void runFirstPass() {
    run(passes.first, Calibration.MAX_UNITS);
  }

  void runFlipPass() {
    run(passes.flip, Step.WIDE_LIMIT);
  }

  private void run(Step[] steps, int certain) {
    setShortenedBits(certain);
    kernels.run(steps, memory);
    setShortenedBits(0);
    codeWords.pack(memory, bitsOffset);
    kernels.syndromes(codeWords, used);
    fitIsCurrent = false;
    payloadsAreCurrent = false;
  }

  private void setShortenedBits(int llr) {
    for (int bit : plan.shortenedBits) {
      Arrays.fill(
          memory, channelOffset + bit * count, channelOffset + (bit + 1) * count, (byte) llr);
    }
  }

  public long syndrome(int lane) {
    return codeWords.syndromes[lane];
  }

  /** Writes a lane's code word as packed bits, and returns it. */
  public long[] codeWord(int lane, long[] codeWord) {
    return codeWords.gather(codeWords.column(lane), codeWord);
  }

  /** Writes a lane's payload. The first call after a pass extracts those of all lanes. */
  public void payload(int lane, byte[] payload) {
    if (!payloadsAreCurrent) {
      kernels.extractPayloads(codeWords);
      payloadsAreCurrent = true;
    }
    kernels.payload(codeWords, codeWords.column(lane), payload);
  }

  /** How each lane's code word fits its input, valid until the next pass. */
  public FitSums fit() {
    if (!fitIsCurrent) {
      fit.clear();
      kernels.fit(memory, channelOffset, bitsOffset, plan.length * count, fit);
      fitIsCurrent = true;
    }
    return fit;
  }

  /** After a flip pass, a lane's decision LLRs lie here {@link #count} bytes apart. */
  byte[] memory() {
    return memory;
  }

  int decisionsOf(int lane) {
    return decisionsOffset + lane;
  }
}
