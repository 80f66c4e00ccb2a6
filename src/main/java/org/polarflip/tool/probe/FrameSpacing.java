package org.polarflip.tool.probe;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds how far apart frames are without knowing their code: from the lengths of messages, from
 * tags, or from a sync word that recurs. If the stream is folded at the right period, the frames'
 * signs agree only in their sync word.
 */
final class FrameSpacing {
  /** In values. */
  private static final int SHORTEST_SYNC_WORD = 16;

  /** The most values between two frames, their sync word included. */
  private static final int LONGEST_GAP = 256;

  /** The fewest frames that must be folded onto each other to find a sync word. */
  private static final int LEAST_FRAMES = 6;

  /** The most frames that are folded. */
  private static final int MOST_FRAMES = 16;

  private static final int SHORTEST_CODE = 32;

  /**
   * How far the squared mean sign in a sync word must exceed that of the whole period. It is 0.7 in
   * a sync word at 0 dB, and in data one over the number of frames.
   */
  private static final double LEAST_CONTRAST = 0.42;

  /** A sync word that ends just before {@code firstEnd}, and then again after each period. */
  record Recurrence(int period, int firstEnd, int count, double contrast) {
    /** Where each of the sync words ends, moved by so many values. */
    List<Integer> ends(int shift) {
      return IntStream.range(0, count).mapToObj(i -> firstEnd + shift + i * period).toList();
    }
  }

  private FrameSpacing() {}

  /** The distances between frames that the input shows. */
  static List<Integer> distances(Signal signal) {
    List<Integer> distances = new ArrayList<>();
    signal.frames().forEach(frame -> distances.add(frame.length));
    for (List<Integer> starts : signal.tags().values()) {
      IntStream.range(1, starts.size())
          .map(i -> starts.get(i) - starts.get(i - 1))
          .filter(distance -> distance > 0)
          .min()
          .ifPresent(distances::add);
    }
    return distances.stream().distinct().toList();
  }

  /**
   * The values of N that fit those distances, or that fit between the recurrences of a sync word.
   */
  static List<Integer> codeLengths(Signal signal) {
    Stream<Integer> fromSyncWord =
        Stream.iterate(SHORTEST_CODE, n -> n * LEAST_FRAMES < signal.stream().length, n -> 2 * n)
            .filter(length -> recurrence(signal.stream(), length).isPresent())
            .limit(1);
    return Stream.concat(distances(signal).stream().map(Integer::highestOneBit), fromSyncWord)
        .distinct()
        .toList();
  }

  /** The sync word between frames of this length, if they follow each other at even distances. */
  static Optional<Recurrence> recurrence(float[] values, int length) {
    int longest = length + Math.min(Math.max(length, SHORTEST_SYNC_WORD), LONGEST_GAP);
    int from = Samples.strongestStretch(values, MOST_FRAMES * longest);
    byte[] signs = new byte[Math.min(values.length - from, MOST_FRAMES * longest)];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = (byte) Math.signum(Samples.finite(values[from + i]));
    }
    Recurrence best = null;
    for (int period = length + SHORTEST_SYNC_WORD; period <= longest; period++) {
      int count = Math.min(MOST_FRAMES, signs.length / period);
      if (count >= LEAST_FRAMES) {
        Recurrence found = fold(signs, from, period, count, period - length);
        best = best == null || found.contrast() > best.contrast() ? found : best;
      }
    }
    return Optional.ofNullable(best).filter(found -> found.contrast() > LEAST_CONTRAST);
  }

  /** Adds up the signs of several periods, and finds the stretch in which they agree best. */
  private static Recurrence fold(byte[] signs, int from, int period, int count, int gap) {
    int[] sums = new int[period];
    for (int frame = 0; frame < count; frame++) {
      for (int i = 0; i < period; i++) {
        sums[i] += signs[frame * period + i];
      }
    }
    // Running sums over two periods, since the sync word may wrap around the end of one.
    double[] agreementUpTo = new double[2 * period + 1];
    for (int i = 0; i < 2 * period; i++) {
      double mean = (double) sums[i < period ? i : i - period] / count;
      agreementUpTo[i + 1] = agreementUpTo[i] + mean * mean;
    }
    double average = agreementUpTo[period] / period;
    int windowEnd = period;
    for (int i = period; i < 2 * period; i++) {
      if (agreementBefore(i, agreementUpTo) > agreementBefore(windowEnd, agreementUpTo)) {
        windowEnd = i;
      }
    }
    double peak = agreementBefore(windowEnd, agreementUpTo);
    // The sync word continues while the agreement is nearer to its peak than to the average.
    double threshold = (peak + average) / 2;
    int wordEnd = windowEnd;
    for (int i = windowEnd; i <= Math.min(2 * period, windowEnd + gap - SHORTEST_SYNC_WORD); i++) {
      if (agreementUpTo[i] - agreementUpTo[wordEnd] > threshold * (i - wordEnd)) {
        wordEnd = i;
      }
    }
    return new Recurrence(period, from + wordEnd % period, count, peak - average);
  }

  /** The mean agreement in a window as long as the shortest sync word. */
  private static double agreementBefore(int end, double[] agreementUpTo) {
    return (agreementUpTo[end] - agreementUpTo[end - SHORTEST_SYNC_WORD]) / SHORTEST_SYNC_WORD;
  }
}
