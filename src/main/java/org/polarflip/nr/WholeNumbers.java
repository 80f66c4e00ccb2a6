package org.polarflip.nr;

import java.util.Locale;
import org.polarflip.BadInputException;
import org.polarflip.util.Terminal;

/** Reads the whole numbers of flags and of a sender's metadata, whatever type they came in. */
public final class WholeNumbers {
  private static final int SHOWN_CHARACTERS = 40;

  private WholeNumbers() {}

  /**
   * A number from 0 to {@code max}: an integer, a whole float, or text in decimal or 0x hex.
   *
   * @throws BadInputException naming {@code what}, for anything else
   */
  public static int upTo(int max, String what, Object value) {
    double number = value instanceof Number given ? given.doubleValue() : parsed(value.toString());
    if (!(number >= 0 && number <= max && number == Math.rint(number))) {
      throw new BadInputException(
          "%s '%s' is not allowed; use a whole number from 0 to %d"
              .formatted(what, Terminal.safe(value.toString(), SHOWN_CHARACTERS), max));
    }
    return (int) number;
  }

  private static double parsed(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    try {
      return word.startsWith("0x")
          ? Integer.parseInt(word.substring(2), 16)
          : Integer.parseInt(word);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
