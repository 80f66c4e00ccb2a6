package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.ComplexParts;
import org.polarflip.frame.SampleType;
import org.polarflip.signal.FrameStatistics;

/**
 * The soft values that a capture holds if it is in one particular sample format.
 *
 * @param type the type that the bytes were read as; f32 also stands for the type that the input
 *     declares
 * @param part the one part of complex symbols that was kept; null if all values were
 * @param centred whether the mean was subtracted
 * @param frames the frames that arrived as whole messages
 * @param tags where each tag stands in the stream
 * @param demodulation how the values were made from complex symbols; null if they were captured so
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Signal(
    SampleType type,
    @Nullable ComplexParts part,
    boolean centred,
    float[] stream,
    List<float[]> frames,
    Map<String, List<Integer>> tags,
    @Nullable Demodulation demodulation) {

  /**
   * About this many values of the stream are examined to guess at an offset or at complex symbols.
   */
  private static final int SAMPLE_VALUES = 1 << 18;

  /** Those values are taken in pieces of this length. */
  private static final int SAMPLE_PIECE = 1 << 12;

  /** In a short input, an imbalance must also exceed this many times 1 / sqrt(values). */
  private static final double NOISE_DEVIATIONS = 3;

  /**
   * The weaker of I and Q is taken for noise if their magnitudes differ by this share of their sum.
   */
  private static final double LEAST_IMBALANCE = 0.05;

  /**
   * This signal and the variants that its values suggest, the likeliest first: I or Q alone, and
   * with the mean subtracted.
   */
  List<Signal> variants(boolean complex) {
    float[] sample = sample();
    double imbalance = Samples.statistics(sample).evenOddImbalance();
    List<Signal> variants = new ArrayList<>(withCentredVariant());
    if (Math.abs(imbalance)
        > Math.max(LEAST_IMBALANCE, NOISE_DEVIATIONS / Math.sqrt(sample.length))) {
      variants.addAll(
          0, only(imbalance > 0 ? ComplexParts.REAL : ComplexParts.IMAG).withCentredVariant());
    } else if (complex) {
      variants.addAll(only(ComplexParts.REAL).withCentredVariant());
    }
    return variants;
  }

  /** Values from all over the input, in whole pairs. */
  private float[] sample() {
    List<float[]> pieces = new ArrayList<>(frames);
    int piece = Math.min(stream.length & ~1, SAMPLE_PIECE);
    int stride = piece * (1 + stream.length / SAMPLE_VALUES);
    for (int at = 0; piece > 0 && at < stream.length; at += stride) {
      pieces.add(Arrays.copyOfRange(stream, at, Math.min(stream.length, at + piece)));
    }
    float[] sample = new float[pieces.stream().mapToInt(values -> values.length & ~1).sum()];
    int size = 0;
    for (float[] values : pieces) {
      System.arraycopy(values, 0, sample, size, values.length & ~1);
      size += values.length & ~1;
    }
    return sample;
  }

  private Signal only(ComplexParts kept) {
    Map<String, List<Integer>> halved = new LinkedHashMap<>();
    tags.forEach((key, starts) -> halved.put(key, starts.stream().map(i -> i / 2).toList()));
    return changed(kept, false, halved, values -> kept.softValues(values, 0, values.length));
  }

  /**
   * Subtracts the mean if the values lie on one side of zero. The receiver does that by itself, so
   * it needs no flag.
   */
  private List<Signal> withCentredVariant() {
    FrameStatistics statistics = Samples.statistics(sample());
    if (!statistics.isMostlyOneSided()) {
      return List.of(this);
    }
    float mean = (float) statistics.mean();
    Signal centred = changed(part, true, tags, values -> Samples.minus(values, mean));
    // Bursts of signed values may lie between stretches of an offset.
    return statistics.hasBothSigns() ? List.of(centred, this) : List.of(centred);
  }

  private Signal changed(
      @Nullable ComplexParts kept,
      boolean nowCentred,
      Map<String, List<Integer>> newTags,
      UnaryOperator<float[]> change) {
    return new Signal(
        type,
        kept,
        nowCentred,
        change.apply(stream),
        frames.stream().map(change).toList(),
        newTags,
        demodulation);
  }

  /** The frames at those of these starts that the stream holds whole. */
  List<float[]> framesAt(List<Integer> starts, int length) {
    return starts.stream()
        .filter(start -> start + length <= stream.length)
        .map(start -> Arrays.copyOfRange(stream, start, start + length))
        .toList();
  }

  /** Whether pairs of values may be I and Q of QPSK, in any order and sign. */
  boolean mayBeQpsk() {
    return demodulation == null ? part == null : demodulation.isQpsk();
  }

  String description() {
    if (demodulation != null) {
      return "the soft bits under " + demodulation.settings();
    }
    return (part == null ? "every value" : "the " + part.label() + " part of complex symbols")
        + (centred ? ", about the midpoint" : "");
  }
}
