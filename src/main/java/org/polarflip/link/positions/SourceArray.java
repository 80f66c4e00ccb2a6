package org.polarflip.link.positions;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;
import org.polarflip.io.read.text.Tokenizer;
import org.polarflip.util.TextFiles;

/** An array in C source code: positions, a mask, or a mask that is packed into machine words. */
final class SourceArray {
  private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?(\\*/|\\z)|//[^\\n]*+");
  private static final Pattern ARRAY =
      Pattern.compile("\\b(\\w++)\\s*+(?:\\[[^\\[\\]]*+]\\s*+)?=\\s*+\\{([^{}]*+)}");
  private static final Pattern INTEGER =
      Pattern.compile("(?i)(0x\\p{XDigit}{1,16}|\\d{1,20})[ul]{0,3}");
  private static final Pattern NARROW_TYPE =
      Pattern.compile("\\b(?:uint(8|16)_t|unsigned char)\\b");

  /** No position has more bits than this, even if it counts from 1 to 65536. */
  private static final int POSITION_BITS = 17;

  private SourceArray() {}

  /** Empty if the text has no such array of integers. */
  static Optional<double[]> in(String text, String name) {
    String source = COMMENT.matcher(text).replaceAll(" ");
    List<MatchResult> arrays = ARRAY.matcher(source).results().toList();
    if (arrays.size() > 1) {
      List<String> names = arrays.stream().map(array -> array.group(1)).toList();
      throw new BadInputException(
          "%s holds the arrays %s; copy the one of this code into a file of its own"
              .formatted(name, TextFiles.quoted(String.join(", ", names))));
    }
    if (arrays.isEmpty()) {
      return Optional.empty();
    }
    List<String> items = Tokenizer.cells(arrays.get(0).group(2), true);
    if (!items.stream().allMatch(INTEGER.asMatchPredicate())) {
      return Optional.of(PositionNumbers.ofText(arrays.get(0).group(2), name));
    }
    List<BigInteger> numbers = items.stream().map(SourceArray::integer).toList();
    int width = wordBits(numbers, source, items.stream().anyMatch(SourceArray::isHex));
    return Optional.of(
        width == 0
            ? numbers.stream().mapToDouble(BigInteger::doubleValue).toArray()
            : unpacked(numbers, width));
  }

  private static boolean isHex(String item) {
    return item.regionMatches(true, 0, "0x", 0, 2);
  }

  private static BigInteger integer(String item) {
    String digits = item.replaceFirst("(?i)[ul]+$", "");
    return isHex(item) ? new BigInteger(digits.substring(2), 16) : new BigInteger(digits);
  }

  /**
   * The width of the machine words that a mask is packed into; 0 if it is not packed. Words of 8 or
   * 16 bits look like positions, but some of them repeat.
   */
  private static int wordBits(List<BigInteger> numbers, String source, boolean hex) {
    int bits = numbers.stream().mapToInt(BigInteger::bitLength).max().orElse(0);
    if (bits > POSITION_BITS) {
      return bits > Integer.SIZE ? Long.SIZE : Integer.SIZE;
    }
    int declared =
        NARROW_TYPE
            .matcher(source)
            .results()
            .mapToInt(type -> "16".equals(type.group(1)) ? 16 : 8)
            .findFirst()
            .orElse(0);
    boolean repeats = numbers.stream().distinct().count() < numbers.size();
    return hex && repeats && bits == declared ? declared : 0;
  }

  /** The lowest bit comes first, unless only the other order gives anything like a polar code. */
  private static double[] unpacked(List<BigInteger> words, int width) {
    double[] lowFirst = new double[words.size() * width];
    Arrays.setAll(lowFirst, i -> words.get(i / width).testBit(i % width) ? 1 : 0);
    double[] highFirst = new double[lowFirst.length];
    Arrays.setAll(highFirst, i -> lowFirst[i ^ (width - 1)]);
    return PartialOrder.clearlyFavours(highFirst, lowFirst) ? highFirst : lowFirst;
  }
}
