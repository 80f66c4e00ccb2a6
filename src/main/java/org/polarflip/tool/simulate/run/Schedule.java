package org.polarflip.tool.simulate.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;

/**
 * Hands a run's frames to threads in blocks, and adds up their counts in the blocks' order. What
 * was counted past a decoder's limit is thrown away, so the number of threads changes nothing.
 * Thread-safe.
 */
final class Schedule {
  /** A range of frames, with empty counts for each decoder that may still need them. */
  record Block(long from, long to, Map<Integer, ErrorCounts> counts) {}

  private final Run run;
  private final List<ErrorCounts> counts;
  private final long[] resumedAt;
  private final long frameLimit;
  private final long errorLimit;
  private final int blockFrames;
  private final TreeMap<Long, Optional<Block>> outstanding = new TreeMap<>();
  private long next;

  Schedule(Run run, Results results) {
    this.run = run;
    counts =
        run.decoders().stream()
            .map(decoder -> results.counts(run.point().conditions(), decoder).copy())
            .toList();
    resumedAt = counts.stream().mapToLong(ErrorCounts::frames).toArray();
    frameLimit = results.shard().frames(run.limits().frames());
    errorLimit = results.shard().errors(run.limits().errors());
    blockFrames = SimulationLoop.blockFrames(run.point());
  }

  /** The next block; empty when no decoder needs another. */
  synchronized Optional<Block> take() {
    long from =
        unfinishedDecoders().mapToLong(k -> Math.max(next, resumedAt[k])).min().orElse(frameLimit);
    if (from >= frameLimit) {
      return Optional.empty();
    }
    next = Math.min(frameLimit, (from / blockFrames + 1) * blockFrames);
    Map<Integer, ErrorCounts> empty = new TreeMap<>();
    for (int k : unfinishedDecoders().toArray()) {
      if (resumedAt[k] <= from) {
        empty.put(k, new ErrorCounts());
      } else {
        next = Math.min(next, resumedAt[k]);
      }
    }
    outstanding.put(from, Optional.empty());
    return Optional.of(new Block(from, next, empty));
  }

  synchronized void give(Block counted) {
    outstanding.put(counted.from(), Optional.of(counted));
    while (!outstanding.isEmpty() && outstanding.firstEntry().getValue().isPresent()) {
      Block first = outstanding.pollFirstEntry().getValue().orElseThrow();
      first
          .counts()
          .forEach(
              (k, ofBlock) -> {
                if (!finished(k)) {
                  counts.get(k).add(ofBlock);
                }
              });
    }
  }

  synchronized boolean finished() {
    return unfinishedDecoders().findAny().isEmpty();
  }

  /** The share of the work that the slowest decoder has done. */
  synchronized double progress() {
    return unfinishedDecoders()
        .mapToObj(counts::get)
        .mapToDouble(
            t -> Math.max((double) t.frames / frameLimit, (double) t.frameErrors / errorLimit))
        .reduce(1, Math::min);
  }

  /** A copy of the counts so far. */
  synchronized List<Row> rows() {
    return IntStream.range(0, counts.size())
        .mapToObj(
            k -> new Row(run.point().conditions(), run.decoders().get(k), counts.get(k).copy()))
        .toList();
  }

  private IntStream unfinishedDecoders() {
    return IntStream.range(0, counts.size()).filter(k -> !finished(k));
  }

  private boolean finished(int decoder) {
    ErrorCounts soFar = counts.get(decoder);
    return soFar.frames >= frameLimit
        || (soFar.frameErrors >= errorLimit && soFar.frames % blockFrames == 0);
  }
}
