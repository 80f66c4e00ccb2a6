package org.polarflip.gnuradio;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;

/** Serialises PMTs byte for byte as GNU Radio 3.10 does. */
final class PmtWriter {
  private static final int MAX_SYMBOL_BYTES = 1024;
  private static final int SPARE_BYTES = 1024;

  private final boolean forGnuRadio;
  private ByteBuffer out = ByteBuffer.allocate(256);

  /** With {@code forGnuRadio}, changes the few values that GNU Radio writes but cannot read. */
  PmtWriter(boolean forGnuRadio) {
    this.forGnuRadio = forGnuRadio;
  }

  byte[] toBytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  PmtWriter pair(Object first, Object second) {
    tag(Pmt.PAIR, 0);
    return value(first).value(second);
  }

  PmtWriter value(Object value) {
    if (value instanceof Boolean truth) {
      tag(truth ? Pmt.TRUE : Pmt.FALSE, 0);
    } else if (value == Nil.NIL) {
      tag(Pmt.NIL, 0);
    } else if (value instanceof String text) {
      symbol(text.getBytes(StandardCharsets.UTF_8));
    } else if (value instanceof RawSymbol raw) {
      symbol(raw.bytes());
    } else if (value instanceof Double || value instanceof Float) {
      tag(Pmt.DOUBLE, 8).putDouble(((Number) value).doubleValue());
    } else if (value instanceof Long || value instanceof Integer) {
      integer(((Number) value).longValue());
    } else if (value instanceof Unsigned unsigned) {
      tag(Pmt.UINT64, 8).putLong(unsigned.bits());
    } else if (value instanceof Complex complex) {
      tag(Pmt.COMPLEX, 16).putDouble(complex.real()).putDouble(complex.imag());
    } else if (value instanceof byte[] bytes) {
      vector(Element.U8, bytes.length).put(bytes);
    } else if (value instanceof int[] integers) {
      vector(Element.S32, integers.length).asIntBuffer().put(integers);
      out.position(out.position() + integers.length * Integer.BYTES);
    } else if (value instanceof float[] floats) {
      vector(Element.F32, floats.length).asFloatBuffer().put(floats);
      out.position(out.position() + floats.length * Float.BYTES);
    } else if (value instanceof UniformVector numbers) {
      vector(numbers.element, numbers.size()).put(numbers.bytes);
    } else if (value instanceof PmtList list) {
      list(list);
    } else if (value instanceof PmtMap map) {
      list(map.pairs);
    } else if (value instanceof List<?> list) {
      // An empty tuple throws in GNU Radio's reader, and that ends the flowgraph.
      sequence(list.isEmpty() && forGnuRadio ? Pmt.VECTOR : Pmt.TUPLE, list);
    } else if (value instanceof Map<?, ?> map) {
      dictionary(map);
    } else {
      throw new IllegalArgumentException("no PMT holds a " + value.getClass().getName());
    }
    return this;
  }

  private void integer(long value) {
    if (value == (int) value) {
      tag(Pmt.INT32, 4).putInt((int) value);
    } else {
      tag(Pmt.INT64, 8).putLong(value);
    }
  }

  private void sequence(int type, List<?> items) {
    tag(type, 4).putInt(items.size());
    items.forEach(this::value);
  }

  private void list(PmtList list) {
    switch (list.shape) {
      case VECTOR -> sequence(Pmt.VECTOR, list);
      case LIST -> cells(Pmt.PAIR, list, Nil.NIL);
      case DICTIONARY -> cells(Pmt.DICT, list, Nil.NIL);
      case DOTTED -> cells(Pmt.PAIR, list.subList(0, list.size() - 1), list.get(list.size() - 1));
    }
  }

  private void cells(int type, List<Object> items, Object end) {
    for (Object item : items) {
      tag(type, 0);
      value(item);
    }
    value(end);
  }

  private void symbol(byte[] bytes) {
    int length = forGnuRadio ? Math.min(bytes.length, MAX_SYMBOL_BYTES) : bytes.length;
    while (length > 0 && length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
      length--; // Never cut inside a character.
    }
    tag(Pmt.SYMBOL, 2 + length).putShort((short) length).put(bytes, 0, length);
  }

  private void dictionary(Map<?, ?> map) {
    List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
    for (int i = entries.size() - 1; i >= 0; i--) {
      tag(Pmt.DICT, 0);
      pair(entries.get(i).getKey(), entries.get(i).getValue());
    }
    tag(Pmt.NIL, 0);
  }

  private ByteBuffer vector(Element element, int count) {
    return tag(Pmt.UNIFORM_VECTOR, 7 + count * element.bytes)
        .put((byte) element.subtype)
        .putInt(count)
        .put((byte) 1)
        .put((byte) 0);
  }

  /** Writes a tag, with room for its body. */
  private ByteBuffer tag(int tag, int bodyBytes) {
    if (out.remaining() <= bodyBytes) {
      // With room to spare, so that the few bytes after a large vector do not double it.
      int size = Math.max(2 * out.capacity(), out.capacity() + bodyBytes + SPARE_BYTES);
      out = ByteBuffer.allocate(size).put(out.flip());
    }
    return out.put((byte) tag);
  }
}
