package org.polarflip.link;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.polarflip.Internal;
import org.polarflip.link.positions.PositionFile;

/**
 * Whole numbers, given in place or in a file. The file is read once, when they are first needed, so
 * one that another setting replaces need not exist. Lists of the same numbers are equal.
 */
@Internal
public final class NumberList implements FileOrList {
  private final String name;
  private final @Nullable Path file;
  private int @Nullable [] numbers;

  NumberList(RawValue given) {
    if (given.isList()) {
      name = "the list for " + given.flag();
      file = null;
      numbers = given.items().stream().mapToInt(ValueForm::whole).toArray();
    } else {
      name = given.fileName();
      file = Path.of(name);
    }
  }

  static ValueForm<NumberList> form(List<Integer> example) {
    return new ValueForm<>("FILE", NumberList::new, NumberList::written, List.of(example));
  }

  /** The numbers themselves, which a recording stores in place of a file's name. */
  List<Integer> written() {
    return Arrays.stream(numbers()).boxed().toList();
  }

  /** Where they come from, for messages. */
  String name() {
    return name;
  }

  @Override
  public @Nullable Path file() {
    return file;
  }

  synchronized int[] numbers() {
    if (numbers == null) {
      numbers = PositionFile.numbers(Path.of(name));
    }
    return numbers.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NumberList list && Arrays.equals(numbers(), list.numbers());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(numbers());
  }

  @Override
  public String toString() {
    return name;
  }
}
