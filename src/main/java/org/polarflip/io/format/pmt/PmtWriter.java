package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.pmt.PmtList.Kind;

/** Serialises PMTs byte for byte as GNU Radio 3.10 does. */
final class PmtWriter {
  /** GNU Radio cannot read a longer symbol. */
  private static final int MAX_SYMBOL_BYTES = 1024;

  private static final int EXTRA_BYTES = 1024;

  /**
   * GNU Radio recurses along a dictionary as it reads, and along a list or tuple as it frees it.
   * Version 3.10.5 overflows its stack from about 5000 entries, or some tens of thousands of items.
   */
  private static final int MAX_ITEMS_DEEP = 1 << 14;

  /** A dictionary's entry counts as so many items, which allows 2048 entries. */
  private static final int ITEMS_PER_ENTRY = 8;

  /**
   * The most entries in a PDU's own dictionary, which leaves stack for the values in it. Older
   * entries go into one vector, under the key {@link #OVERFLOW}.
   */
  private static final int MAX_PDU_ENTRIES = 1024;

  private static final String OVERFLOW = "overflow";

  private final boolean forGnuRadio;
  private long itemsDeep;
  private ByteBuffer out = ByteBuffer.allocate(256);

  /** With {@code forGnuRadio}, changes the few values that GNU Radio writes but cannot read. */
  PmtWriter(boolean forGnuRadio) {
    this.forGnuRadio = forGnuRadio;
  }

  byte[] toBytes() {
    return Arrays.copyOf(out.array(), out.position());
  }

  PmtWriter pdu(Map<?, ?> metadata, Object data) {
    tag(Pmt.PAIR, 0);
    List<Object> entries = entries(metadata);
    if (entries.size() > MAX_PDU_ENTRIES) {
      PmtList oldest = new PmtList(Kind.VECTOR, entries.subList(MAX_PDU_ENTRIES, entries.size()));
      entries = new ArrayList<>(entries.subList(0, MAX_PDU_ENTRIES));
      entries.add(PmtList.pair(OVERFLOW, oldest));
    }
    chain(Pmt.DICT, entries, false);
    return value(data);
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
      vector(ElementType.U8, bytes.length).put(bytes);
    } else if (value instanceof int[] integers) {
      vector(ElementType.S32, integers.length).asIntBuffer().put(integers);
      out.position(out.position() + integers.length * Integer.BYTES);
    } else if (value instanceof float[] floats) {
      vector(ElementType.F32, floats.length).asFloatBuffer().put(floats);
      out.position(out.position() + floats.length * Float.BYTES);
    } else if (value instanceof UniformVector numbers) {
      vector(numbers.element, numbers.size()).put(numbers.bytes);
    } else if (value instanceof PmtList list) {
      list(list);
    } else if (value instanceof PmtMap map) {
      list(map.pairs);
    } else if (value instanceof List<?> list) {
      // An empty tuple throws in GNU Radio's reader, and that ends the flowgraph.
      chain(list.isEmpty() && forGnuRadio ? Pmt.VECTOR : Pmt.TUPLE, list, false);
    } else if (value instanceof Map<?, ?> map) {
      chain(Pmt.DICT, entries(map), false);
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

  private void list(PmtList list) {
    int type =
        switch (list.kind) {
          case VECTOR -> Pmt.VECTOR;
          case LIST, DOTTED -> Pmt.PAIR;
          case DICTIONARY -> Pmt.DICT;
        };
    chain(type, list, list.kind == Kind.DOTTED);
  }

  /** Writes items as a type, or as a vector if GNU Radio would not survive so many. */
  private void chain(int type, List<?> items, boolean dotted) {
    long weight = type == Pmt.VECTOR ? 0 : items.size() * (type == Pmt.DICT ? ITEMS_PER_ENTRY : 1L);
    // The pairs that entries are made of always stay pairs.
    if (forGnuRadio && weight > 2 && itemsDeep + weight > MAX_ITEMS_DEEP) {
      chain(Pmt.VECTOR, items, false);
      return;
    }
    itemsDeep += weight;
    if (type == Pmt.VECTOR || type == Pmt.TUPLE) {
      tag(type, 4).putInt(items.size());
      items.forEach(this::value);
    } else {
      int cells = dotted ? items.size() - 1 : items.size();
      for (int i = 0; i < cells; i++) {
        tag(type, 0);
        value(items.get(i));
      }
      value(dotted ? items.get(cells) : Nil.NIL);
    }
    itemsDeep -= weight;
  }

  private void symbol(byte[] bytes) {
    int length = forGnuRadio ? Math.min(bytes.length, MAX_SYMBOL_BYTES) : bytes.length;
    while (length > 0 && length < bytes.length && (bytes[length] & 0xC0) == 0x80) {
      length--; // Never cut inside a character.
    }
    tag(Pmt.SYMBOL, 2 + length).putShort((short) length).put(bytes, 0, length);
  }

  /** As pairs, the newest first. */
  private static List<Object> entries(Map<?, ?> map) {
    List<Object> entries = new ArrayList<>(map.size());
    map.forEach((key, value) -> entries.add(PmtList.pair(key, value)));
    Collections.reverse(entries);
    return entries;
  }

  private ByteBuffer vector(ElementType element, int count) {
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
      int size = Math.max(2 * out.capacity(), out.capacity() + bodyBytes + EXTRA_BYTES);
      out = ByteBuffer.allocate(size).put(out.flip());
    }
    return out.put((byte) tag);
  }
}
