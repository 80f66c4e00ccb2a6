package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.Objects;
import org.polarflip.frame.MetadataSize;

/** Numbers of one type, kept in the bytes that they came in. */
public final class UniformVector extends AbstractList<Object> implements PmtOnly {
  final ElementType element;
  final byte[] bytes;

  UniformVector(ElementType element, byte[] bytes) {
    this.element = element;
    this.bytes = bytes;
  }

  @Override
  public Object get(int index) {
    int at = Objects.checkIndex(index, size()) * element.bytes;
    return element.read(ByteBuffer.wrap(bytes, at, element.bytes));
  }

  @Override
  public int size() {
    return bytes.length / element.bytes;
  }

  @Override
  public long heapBytes() {
    return (long) MetadataSize.OBJECT_BYTES + bytes.length;
  }
}
