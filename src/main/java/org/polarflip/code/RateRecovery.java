package org.polarflip.code;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;

/**
 * Undoes a {@link PositionMap}: reads E values and writes N. Not thread-safe.
 *
 * <p>The values are laid out in layers: the first copy of every bit that is sent, then the second
 * copy of those that have one, and so on, each in the map's reading order. Most frames come that
 * way already. The loops use one index for all arrays, since the JIT vectorises no others.
 */
@Internal
public final class RateRecovery {
  /** Where each layer starts, and where the last ends. */
  private final int[] layerStarts;

  /** The frame's index of each value in the layers; null if they lie so in the frame. */
  private final int @Nullable [] sources;

  /** Where each run of neighbours in the output starts in a layer, and where the last ends. */
  private final int[] runStarts;

  private final int[] runTargets;
  private final float[] layers;
  private final float[] sums;
  private final float[] layer;
  private final float[] zeros;

  /** The output's i-th value is that of code bit {@code codeBitAt(i)}. */
  public RateRecovery(PositionMap map, IntUnaryOperator codeBitAt) {
    int[] order = map.readingOrder();
    layerStarts = layerStarts(map.copies());
    sources = sources(map, PositionMap.inverse(order), layerStarts);
    int[] targetOf = PositionMap.inverse(IntStream.range(0, order.length).map(codeBitAt).toArray());
    int sentBits = layerStarts[1];
    runStarts =
        IntStream.rangeClosed(0, sentBits)
            .filter(i -> i % sentBits == 0 || targetOf[order[i]] != targetOf[order[i - 1]] + 1)
            .toArray();
    runTargets =
        Arrays.stream(runStarts, 0, runStarts.length - 1).map(i -> targetOf[order[i]]).toArray();
    layers = new float[sources == null ? 0 : sources.length];
    sums = new float[repeats() ? sentBits : 0];
    layer = new float[sums.length];
    zeros = new float[sums.length];
  }

  private static int[] layerStarts(int[] copies) {
    int[] starts = new int[Arrays.stream(copies).max().orElseThrow() + 1];
    for (int count : copies) {
      for (int copy = 1; copy <= count; copy++) {
        starts[copy]++;
      }
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    return starts;
  }

  private static int @Nullable [] sources(PositionMap map, int[] placeInLayer, int[] layerStarts) {
    int[] used = map.usedValues();
    int[] sources = new int[used.length];
    int[] seen = new int[map.codeLength()];
    for (int index : used) {
      int bit = map.codeBit(index);
      sources[layerStarts[seen[bit]++] + placeInLayer[bit]] = index;
    }
    boolean inPlace =
        used.length == map.frameLength()
            && IntStream.range(0, sources.length).allMatch(i -> sources[i] == i);
    return inPlace ? null : sources;
  }

  private boolean repeats() {
    return layerStarts.length > 2;
  }

  /** Whether all it does is to copy the frame to the start of the output. */
  public boolean onlyCopies() {
    return sources == null && !repeats() && runTargets.length == 1 && runTargets[0] == 0;
  }

  /**
   * Writes the sum of each code bit's copies, and leaves the bits that are not sent as they are.
   *
   * @return false if NaNs or infinities were added up, so that the output no longer tells how many
   *     there were
   */
  public boolean recover(float[] values, int offset, float[] codeBits) {
    float[] source = values;
    int first = offset;
    if (sources != null) {
      for (int i = 0; i < sources.length; i++) {
        layers[i] = values[offset + sources[i]];
      }
      source = layers;
      first = 0;
    }
    boolean finite = true;
    if (repeats()) {
      finite = addCopies(source, first);
      if (!finite) {
        addUsableCopies(source, first);
      }
      source = sums;
      first = 0;
    }
    for (int run = 0; run < runTargets.length; run++) {
      int start = runStarts[run];
      System.arraycopy(
          source, first + start, codeBits, runTargets[run], runStarts[run + 1] - start);
    }
    return finite;
  }

  /** Returns whether all sums are finite. */
  private boolean addCopies(float[] source, int first) {
    System.arraycopy(source, first, sums, 0, sums.length);
    for (int copy = 1; copy < layerStarts.length - 1; copy++) {
      int count = layerStarts[copy + 1] - layerStarts[copy];
      System.arraycopy(source, first + layerStarts[copy], layer, 0, count);
      for (int i = 0; i < count; i++) {
        sums[i] += layer[i];
      }
    }
    // Times 0, a finite value gives a zero, and any other NaN.
    for (int i = 0; i < sums.length; i++) {
      layer[i] = Math.abs(sums[i] * 0);
    }
    return Arrays.equals(layer, zeros);
  }

  /** A NaN erases one copy, not the others; opposite infinities cancel. */
  private void addUsableCopies(float[] source, int first) {
    for (int bit = 0; bit < sums.length; bit++) {
      float sum = 0;
      int certainty = 0;
      for (int copy = 0;
          copy < layerStarts.length - 1 && layerStarts[copy] + bit < layerStarts[copy + 1];
          copy++) {
        float value = source[first + layerStarts[copy] + bit];
        if (Float.isFinite(value)) {
          sum += value;
        } else if (!Float.isNaN(value)) {
          certainty += value > 0 ? 1 : -1;
        }
      }
      sums[bit] = certainty == 0 ? sum : certainty * Float.POSITIVE_INFINITY;
    }
  }
}
