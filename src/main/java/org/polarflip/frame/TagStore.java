package org.polarflip.frame;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * Keeps a stream's tags, in bounded memory, until their frame is cut. A frame gets the tags on its
 * own values and those since the frame before; of two with one key, the later.
 */
final class TagStore {
  /** A round bound, far above what ordinary tags take. */
  private static final long MAX_BYTES = 16 << 20;

  private final TreeMap<Long, Map<String, Object>> byIndex = new TreeMap<>();
  private long bytes;

  /** The tags before this index have been given to a frame. */
  private long givenUpTo;

  /** Returns false if the oldest tags had to go to make room. */
  boolean add(long index, String key, Object value) {
    Object replaced = byIndex.computeIfAbsent(index, i -> new LinkedHashMap<>()).put(key, value);
    bytes +=
        MetadataSize.ofEntry(key, value)
            - (replaced == null ? 0 : MetadataSize.ofEntry(key, replaced));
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
    if (byIndex.isEmpty()) {
      return;
    }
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

  /** Notes the tags that a frame from this index on may still get. */
  void save(Checkpoint state, long from) {
    Map<Long, Object> waiting = new LinkedHashMap<>();
    byIndex
        .tailMap(Math.min(from, givenUpTo))
        .forEach((index, tags) -> waiting.put(index, new LinkedHashMap<>(tags)));
    state.put("tags", waiting).put("tags_given", givenUpTo);
  }

  void load(Checkpoint state) {
    givenUpTo = state.index("tags_given", 0);
    for (var place : state.byIndex("tags", Map.class, 0).entrySet()) {
      Map<?, ?> tags = place.getValue();
      tags.forEach((key, value) -> add(place.getKey(), key.toString(), value));
    }
  }

  void clear() {
    byIndex.clear();
    bytes = 0;
    givenUpTo = 0;
  }

  private Map<String, Object> removeFirst() {
    Map<String, Object> tags = byIndex.pollFirstEntry().getValue();
    tags.forEach((key, value) -> bytes -= MetadataSize.ofEntry(key, value));
    return tags;
  }
}
