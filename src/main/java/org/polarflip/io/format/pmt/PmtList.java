package org.polarflip.io.format.pmt;

import java.util.AbstractList;
import java.util.List;
import org.polarflip.frame.MetadataSize;

/** Items in order that are no tuple. */
public final class PmtList extends AbstractList<Object> implements PmtOnly {
  enum Shape {
    VECTOR,
    /** Pairs that end in nil. */
    LIST,
    /** A pair, or pairs whose last item stands in place of nil. */
    DOTTED,
    /** A dictionary's entries, each a pair, the newest first. */
    DICTIONARY
  }

  final Shape shape;
  private final List<Object> items;

  PmtList(Shape shape, List<Object> items) {
    this.shape = shape;
    this.items = List.copyOf(items);
  }

  static PmtList pair(Object first, Object second) {
    return new PmtList(Shape.DOTTED, List.of(first, second));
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
