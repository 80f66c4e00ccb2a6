package org.polarflip.io.format.pmt;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.MetadataSize;

/** A list of pairs, or a dictionary with a key that is no text, by the text of its keys. */
public final class PmtMap extends AbstractMap<String, Object> implements PmtOnly {
  final PmtList pairs;
  private final Map<String, Object> byText = new LinkedHashMap<>();

  /** Of two pairs with one key it shows the first, which GNU Radio would find. */
  PmtMap(PmtList pairs) {
    this.pairs = pairs;
    for (int i = pairs.size() - 1; i >= 0; i--) {
      PmtList pair = (PmtList) pairs.get(i);
      byText.put(PmtReader.asKey(pair.get(0)), pair.get(1));
    }
  }

  /** The same as a plain map, if all its keys are text. */
  Map<String, Object> simplified() {
    return pairs.stream().allMatch(pair -> ((PmtList) pair).get(0) instanceof String)
        ? byText
        : this;
  }

  @Override
  public @Nullable Object get(Object key) {
    return byText.get(key);
  }

  @Override
  public Set<Entry<String, Object>> entrySet() {
    return Collections.unmodifiableMap(byText).entrySet();
  }

  @Override
  public long heapBytes() {
    return pairs.heapBytes()
        + MetadataSize.OBJECT_BYTES * (3L + 2L * size())
        + byText.keySet().stream().mapToLong(MetadataSize::of).sum();
  }
}
