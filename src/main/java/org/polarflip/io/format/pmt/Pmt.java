package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.polarflip.frame.SampleType;

/**
 * Reads and writes GNU Radio's serialised polymorphic types (PMTs), as the values of {@link
 * org.polarflip.frame.SoftFrame#metadata}.
 *
 * <p>Tuples, pairs, lists and vectors are all read as a List, but a u8vector as byte[]. All but
 * tuples are also {@link PmtOnly}, and so are written back as they came; a plain List is written as
 * a tuple. An empty dictionary has the same bytes as nil, and is read as nil.
 */
public final class Pmt {
  /** The deepest nesting that is read. Protobuf readers refuse not much more. */
  public static final int MAX_DEPTH = 24;

  /** The most values in one message, not counting its soft bits. */
  public static final int MAX_ITEMS = 1 << 18;

  /** This and the following are the first bytes by which GNU Radio marks each type. */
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

  /** Reads bytes that are one PMT and no more, also as GNU Radio 3.8 writes it. */
  public static Object readWhole(byte[] bytes) throws MalformedException {
    return readWhole(ByteBuffer.wrap(bytes));
  }

  /** The same for what remains in a buffer, whose position stays. */
  public static Object readWhole(ByteBuffer bytes) throws MalformedException {
    return PmtReader.inEitherWidth(wide -> new PmtReader(bytes.slice(), wide).readLast());
  }

  /** The same for a PMT that must be a dictionary, which may be empty. */
  public static Map<String, Object> readDictionary(byte[] bytes) throws MalformedException {
    return PmtReader.asDictionary(readWhole(bytes));
  }

  /**
   * Serialises a metadata value, or an Integer, Float, int[] or float[], so that GNU Radio can read
   * it: text is cut at 1024 bytes, and an empty tuple, or a list too long for its stack, becomes a
   * vector.
   */
  public static byte[] write(Object value) {
    return new PmtWriter(true).value(value).toBytes();
  }

  /** The bytes from which {@link #readWhole} gives exactly this value again. */
  public static byte[] writeExactly(PmtOnly value) {
    return new PmtWriter(false).value(value).toBytes();
  }

  /**
   * A copy that can be added to, in which each key has the type that it came with, and not its
   * text.
   */
  public static Map<Object, Object> withOriginalKeys(Map<String, Object> metadata) {
    if (!(metadata instanceof PmtMap map)) {
      return new LinkedHashMap<>(metadata);
    }
    Map<Object, Object> copy = new LinkedHashMap<>();
    for (int i = map.pairs.size() - 1; i >= 0; i--) {
      PmtList pair = (PmtList) map.pairs.get(i);
      copy.put(pair.get(0), pair.get(1));
    }
    return copy;
  }

  /** A PDU of bytes. */
  public static byte[] pdu(Map<?, ?> metadata, byte[] data) {
    return new PmtWriter(true).pdu(metadata, data).toBytes();
  }

  /** A PDU of floats, as GNU Radio 3.9 and later read it. */
  public static byte[] pdu(Map<?, ?> metadata, float[] data) {
    return new PmtWriter(true).pdu(metadata, data).toBytes();
  }

  /** A PDU of complex floats, from I and Q in turn. */
  public static byte[] complexPdu(Map<?, ?> metadata, float[] parts) {
    byte[] bytes = new byte[parts.length * Float.BYTES];
    SampleType.CF32BE.write(parts, 0, parts.length, bytes, 0);
    return new PmtWriter(true).pdu(metadata, new UniformVector(ElementType.C32, bytes)).toBytes();
  }
}
