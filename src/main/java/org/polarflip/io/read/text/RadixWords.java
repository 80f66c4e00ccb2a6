package org.polarflip.io.read.text;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;

/**
 * Soft values as a hardware simulation dumps them: memory words in binary or hex. Hex digits do not
 * show how many bits a word has. But a negative value has its top bit set, so the largest word
 * shows that.
 */
record RadixWords(int radix, int bits, boolean unsigned) {
  private static final Pattern BINARY = Pattern.compile("(?:0b)?[01]{1,32}");
  private static final Pattern HEX = Pattern.compile("(?:0[xX])?\\p{XDigit}{1,8}");
  private static final Pattern DECIMAL = Pattern.compile("\\d++([eE]\\d++)?");

  /** A word of any width, or an address before one, as Verilog writes them. */
  private static final Pattern ANY_WORD = Pattern.compile("(?:@|0[xX])?[\\p{XDigit}_]++:?");

  private static final Pattern WIDE_BINARY = Pattern.compile("(?:0b)?[01_]{33,}+");
  private static final Pattern WIDE_HEX = Pattern.compile("(?:0[xX])?[\\p{XDigit}_]{9,}+");

  /** Fewer cells are too few to detect words by. A guess. */
  private static final int LEAST_WORDS = 8;

  /**
   * The share of cells that must be words. It is below 1, so that a damaged cell is refused as
   * such, and does not change how the others are read. A guess.
   */
  private static final double NEARLY_ALL = 0.95;

  /**
   * Detects the kind of words from the cells of a text's first lines; null if the numbers are
   * decimal.
   */
  static @Nullable RadixWords among(List<List<String>> lines, boolean unsigned, String name) {
    refuseWideWords(lines, name);
    List<List<String>> rows =
        lines.stream().dropWhile(row -> !row.stream().allMatch(RadixWords::isWord)).toList();
    List<String> cells = rows.stream().flatMap(List::stream).toList();
    int radix = cells.size() < LEAST_WORDS ? 0 : radix(cells);
    if (radix == 0) {
      return null;
    }
    List<String> words =
        cells.stream().filter(form(radix).asMatchPredicate()).map(w -> digits(w, radix)).toList();
    // Not the very longest, which may be a title such as "adc".
    int[] lengths = words.stream().mapToInt(String::length).sorted().toArray();
    int digits = lengths[(int) (NEARLY_ALL * (lengths.length - 1))];
    long largest =
        words.stream()
            .filter(word -> word.length() <= digits)
            .mapToLong(word -> Long.parseLong(word, radix))
            .max()
            .orElse(0);
    if (hasAddresses(rows)) {
      throw new BadInputException(
          name + " has a column of addresses before its words; take it out");
    }
    int bits = radix == 2 ? digits : Long.SIZE - Long.numberOfLeadingZeros(largest | 1);
    return new RadixWords(radix, bits, unsigned);
  }

  /**
   * Refuses words of more than 32 bits. Nothing shows how many values each holds, nor at which end
   * the first one is.
   */
  private static void refuseWideWords(List<List<String>> lines, String name) {
    List<String> wide =
        lines.stream()
            .filter(row -> row.stream().allMatch(ANY_WORD.asMatchPredicate()))
            .flatMap(row -> row.stream().filter(RadixWords::isWide).limit(1))
            .toList();
    if (!wide.isEmpty() && 2 * wide.size() >= lines.size()) {
      int radix = wide.stream().allMatch(WIDE_BINARY.asMatchPredicate()) ? 2 : 16;
      throw new BadInputException(
          "%s has words of %d %s digits, too wide for one soft value of up to 32 bits; if each holds several, write them apart, with spaces or line ends between"
              .formatted(
                  name,
                  digits(wide.get(0), radix).replace("_", "").length(),
                  radix == 2 ? "binary" : "hex"));
    }
  }

  private static boolean isWide(String cell) {
    return WIDE_BINARY.matcher(cell).matches()
        || (WIDE_HEX.matcher(cell).matches()
            && !DECIMAL.matcher(cell).matches()
            && !BINARY.matcher(cell).matches());
  }

  private static boolean isWord(String cell) {
    return HEX.matcher(cell).matches() || BINARY.matcher(cell).matches();
  }

  /**
   * 2, 16, or 0 for decimal. Binary needs three digits or more in a third of the cells, and hex
   * needs letters in a tenth. Both shares are guesses.
   */
  private static int radix(List<String> cells) {
    List<String> binary = cells.stream().filter(BINARY.asMatchPredicate()).toList();
    if (binary.size() >= NEARLY_ALL * cells.size()) {
      boolean wide = 3 * binary.stream().filter(cell -> cell.length() >= 3).count() >= cells.size();
      return wide && binary.stream().distinct().count() > 2 ? 2 : 0;
    }
    List<String> hex = cells.stream().filter(HEX.asMatchPredicate()).toList();
    long lettered = hex.stream().filter(DECIMAL.asMatchPredicate().negate()).count();
    return hex.size() >= NEARLY_ALL * cells.size() && lettered > 1 && 10 * lettered >= cells.size()
        ? 16
        : 0;
  }

  private static boolean hasAddresses(List<List<String>> rows) {
    for (int i = 1; i < rows.size() && i < LEAST_WORDS; i++) {
      if (rows.get(i).size() < 2
          || address(rows.get(i)) - address(rows.get(i - 1))
              != Math.max(1, address(rows.get(1)) - address(rows.get(0)))) {
        return false;
      }
    }
    return rows.size() >= LEAST_WORDS;
  }

  private static long address(List<String> row) {
    boolean word = !row.isEmpty() && HEX.matcher(row.get(0)).matches();
    return word ? Long.parseLong(digits(row.get(0), 16), 16) : -1;
  }

  private static Pattern form(int radix) {
    return radix == 2 ? BINARY : HEX;
  }

  private static String digits(String word, int radix) {
    boolean prefixed = word.regionMatches(true, 0, radix == 2 ? "0b" : "0x", 0, 2);
    return prefixed ? word.substring(2) : word;
  }

  /** Null if the cell is no such word. */
  @Nullable Double value(String cell) {
    long word =
        form(radix).matcher(cell).matches() ? Long.parseLong(digits(cell, radix), radix) : -1;
    if (word >>> bits != 0) {
      return null;
    }
    long half = 1L << (bits - 1);
    return (double) ((unsigned ? word : word ^ half) - half);
  }

  String description() {
    return "reading %s words of %d bits as %s"
        .formatted(
            radix == 2 ? "binary" : "hex",
            bits,
            unsigned ? "offset binary" : "two's complement; for offset binary add --format u8");
  }
}
