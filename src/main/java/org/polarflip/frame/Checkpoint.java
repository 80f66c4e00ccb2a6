package org.polarflip.frame;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A framer's state in the middle of a stream, as named entries. Recordings store it, so the names
 * stay, and what is read from it is checked: a missing or impossible entry is an {@link
 * IllegalArgumentException}.
 */
record Checkpoint(Map<String, Object> entries) {
  /** Sums of two numbers up to this cannot overflow. */
  private static final long LARGEST = 1L << 61;

  Checkpoint() {
    this(new LinkedHashMap<>());
  }

  Checkpoint put(String name, long number) {
    entries.put(name, number);
    return this;
  }

  /** Stores values by their stream index. */
  Checkpoint put(String name, Map<Long, ?> byIndex) {
    Map<String, Object> table = new LinkedHashMap<>();
    byIndex.forEach((index, value) -> table.put(index.toString(), value));
    entries.put(name, table);
    return this;
  }

  /** A stream index, or another large count. */
  long index(String name, long least) {
    if (entries.get(name) instanceof Long number && number >= least && number <= LARGEST) {
      return number;
    }
    throw impossible(name);
  }

  int count(String name, int most) {
    return (int) Math.min(most, index(name, 0));
  }

  <T> Map<Long, T> byIndex(String name, Class<T> type, long least) {
    if (!(entries.get(name) instanceof Map<?, ?> table)) {
      throw impossible(name);
    }
    Map<Long, T> values = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : table.entrySet()) {
      long index = Long.parseLong(entry.getKey().toString());
      if (index < least || index > LARGEST || !type.isInstance(entry.getValue())) {
        throw impossible(name);
      }
      values.put(index, type.cast(entry.getValue()));
    }
    return values;
  }

  private static IllegalArgumentException impossible(String name) {
    return new IllegalArgumentException("a framer's " + name + " is missing or impossible");
  }
}
