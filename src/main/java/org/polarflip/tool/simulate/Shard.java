package org.polarflip.tool.simulate;

import org.polarflip.BadInputException;

/**
 * One of {@code count} parts of a run, for separate machines: every {@code count}-th frame. The
 * index counts from 1.
 */
public record Shard(int index, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  /** Checks that there is such a shard. */
  public Shard {
    if (index < 1 || index > count) {
      throw new BadInputException(
          "shard %d/%d does not exist; shards count from 1, as in 1/4 to 4/4"
              .formatted(index, count));
    }
  }

  /** Reads I/N. */
  public static Shard parse(String text) {
    if (!text.matches("\\d{1,6}/\\d{1,6}")) {
      throw new BadInputException("shard '" + text + "' is not I/N; try 1/4 for the first of four");
    }
    String[] parts = text.split("/", 2);
    return new Shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
  }

  /** The number in the whole run of one of this shard's frames. */
  long frame(long numberInShard) {
    return numberInShard * count + index - 1;
  }

  /** This shard's part of a total of frames. */
  public long frames(long total) {
    return total / count + (total % count >= index ? 1 : 0);
  }

  /** This shard's part of a total of errors, rounded up. */
  public long errors(long total) {
    return (total - 1) / count + 1;
  }

  @Override
  public String toString() {
    return index + "/" + count;
  }
}
