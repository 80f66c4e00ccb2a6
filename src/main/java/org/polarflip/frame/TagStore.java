package org.polarflip.frame;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps a stream's tags, in bounded memory, until their frame is cut. A frame gets the tags on its
 * own values and those since the frame before; of two with one key, the later.
 */
final class TagStore {
  private static final long MAX_BYTES = 16 << 20;
  private static final int OBJECT_BYTES = 48;

  private final TreeMap<Long, Map<String, Object>> byIndex = new TreeMap<>();
  private long bytes;
  private long givenUpTo;

  /** Returns false if the oldest tags had to go to make room. */
  boolean add(long index, String key, Object value) {
    Object replaced = byIndex.computeIfAbsent(index, i -> new LinkedHashMap<>()).put(key, value);
    bytes += weight(key, value) - (replaced == null ? 0 : weight(key, replaced));
    boolean fits = bytes <= MAX_BYTES;
    while (bytes > MAX_BYTES) {
      removeFirst();
    }
    return fits;
  }

  /** The metadata of the frame from {@code start} up to {@code end}. */
  Map<String, Object> take(long start, long end) {
    long from = Math.min(start, givenUpTo);
    givenUpTo = end;
    if (byIndex.isEmpty() || byIndex.lastKey() < from) {
      return Map.of();
    }
    Map<String, Object> metadata = new LinkedHashMap<>();
    byIndex.subMap(from, end).values().forEach(metadata::putAll);
    return metadata;
  }

  /** No frame will start before this index: merges the tags there that still wait for one. */
  void release(long index) {
    Map<String, Object> waiting = new LinkedHashMap<>();
    while (!byIndex.isEmpty() && byIndex.firstKey() < index) {
      boolean given = byIndex.firstKey() < givenUpTo;
      Map<String, Object> tags = removeFirst();
      if (!given) {
        waiting.putAll(tags);
      }
    }
    waiting.forEach((key, value) -> add(index - 1, key, value));
  }

  void clear() {
    byIndex.clear();
    bytes = 0;
    givenUpTo = 0;
  }

  private Map<String, Object> removeFirst() {
    Map<String, Object> tags = byIndex.pollFirstEntry().getValue();
    tags.forEach((key, value) -> bytes -= weight(key, value));
    return tags;
  }

  private static long weight(Object key, Object value) {
    return 2L * OBJECT_BYTES + weight(key) + weight(value);
  }

  private static long weight(Object value) {
    long weight = OBJECT_BYTES;
    if (value instanceof String text) {
      weight += text.length();
    } else if (value instanceof byte[] blob) {
      weight += blob.length;
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        weight += weight(item);
      }
    } else if (value instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        weight += weight(entry.getKey(), entry.getValue());
      }
    }
    return weight;
  }
}
