package org.polarflip.io.read;

import java.util.List;
import java.util.regex.Pattern;
import org.polarflip.BadInputException;
import org.polarflip.util.TextFiles;

/** Recognises the soft values by their name, among a table's columns or a file's arrays. */
public final class SoftValueNames {
  /** Matches the name of a column or an array that holds soft values. */
  public static final Pattern PATTERN = Pattern.compile("(?is).*(llr|soft|value).*");

  private SoftValueNames() {}

  /** Chooses the array to read: the only one, or the only one that is named like soft values. */
  public static String chooseArray(List<String> arrays, String file) {
    List<String> named = arrays.stream().filter(PATTERN.asMatchPredicate()).toList();
    if (arrays.size() == 1 || named.size() == 1) {
      return (arrays.size() == 1 ? arrays : named).get(0);
    }
    throw new BadInputException(
        arrays.isEmpty()
            ? file + " holds no plain array of numbers; save one, outside any struct, cell or table"
            : "%s holds the arrays %s; save the one to read alone, or name it alone llr"
                .formatted(file, TextFiles.quoted(String.join(", ", arrays))));
  }
}
