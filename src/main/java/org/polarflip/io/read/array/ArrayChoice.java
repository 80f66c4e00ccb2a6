package org.polarflip.io.read.array;

import java.util.List;
import org.polarflip.BadInputException;
import org.polarflip.io.read.text.TextHeader;
import org.polarflip.util.TextFiles;

/** Which of the arrays in a container is meant. Scalars and text beside it do not count. */
public final class ArrayChoice {
  private ArrayChoice() {}

  /** The only one, or the only one that is named like soft values. */
  public static String among(List<String> arrays, String file) {
    List<String> named = arrays.stream().filter(TextHeader.SOFT_NAME.asMatchPredicate()).toList();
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
