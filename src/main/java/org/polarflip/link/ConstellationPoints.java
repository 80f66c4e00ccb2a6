package org.polarflip.link;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.polarflip.BadInputException;
import org.polarflip.Internal;
import org.polarflip.link.positions.ConstellationFile;
import org.polarflip.signal.symbols.Constellation;

/**
 * The points of a constellation, given in place as I and Q in turn or in a file. The file is read
 * once, when they are first needed. Lists of the same numbers are equal.
 */
@Internal
public final class ConstellationPoints implements FileOrList {
  private final String name;
  private final @Nullable Path file;
  private float @Nullable [] parts;
  private @Nullable Constellation constellation;

  private ConstellationPoints(RawValue given) {
    if (given.isList()) {
      name = "the list for " + given.flag();
      file = null;
      List<RawValue> items = given.items();
      parts = new float[items.size()];
      for (int i = 0; i < parts.length; i++) {
        parts[i] = (float) ValueForm.number(items.get(i), "");
      }
    } else {
      name = given.fileName();
      file = Path.of(name);
    }
  }

  static ValueForm<ConstellationPoints> form() {
    return new ValueForm<>(
        "FILE",
        ConstellationPoints::new,
        ConstellationPoints::written,
        List.of(List.of(1.0, 0.0, 0.0, 1.0, 0.0, -1.0, -1.0, 0.0)));
  }

  /** The numbers themselves, which a recording stores in place of a file's name. */
  private List<Double> written() {
    float[] numbers = parts();
    return IntStream.range(0, numbers.length).mapToObj(i -> (double) numbers[i]).toList();
  }

  @Override
  public @Nullable Path file() {
    return file;
  }

  private synchronized float[] parts() {
    if (parts == null) {
      parts = ConstellationFile.read(Path.of(name));
    }
    return parts;
  }

  synchronized Constellation constellation() {
    if (constellation == null) {
      float[] numbers = parts();
      try {
        constellation = Constellation.of(numbers);
      } catch (BadInputException e) {
        throw new BadInputException(name + ": " + e.getMessage(), e);
      }
    }
    return constellation;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ConstellationPoints points && Arrays.equals(parts(), points.parts());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(parts());
  }

  @Override
  public String toString() {
    return name;
  }
}
