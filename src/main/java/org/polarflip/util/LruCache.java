package org.polarflip.util;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * A cache for values that are expensive to make. The least recently used one makes room. Not
 * thread-safe.
 */
public final class LruCache<K, V> {
  private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);
  private final int maxCount;
  private final long maxWeight;
  private final ToLongFunction<V> weigher;
  private long weight;

  public LruCache(int maxCount) {
    this(maxCount, 0, value -> 0);
  }

  /** The newest value is kept whatever it weighs. */
  public LruCache(int maxCount, long maxWeight, ToLongFunction<V> weigher) {
    this.maxCount = maxCount;
    this.maxWeight = maxWeight;
    this.weigher = weigher;
  }

  /** The key's value, which is made if it is not kept. */
  public V get(K key, Function<K, V> maker) {
    V value = values.get(key);
    if (value == null) {
      value = maker.apply(key);
      weight += weigher.applyAsLong(value);
      while (!values.isEmpty() && (weight > maxWeight || values.size() >= maxCount)) {
        remove(values.keySet().iterator().next());
      }
      values.put(key, value);
    }
    return value;
  }

  public void remove(K key) {
    V gone = values.remove(key);
    if (gone != null) {
      weight -= weigher.applyAsLong(gone);
    }
  }
}
