package org.polarflip;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Bytes that grow at their end, with ways to add numbers and text that make no garbage. */
@Internal
public final class OutputBytes extends OutputStream {
  /** So that the few bytes after a large value do not make the array grow again. */
  private static final int SLACK_BYTES = 1024;

  private static final int MAX_DIGITS = 20;
  private static final byte[] NONE = {};
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
  private static final short[] HEX_PAIRS = new short[256];

  static {
    for (int i = 0; i < HEX_PAIRS.length; i++) {
      HEX_PAIRS[i] = (short) (Character.forDigit(i >> 4, 16) << 8 | Character.forDigit(i & 15, 16));
    }
  }

  private byte[] bytes = NONE;
  private int size;

  public int size() {
    return size;
  }

  public int capacity() {
    return bytes.length;
  }

  public void clear() {
    size = 0;
  }

  /** Makes room for so many more bytes. */
  public void reserve(int more) {
    if (more > bytes.length - size) {
      bytes =
          Arrays.copyOf(
              bytes, Math.max(Math.addExact(size + SLACK_BYTES, more), bytes.length / 2 * 3));
    }
  }

  @Override
  public void write(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
  }

  @Override
  public void write(byte[] source) {
    write(source, 0, source.length);
  }

  @Override
  public void write(byte[] source, int offset, int length) {
    reserve(length);
    System.arraycopy(source, offset, bytes, size, length);
    size += length;
  }

  /** As UTF-8. */
  public OutputBytes text(String text) {
    int length = text.length();
    reserve(length);
    byte[] target = bytes;
    int at = size;
    int seen = 0;
    for (int i = 0; i < length; i++) {
      char character = text.charAt(i);
      target[at + i] = (byte) character;
      seen |= character;
    }
    if (seen < 0x80) {
      size += length;
    } else {
      write(text.getBytes(StandardCharsets.UTF_8));
    }
    return this;
  }

  public OutputBytes decimal(long value) {
    if (value < 0) {
      return text(Long.toString(value));
    }
    reserve(MAX_DIGITS);
    int digits = 1;
    for (long rest = value / 10; rest > 0; rest /= 10) {
      digits++;
    }
    long rest = value;
    for (int at = size + digits - 1; at >= size; at--) {
      bytes[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    size += digits;
    return this;
  }

  /** Two lower-case digits for each byte. */
  public OutputBytes hex(byte[] source) {
    reserve(2 * source.length);
    byte[] target = bytes;
    int at = size;
    for (int i = 0; i < source.length; i++) {
      SHORTS.set(target, at + 2 * i, HEX_PAIRS[source[i] & 0xFF]);
    }
    size += 2 * source.length;
    return this;
  }

  public OutputBytes bigEndianInt(int value) {
    reserve(Integer.BYTES);
    INTS.set(bytes, size, value);
    size += Integer.BYTES;
    return this;
  }

  public OutputBytes bigEndianLong(long value) {
    return bigEndianInt((int) (value >> Integer.SIZE)).bigEndianInt((int) value);
  }

  /** Replaces four bytes that are already there. */
  public void setBigEndianInt(int at, int value) {
    INTS.set(bytes, at, value);
  }

  /** Reads what {@link #bigEndianInt} wrote. */
  public static int bigEndianIntAt(byte[] array, int at) {
    return (int) INTS.get(array, at);
  }

  /** An unsigned number as protobuf has it: seven bits in each byte, the lowest first. */
  public OutputBytes varint(long value) {
    reserve(MAX_DIGITS);
    size = putVarint(size, value);
    return this;
  }

  private int putVarint(int from, long value) {
    int at = from;
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[at++] = (byte) (rest | 0x80);
    }
    bytes[at] = (byte) rest;
    return at + 1;
  }

  /** Begins bytes that are to follow their length, and returns a mark for {@link #endDelimited}. */
  public int beginDelimited() {
    write(0);
    return size;
  }

  /** Puts the length, as a varint, before all that was written since the mark. */
  public void endDelimited(int mark) {
    int length = size - mark;
    int extra = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(length | 1)) / 7;
    if (extra > 0) {
      reserve(extra);
      System.arraycopy(bytes, mark, bytes, mark + extra, length);
      size += extra;
    }
    putVarint(mark - 1, length);
  }

  public void writeTo(OutputStream out) throws IOException {
    out.write(bytes, 0, size);
  }

  /** Empties this into an array that the caller then owns, and that may be longer than it was. */
  public byte[] handOver(SpareBytes spares) {
    byte[] taken = bytes;
    if (size > SpareBytes.LARGEST) {
      bytes = NONE; // A small heap may have no room for a copy.
    } else {
      taken = spares.take(size);
      System.arraycopy(bytes, 0, taken, 0, size);
    }
    size = 0;
    return taken;
  }

  public byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }
}
