package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.polarflip.frame.Nil;

/**
 * What a stream sink with Pass Tags puts before the items of each message.
 *
 * @param offset the stream index of the message's first item; with a vector length, an item is a
 *     vector
 * @param bytes the header's size with its tags: the items start there
 */
public record TagHeader(long offset, List<Tag> tags, int bytes) {
  /** The most tags in one message. */
  public static final int MAX_TAGS = 1 << 16;

  /** An index that no stream reaches, and low enough to be multiplied without overflow. */
  public static final long MAX_OFFSET = 1L << 60;

  private static final int VERSION = 1;

  /** A tag on the item with an index in this message. */
  public record Tag(int item, String key, Object value) {}

  /** Whether a message starts with the header's magic number and a version that has existed. */
  public static boolean resembles(byte[] message, int length) {
    return length >= 3
        && message[0] == (byte) 0xF0
        && message[1] == 0x5F
        && (message[2] == VERSION || message[2] == VERSION + 1);
  }

  public static TagHeader read(byte[] message) throws MalformedException {
    return read(message, message.length);
  }

  /** The same for a message that fills only the start of its array. */
  public static TagHeader read(byte[] message, int length) throws MalformedException {
    if (!resembles(message, length)) {
      throw new MalformedException("no tag header; turn on Pass Tags at the sink");
    }
    if (message[2] != VERSION) {
      throw new MalformedException(
          "tag header of version " + message[2] + ", but only 1 is known; turn off Pass Tags");
    }
    // The header does not say where its tags end, so a float vector of GNU Radio 3.8, read at half
    // its width, may even parse. But then the tag's source is as a rule no block's name. So the
    // first try demands such names, and only the second takes any source.
    try {
      return PmtReader.inEitherWidth(wide -> read(message, length, wide, true));
    } catch (MalformedException e) {
      return PmtReader.inEitherWidth(wide -> read(message, length, wide, false));
    }
  }

  private static TagHeader read(
      byte[] message, int length, boolean wideFloats, boolean usualSources)
      throws MalformedException {
    PmtReader reader = new PmtReader(ByteBuffer.wrap(message, 0, length).position(3), wideFloats);
    long offset = reader.readLittleEndianLong();
    long count = reader.readLittleEndianLong();
    if (offset < 0 || offset > MAX_OFFSET) {
      throw new MalformedException(
          "tag header with the impossible offset " + Long.toUnsignedString(offset));
    }
    if (count < 0 || count > MAX_TAGS) {
      throw new MalformedException(
          "tag header claims " + Long.toUnsignedString(count) + " tags; the limit is " + MAX_TAGS);
    }
    List<Tag> tags = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long item = reader.readLittleEndianLong() - offset;
      String key = PmtReader.asKey(reader.read());
      Object value = reader.read();
      if (!namesBlockOrNone(reader.read()) && usualSources) {
        throw new MalformedException("a tag's source is no block's name");
      }
      if (item < 0 || item >= length) {
        throw new MalformedException("a tag lies on item " + item + " of its message, outside it");
      }
      tags.add(new Tag((int) item, key, value));
    }
    return new TagHeader(offset, tags, reader.position());
  }

  private static boolean namesBlockOrNone(Object source) {
    return source instanceof String || source.equals(false) || source == Nil.NIL;
  }
}
