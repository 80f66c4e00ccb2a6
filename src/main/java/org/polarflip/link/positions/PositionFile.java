package org.polarflip.link.positions;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.polarflip.BadInputException;

/**
 * Reads a code's positions: a list counted from 0, a mask of N zeros and ones, or all positions in
 * order of reliability, as AFF3CT and TS 38.212 give them. A reliability or a rank for each
 * position becomes such an order.
 */
public final class PositionFile {
  /** In place of a count: as many as the file names. */
  public static final int ANY_COUNT = -1;

  private final String name;
  private final int length;
  private final int infoCount;
  private final boolean listsFrozen;

  private PositionFile(String name, int length, int infoCount, boolean listsFrozen) {
    this.name = name;
    this.length = length;
    this.infoCount = infoCount;
    this.listsFrozen = listsFrozen;
  }

  /**
   * The information positions, rising, from numbers that name them or the frozen ones.
   *
   * @param infoCount with the CRC
   */
  public static int[] infoPositions(
      int[] numbers, String name, int length, int infoCount, boolean listsFrozen) {
    return new PositionFile(name, length, infoCount, listsFrozen).positions(numbers);
  }

  /** The file's numbers as they stand, or the {@link #ranking} of its reliabilities. */
  public static int[] numbers(Path file) {
    return numbers(PositionNumbers.of(file), file.toString());
  }

  public static int[] parse(String text, int length, int infoCount, boolean listsFrozen) {
    return new PositionFile("text", length, infoCount, listsFrozen)
        .positions(numbers(PositionNumbers.ofText(text, "text"), "text"));
  }

  private static int[] numbers(double[] values, String name) {
    // One stray fraction among positions is a mistake, and no reliability.
    long fractions = Arrays.stream(values).filter(value -> value != (int) value).count();
    if (Integer.bitCount(values.length) == 1
        && fractions > 1 + values.length / 32
        && Arrays.stream(values).noneMatch(Double::isNaN)) {
      return ranking(values);
    }
    return Arrays.stream(values).mapToInt(value -> whole(value, name)).toArray();
  }

  /**
   * The positions by rising reliability. The first, and each that ties with the one before it, is
   * written as its complement (~p). K is not yet known, and a code that would be cut inside a tie
   * is refused later.
   */
  private static int[] ranking(double[] values) {
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(position -> values[position]))
            .mapToInt(position -> position)
            .toArray();
    return IntStream.range(0, order.length)
        .map(i -> i == 0 || values[order[i]] == values[order[i - 1]] ? ~order[i] : order[i])
        .toArray();
  }

  private static int whole(double value, String name) {
    if (value != (int) value) {
      throw new BadInputException(
          "%s holds %s, which is no position; list whole numbers without thousands separators, or a reliability for each of the N positions"
              .formatted(name, value));
    }
    return (int) value;
  }

  /**
   * A table of each position's rank, turned into the positions in order of rank; other numbers as
   * they are. Both hold every number once, but as a rule only one of them makes a polar code.
   */
  public static int[] asOrder(int[] numbers) {
    if (!countsThrough(numbers)) {
      return numbers;
    }
    int first = Arrays.stream(numbers).min().orElseThrow();
    int[] inverse = new int[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      inverse[numbers[i] - first] = i;
    }
    // If the numbers are an order, it is their inverse that holds the ranks.
    return PartialOrder.clearlyFavours(doubles(numbers), doubles(inverse)) ? inverse : numbers;
  }

  private static double[] doubles(int[] numbers) {
    return Arrays.stream(numbers).asDoubleStream().toArray();
  }

  private int[] positions(int[] numbers) {
    int[] unmarked = Arrays.stream(numbers).map(number -> number < 0 ? ~number : number).toArray();
    if (numbers.length > 0
        && numbers[0] < 0
        && Arrays.stream(unmarked).distinct().count() == numbers.length
        && Arrays.stream(unmarked).allMatch(position -> position < numbers.length)) {
      return mostReliableOfRanking(numbers, unmarked);
    }
    if (isOrder(numbers)) {
      return mostReliable(asOrder(numbers));
    }
    if (areReliabilities(numbers)) {
      return positions(ranking(doubles(numbers)));
    }
    boolean mask = numbers.length > 2 && Arrays.stream(numbers).allMatch(v -> v == 0 || v == 1);
    BitSet info = mask ? masked(numbers) : listed(numbers);
    if (listsFrozen) {
      info.flip(0, length);
    }
    checkSense(info, mask);
    return info.stream().toArray();
  }

  /** Whether the numbers are every position of this code or a longer one, from 0 or from 1. */
  private boolean isOrder(int[] numbers) {
    return numbers.length >= length
        && countsThrough(numbers)
        && !(numbers.length == length && infoCount == ANY_COUNT && rises(numbers));
  }

  /** Whether the numbers are every position of some code, from 0 or from 1. */
  private static boolean countsThrough(int[] numbers) {
    int[] sorted = Arrays.stream(numbers).sorted().toArray();
    return Integer.bitCount(numbers.length) == 1
        && (sorted[0] == 0 || sorted[0] == 1)
        && IntStream.range(0, sorted.length).allMatch(i -> sorted[i] == sorted[0] + i);
  }

  private static boolean rises(int[] numbers) {
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i - 1] <= numbers[i]);
  }

  /** N whole numbers that are no order may be scaled weights, or ranks within a longer code. */
  private boolean areReliabilities(int[] numbers) {
    return numbers.length == length
        && 2 * Arrays.stream(numbers).distinct().count() > length
        && !rises(numbers)
        && PartialOrder.violations(doubles(numbers)) == 0;
  }

  private int[] mostReliable(int[] order) {
    if (infoCount == ANY_COUNT) {
      throw refusal("orders all positions by reliability and so does not tell K; give -K");
    }
    if (infoCount < length && rises(order)) {
      throw refusal("counts through all positions; list only the " + kind(listsFrozen) + " ones");
    }
    int first = Arrays.stream(order).min().orElse(0);
    int[] own = Arrays.stream(order).map(p -> p - first).filter(p -> p < length).toArray();
    // On every channel the higher positions are the better ones on the whole.
    long firstHalf = Arrays.stream(own, 0, length / 2).asLongStream().sum();
    long secondHalf = Arrays.stream(own, length / 2, length).asLongStream().sum();
    int from = firstHalf > secondHalf ? 0 : length - infoCount;
    return Arrays.stream(own, from, from + infoCount).sorted().toArray();
  }

  private int[] mostReliableOfRanking(int[] marked, int[] order) {
    if (order.length != length) {
      throw refusal(
          "has reliabilities for %d positions, but N = %d; correct -N"
              .formatted(order.length, length));
    }
    int[] info = mostReliable(order);
    int cut = Arrays.binarySearch(info, order[0]) >= 0 ? infoCount : length - infoCount;
    if (cut < length && marked[cut] < 0) {
      throw refusal(
          "gives positions %d and %d the same reliability, and only one can carry data; save it with more digits, or list the positions"
              .formatted(order[cut - 1], order[cut]));
    }
    return info;
  }

  private BitSet masked(int[] mask) {
    if (mask.length != length) {
      throw refusal(
          "is a mask of %d bits, but N = %d; correct -N or the mask"
              .formatted(mask.length, length));
    }
    BitSet set = new BitSet();
    IntStream.range(0, length).filter(i -> mask[i] == 1).forEach(set::set);
    return set;
  }

  private BitSet listed(int[] positions) {
    if (positions.length == 0 && !(listsFrozen && infoCount == length)) {
      throw refusal("holds no positions; list them as numbers from 0, or as a 0/1 mask");
    }
    if (countsFromOne(positions)) {
      throw refusal(
          "counts positions from 1, as MATLAB does; they count from 0 to %d, so subtract 1 from each"
              .formatted(length - 1));
    }
    BitSet set = new BitSet();
    for (int position : positions) {
      if (position < 0 || position >= length) {
        throw refusal(
            "holds position %d, which is out of range; with N = %d they count from 0 to %d"
                .formatted(position, length, length - 1));
      }
      if (set.get(position)) {
        throw refusal("has position " + position + " repeated; list each one once");
      }
      set.set(position);
    }
    return set;
  }

  /**
   * Whether a list counts from 1. It then lacks 0, and is far more like a polar code with 1
   * subtracted.
   */
  private boolean countsFromOne(int[] positions) {
    if (!Arrays.stream(positions).allMatch(p -> p >= 1 && p <= length)) {
      return false;
    }
    BitSet asIs = new BitSet();
    Arrays.stream(positions).forEach(asIs::set);
    BitSet lowered = asIs.get(1, length + 1);
    if (listsFrozen) {
      asIs.flip(0, length);
      lowered.flip(0, length);
    }
    return PartialOrder.CLEAR_LEAD * violations(lowered)
        < violations(asIs) + (asIs.get(length) && !listsFrozen ? 1 : 0);
  }

  /**
   * Counts the violations of the {@link PartialOrder}: pairs in which the worse position carries
   * data and the better one is frozen.
   */
  private int violations(BitSet info) {
    int count = 0;
    for (int p = info.nextSetBit(0); p >= 0 && p < length; p = info.nextSetBit(p + 1)) {
      for (int bit = 1; bit < length; bit *= 2) {
        count += info.get(p | bit) ? 0 : 1;
      }
    }
    return count;
  }

  private void checkSense(BitSet info, boolean mask) {
    BitSet opposite = (BitSet) info.clone();
    opposite.flip(0, length);
    if (info.get(0)
        && !info.get(length - 1)
        && PartialOrder.CLEAR_LEAD * violations(opposite) < violations(info)) {
      throw refusal(
          "%s the %s positions, not the %s ones; give it as %s"
              .formatted(
                  mask ? "has its ones at" : "lists",
                  kind(!listsFrozen),
                  kind(listsFrozen),
                  listsFrozen ? "--info-set" : "--frozen-set"));
    }
    if (infoCount != ANY_COUNT && info.cardinality() != infoCount) {
      throw refusal(
          "gives %d information positions of N = %d, but K and the CRC need %d; K counts the payload alone, so correct -N, -K or --crc"
              .formatted(info.cardinality(), length, infoCount));
    }
  }

  private static String kind(boolean frozen) {
    return frozen ? "frozen" : "information";
  }

  private BadInputException refusal(String problem) {
    return new BadInputException(name + " " + problem);
  }
}
