package org.polarflip.decode.vector.sc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Proposition 1 for attempts that run many at a time, against sorting every flip set there is. */
class FlipSearchTest {
  private static final int INFO_BITS = 10;

  /** A test frame. Flip sets are bit masks; an LLR depends on the flips before it, as in SC. */
  private record Frame(long seed, int range, int passOneIn, MetricTable table) {
    byte llr(int set, int index) {
      return (byte)
          new SplittableRandom(seed + 32L * (set & ((1 << index) - 1)) + index)
              .nextInt(-range, range + 1);
    }

    boolean passes(int set) {
      return new SplittableRandom(~seed + set).nextInt(passOneIn) == 0;
    }

    int metric(int set) {
      int metric = 0;
      for (int i = 0; set >> i != 0; i++) {
        metric += table.penalty(llr(set, i)) + (set >> i & 1) * table.magnitude(llr(set, i));
      }
      return metric;
    }

    /** Metric and last flip, and then the same of each ancestor. */
    int[] sortKey(int set) {
      return IntStream.iterate(set, rest -> rest != 0, rest -> rest - Integer.highestOneBit(rest))
          .flatMap(rest -> IntStream.of(metric(rest), Integer.highestOneBit(rest)))
          .toArray();
    }
  }

  @Test
  void anyNumberAtATimeEndsWhereBruteForceDoes() {
    Random random = new Random(5);
    for (int round = 0; round < 300; round++) {
      MetricTable table = new MetricTable(random.nextBoolean() ? 0.1 : Double.POSITIVE_INFINITY);
      Frame frame =
          new Frame(
              random.nextLong(), random.nextBoolean() ? 2 : 63, 1 + random.nextInt(300), table);
      int budget = 1 + random.nextInt(random.nextBoolean() ? 10 : 400);
      int maxOrder = random.nextBoolean() ? Integer.MAX_VALUE : 1 + random.nextInt(3);
      int[][] keys =
          IntStream.range(0, 1 << INFO_BITS).mapToObj(frame::sortKey).toArray(int[][]::new);
      List<Integer> order =
          IntStream.range(0, keys.length)
              .filter(set -> Integer.bitCount(set) <= maxOrder)
              .boxed()
              .sorted(Comparator.comparing(set -> keys[set], Arrays::compare))
              .limit(budget + 1)
              .toList();
      List<Integer> expected =
          order.stream()
              .filter(frame::passes)
              .findFirst()
              .map(set -> List.of(set, order.indexOf(set)))
              .orElse(List.of(-1, order.size() - 1));

      FlipSearch search = new FlipSearch(table, INFO_BITS, budget);
      for (int lanes : new int[] {1, 3, 64}) {
        search.begin(budget, maxOrder);
        assertEquals(expected, run(search, frame, lanes), "round " + round + ", lanes " + lanes);
      }
    }
  }

  private static List<Integer> run(FlipSearch search, Frame frame, int lanes) {
    byte[] llrs = new byte[INFO_BITS];
    for (int ready = search.ready(); ready > 0; ready = search.ready()) {
      int first = search.started();
      search.start(Math.min(ready, lanes));
      for (int attempt = first; attempt < search.started(); attempt++) {
        int set = setOf(search, attempt);
        if (frame.passes(set)) {
          search.passed(attempt);
        } else {
          IntStream.range(0, INFO_BITS).forEach(i -> llrs[i] = frame.llr(set, i));
          search.failed(attempt, llrs, 0, 1);
        }
      }
    }
    int winner = search.winner();
    return winner < 0
        ? List.of(-1, search.spent())
        : List.of(setOf(search, winner), search.rank(winner));
  }

  private static int setOf(FlipSearch search, int attempt) {
    return attempt == 0 ? 0 : 1 << search.lastFlip(attempt) | setOf(search, search.parent(attempt));
  }
}
