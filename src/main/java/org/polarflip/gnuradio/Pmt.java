package org.polarflip.gnuradio;

import java.nio.ByteBuffer;
import java.util.Map;

/**
 * GNU Radio's serialised polymorphic types, as the values of {@link
 * org.polarflip.frame.SoftFrame#metadata}.
 *
 * <p>Tuples, pairs, lists and vectors all read as a List, but a u8vector as byte[]. An empty
 * dictionary is the same bytes as nil, and reads as that. A List is written as a tuple.
 */
public final class Pmt {
  /** The deepest nesting that is read. Protobuf readers refuse not much more. */
  public static final int MAX_DEPTH = 24;

  /** The most values in one message, not counting its soft bits. */
  public static final int MAX_ITEMS = 1 << 18;

  static final int TRUE = 0x00;
  static final int FALSE = 0x01;
  static final int SYMBOL = 0x02;
  static final int INT32 = 0x03;
  static final int DOUBLE = 0x04;
  static final int COMPLEX = 0x05;
  static final int NIL = 0x06;
  static final int PAIR = 0x07;
  static final int VECTOR = 0x08;
  static final int DICT = 0x09;
  static final int UNIFORM_VECTOR = 0x0A;
  static final int UINT64 = 0x0B;
  static final int TUPLE = 0x0C;
  static final int INT64 = 0x0D;

  private Pmt() {}

  /** Reads one PMT and moves the position past it. The buffer's byte order does not matter. */
  public static Object read(ByteBuffer bytes) throws MalformedException {
    PmtReader reader = new PmtReader(bytes, false);
    Object value = reader.read();
    bytes.position(reader.position());
    return value;
  }

  /** The same for a PMT that must be a dictionary, which may be empty. */
  public static Map<String, Object> readDictionary(ByteBuffer bytes) throws MalformedException {
    return PmtReader.asDictionary(read(bytes));
  }

  /**
   * Serialises a metadata value, or an Integer, Float, int[] or float[]. Text is cut at 1024 bytes,
   * the most that GNU Radio reads.
   */
  public static byte[] write(Object value) {
    return new PmtWriter().value(value).toBytes();
  }

  /** A PDU of bytes. */
  public static byte[] pdu(Map<String, ?> metadata, byte[] data) {
    return new PmtWriter().pair(metadata, data).toBytes();
  }

  /** A PDU of floats, as GNU Radio 3.9 and later read it. */
  public static byte[] pdu(Map<String, ?> metadata, float[] data) {
    return new PmtWriter().pair(metadata, data).toBytes();
  }
}
