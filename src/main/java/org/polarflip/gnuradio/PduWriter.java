package org.polarflip.gnuradio;

import org.polarflip.OutputBytes;

/**
 * Writes a PDU of bytes with a small, flat dictionary, as {@link Pmt#pdu} does but with no garbage.
 * Call {@link #begin}, then add the entries, the newest first, and {@link #end} it. Keys and
 * symbols must be short and ASCII.
 */
public final class PduWriter {
  private PduWriter() {}

  public static void begin(OutputBytes out) {
    out.write(Pmt.PAIR);
  }

  public static void symbol(OutputBytes out, String key, String value) {
    key(out, key);
    symbol(out, value);
  }

  public static void truth(OutputBytes out, String key, boolean value) {
    key(out, key);
    out.write(value ? Pmt.TRUE : Pmt.FALSE);
  }

  public static void integer(OutputBytes out, String key, long value) {
    key(out, key);
    if (value == (int) value) {
      out.write(Pmt.INT32);
      out.bigEndianInt((int) value);
    } else {
      eightBytes(out, Pmt.INT64, value);
    }
  }

  public static void unsigned(OutputBytes out, String key, long bits) {
    key(out, key);
    eightBytes(out, Pmt.UINT64, bits);
  }

  public static void real(OutputBytes out, String key, double value) {
    key(out, key);
    eightBytes(out, Pmt.DOUBLE, Double.doubleToRawLongBits(value));
  }

  /** Begins a vector of 32-bit integers, which the caller then adds, big-endian. */
  public static void integers(OutputBytes out, String key, int count) {
    key(out, key);
    vectorHead(out, Element.S32, count);
  }

  public static void end(OutputBytes out, byte[] data) {
    out.write(Pmt.NIL);
    vectorHead(out, Element.U8, data.length);
    out.write(data);
  }

  private static void key(OutputBytes out, String key) {
    out.write(Pmt.DICT);
    out.write(Pmt.PAIR);
    symbol(out, key);
  }

  private static void symbol(OutputBytes out, String text) {
    out.write(Pmt.SYMBOL);
    out.write(text.length() >> Byte.SIZE);
    out.write(text.length());
    out.text(text);
  }

  private static void eightBytes(OutputBytes out, int tag, long bits) {
    out.write(tag);
    out.bigEndianLong(bits);
  }

  private static void vectorHead(OutputBytes out, Element element, int count) {
    out.write(Pmt.UNIFORM_VECTOR);
    out.write(element.subtype);
    out.bigEndianInt(count);
    out.write(1); // One byte of padding follows.
    out.write(0);
  }
}
