package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.polarflip.frame.Complex;
import org.polarflip.frame.Nil;
import org.polarflip.frame.Unsigned;
import org.polarflip.io.format.pmt.PmtList.Kind;

/**
 * Reads the PMTs of one message. Before anything is allocated, each length is checked against the
 * bytes that are left and against {@link Pmt#MAX_ITEMS}.
 */
final class PmtReader {
  /** The start of a uniform vector. */
  record VectorHead(ElementType element, long count) {}

  /** One way to read a message, by a reader that is set for either width of float. */
  interface Attempt<T> {
    T read(boolean wideFloats) throws MalformedException;
  }

  private final ByteBuffer in;
  private final boolean wideFloats;
  private long itemsLeft = Pmt.MAX_ITEMS;

  /** With {@code wideFloats}, reads float vectors as GNU Radio 3.8 writes them. */
  PmtReader(ByteBuffer bytes, boolean wideFloats) {
    this.in = bytes.duplicate().order(ByteOrder.BIG_ENDIAN);
    this.wideFloats = wideFloats;
  }

  /**
   * Reads as GNU Radio 3.9 and later write, or else as 3.8 does. If both fail, it throws the first
   * error.
   */
  static <T> T inEitherWidth(Attempt<T> attempt) throws MalformedException {
    try {
      return attempt.read(false);
    } catch (MalformedException modern) {
      try {
        return attempt.read(true);
      } catch (MalformedException old) {
        throw modern;
      }
    }
  }

  int position() {
    return in.position();
  }

  int remaining() {
    return in.remaining();
  }

  Object read() throws MalformedException {
    return read(0);
  }

  /** Reads a PMT that must end where the bytes do. */
  Object readLast() throws MalformedException {
    Object value = read();
    if (in.hasRemaining()) {
      throw new MalformedException(in.remaining() + " bytes follow the PMT");
    }
    return value;
  }

  int readByte() throws MalformedException {
    return Byte.toUnsignedInt(need(1).get());
  }

  /** The tag header's integers, unlike the PMTs between them, are little-endian. */
  long readLittleEndianLong() throws MalformedException {
    return Long.reverseBytes(need(Long.BYTES).getLong());
  }

  /** Reads what follows a uniform vector's tag, up to its elements. */
  VectorHead readVectorHead() throws MalformedException {
    ElementType element = ElementType.of(readByte());
    long count = readCount();
    int padding = readByte();
    need(padding).position(in.position() + padding);
    return new VectorHead(element, count);
  }

  @SuppressWarnings("unchecked") // The only maps that are read are by String.
  static Map<String, Object> asDictionary(Object value) throws MalformedException {
    if (value instanceof PmtList list && isKeyed(list)) {
      return new PmtMap(list).simplified();
    }
    if (value instanceof PmtMap map) {
      return map.simplified();
    }
    if (value instanceof Map<?, ?> map) {
      return (Map<String, Object>) map;
    }
    if (value == Nil.NIL) {
      return Map.of();
    }
    throw new MalformedException("a PMT that should be a dictionary is something else");
  }

  static String asKey(Object key) {
    return key instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : text(key);
  }

  /** Unlike toString, this gives the same text each time for a value that holds an array. */
  private static String text(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(PmtReader::asKey).toList().toString();
    }
    return value instanceof Map<?, ?> map ? map.keySet().toString() : value.toString();
  }

  private Object read(int depth) throws MalformedException {
    if (depth > Pmt.MAX_DEPTH) {
      throw new MalformedException("PMT nested more than " + Pmt.MAX_DEPTH + " deep");
    }
    countItems(1);
    int tag = readByte();
    return switch (tag) {
      case Pmt.TRUE -> true;
      case Pmt.FALSE -> false;
      case Pmt.NIL -> Nil.NIL;
      case Pmt.SYMBOL -> symbol(bytes(Short.toUnsignedInt(need(2).getShort())));
      case Pmt.INT32 -> (long) need(4).getInt();
      case Pmt.INT64 -> need(8).getLong();
      case Pmt.UINT64 -> new Unsigned(need(8).getLong());
      case Pmt.DOUBLE -> need(8).getDouble();
      case Pmt.COMPLEX -> new Complex(need(16).getDouble(), in.getDouble());
      case Pmt.PAIR, Pmt.DICT -> readCells(tag, depth + 1);
      case Pmt.VECTOR -> new PmtList(Kind.VECTOR, readSequence(depth + 1));
      case Pmt.TUPLE -> readSequence(depth + 1);
      case Pmt.UNIFORM_VECTOR -> readUniformVector();
      default ->
          throw new MalformedException(
              "byte 0x%02x at %d is no PMT type".formatted(tag, in.position() - 1));
    };
  }

  private static Object symbol(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(bytes, text.getBytes(StandardCharsets.UTF_8))
        ? text
        : new RawSymbol(new String(bytes, StandardCharsets.ISO_8859_1));
  }

  /** Lists and dictionaries nest once for each item, so their cells are read in a loop. */
  private Object readCells(int cell, int depth) throws MalformedException {
    List<Object> items = new ArrayList<>();
    boolean allEntries = true;
    do {
      if (peek(0) == Pmt.PAIR && (cell == Pmt.DICT || peek(1) == Pmt.SYMBOL)) {
        in.get();
        items.add(PmtList.pair(read(depth), read(depth)));
      } else {
        allEntries = false;
        items.add(read(depth));
      }
    } while (skip(cell) || (cell == Pmt.DICT && skip(Pmt.PAIR)));
    if (!skip(Pmt.NIL)) {
      items.add(read(depth));
      return new PmtList(Kind.DOTTED, items);
    }
    // GNU Radio throws on a dictionary's cell that holds no pair, so such cells become a list's.
    boolean dictionary = allEntries && cell == Pmt.DICT;
    PmtList list = new PmtList(dictionary ? Kind.DICTIONARY : Kind.LIST, items);
    if (!allEntries) {
      return list;
    }
    PmtMap map = new PmtMap(list);
    if (map.size() < list.size()) {
      return list;
    }
    return dictionary ? map.simplified() : map;
  }

  /** Whether a list is a dictionary but for a key that comes twice. */
  private static boolean isKeyed(PmtList list) {
    return list.kind == Kind.DICTIONARY
        || (list.kind == Kind.LIST
            && list.stream()
                .allMatch(
                    item ->
                        item instanceof PmtList pair
                            && pair.kind == Kind.DOTTED
                            && pair.size() == 2
                            && pair.get(0) instanceof String));
  }

  private List<Object> readSequence(int depth) throws MalformedException {
    long count = readCount();
    need(count);
    List<Object> items = new ArrayList<>();
    while (items.size() < count) {
      items.add(read(depth));
    }
    return items;
  }

  private Object readUniformVector() throws MalformedException {
    VectorHead head = readVectorHead();
    ElementType element = wideFloats ? head.element().widened() : head.element();
    need(head.count() * element.bytes);
    if (element == ElementType.U8) {
      return bytes((int) head.count());
    }
    countItems(head.count());
    byte[] bytes = bytes((int) head.count() * element.bytes);
    if (element != head.element() && !areFloats(ByteBuffer.wrap(bytes).asDoubleBuffer())) {
      throw new MalformedException("a float vector holds doubles that no float equals");
    }
    // Widened, it stays a vector of doubles, which every version reads alike.
    return new UniformVector(element, bytes);
  }

  private static boolean areFloats(DoubleBuffer doubles) {
    while (doubles.hasRemaining()) {
      double value = doubles.get();
      if (Double.compare((float) value, value) != 0) {
        return false;
      }
    }
    return true;
  }

  private long readCount() throws MalformedException {
    return Integer.toUnsignedLong(need(4).getInt());
  }

  private byte[] bytes(int count) throws MalformedException {
    need(count);
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  int peek(int ahead) {
    return ahead < in.remaining() ? in.get(in.position() + ahead) : -1;
  }

  private boolean skip(int tag) {
    boolean present = peek(0) == tag;
    if (present) {
      in.get();
    }
    return present;
  }

  private void countItems(long items) throws MalformedException {
    itemsLeft -= items;
    if (itemsLeft < 0) {
      throw new MalformedException("more than " + Pmt.MAX_ITEMS + " PMT values in one message");
    }
  }

  private ByteBuffer need(long bytes) throws MalformedException {
    if (bytes > in.remaining()) {
      throw new MalformedException(
          "cut off at byte %d, where %d more are needed and %d are left"
              .formatted(in.position(), bytes, in.remaining()));
    }
    return in;
  }
}
