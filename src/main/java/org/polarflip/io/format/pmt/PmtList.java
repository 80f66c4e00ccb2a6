package org.polarflip.io.format.pmt;

import java.util.AbstractList;
import java.util.List;
import org.polarflip.frame.MetadataSize;

/** A PMT vector, list, pair or dictionary, as a List that remembers which of them it was. */
public final class PmtList extends AbstractList<Object> implements PmtOnly {
  enum Kind {
    VECTOR,
    /** Pairs that end in nil. */
    LIST,
    /** A pair, or pairs whose last item stands in place of nil. */
    DOTTED,
    /** A dictionary's entries, each a pair, the newest first. */
    DICTIONARY
  }

  final Kind kind;
  private final List<Object> items;

  PmtList(Kind kind, List<Object> items) {
    this.kind = kind;
    this.items = List.copyOf(items);
  }

  static PmtList pair(Object first, Object second) {
    return new PmtList(Kind.DOTTED, List.of(first, second));
  }

  @Override
  public Object get(int index) {
    return items.get(index);
  }

  @Override
  public int size() {
    return items.size();
  }

  @Override
  public long heapBytes() {
    return MetadataSize.OBJECT_BYTES + MetadataSize.of(items);
  }
}
