package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.FrameScratch;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;

/**
 * A message of GNU Radio's message sinks: a vector that is one frame, as a rule after a dictionary.
 *
 * @param form the vector's type, in words
 * @param complex whether the frame's values are I and Q in turn
 */
public record Pdu(SoftFrame frame, String form, boolean complex) {
  /** The most soft bits in one frame. */
  public static final int MAX_VALUES = 1 << 20;

  /** The metadata key for the symbol of a message that is a symbol and a vector. */
  private static final String NAME = "name";

  /** A shorter message of a plain stream could parse as a whole PMT by chance. A guess. */
  private static final int MIN_WHOLE_PMT_BYTES = 16;

  /** Whether a message starts as a PDU does, whatever follows, or else is one whole PMT. */
  public static boolean resembles(byte[] message, int length) {
    return startsWithDictionary(message, length) || isWholeContainer(message, length);
  }

  private static boolean isWholeContainer(byte[] message, int length) {
    if (length < MIN_WHOLE_PMT_BYTES || message[0] < Pmt.PAIR || message[0] > Pmt.TUPLE) {
      return false;
    }
    try {
      Pmt.readWhole(ByteBuffer.wrap(message, 0, length));
      return true;
    } catch (MalformedException e) {
      return false;
    }
  }

  private static boolean startsWithDictionary(byte[] message, int length) {
    return length >= 4
        && message[0] == Pmt.PAIR
        && (message[1] == Pmt.NIL
            ? message[2] == Pmt.UNIFORM_VECTOR
            : (message[1] == Pmt.DICT || message[1] == Pmt.PAIR) && message[2] == Pmt.PAIR);
  }

  /**
   * Reads a whole message.
   *
   * @param bytesAre what a u8vector holds, if not offset binary; Python sends int8 as one
   */
  public static Pdu read(byte[] message, @Nullable SampleType bytesAre) throws MalformedException {
    return read(message, message.length, bytesAre, new FrameScratch());
  }

  /** The same for a message that fills only the start of its array, into a frame to be lent. */
  public static Pdu read(
      byte[] message, int length, @Nullable SampleType bytesAre, FrameScratch scratch)
      throws MalformedException {
    // GNU Radio 3.8 writes doubles in a vector of floats. Only the length shows that, since the
    // vector has to end where the message does.
    return PmtReader.inEitherWidth(
        wideFloats -> read(message, length, bytesAre, scratch, wideFloats));
  }

  private static Pdu read(
      byte[] message,
      int length,
      @Nullable SampleType bytesAre,
      FrameScratch scratch,
      boolean wideFloats)
      throws MalformedException {
    PmtReader reader = new PmtReader(ByteBuffer.wrap(message, 0, length), wideFloats);
    Map<String, Object> metadata = Map.of();
    if (reader.peek(0) != Pmt.UNIFORM_VECTOR) {
      if (reader.readByte() != Pmt.PAIR) {
        throw new MalformedException(
            "no PDU; send pmt.cons(metadata, vector), with a vector from pmt.init_f32vector");
      }
      Object first = reader.read();
      metadata = first instanceof String ? Map.of(NAME, first) : PmtReader.asDictionary(first);
    }
    if (reader.readByte() != Pmt.UNIFORM_VECTOR) {
      throw new MalformedException(
          "a PDU's data must be a uniform vector; make it with pmt.init_f32vector");
    }
    PmtReader.VectorHead head = reader.readVectorHead();
    ElementType element = wideFloats ? head.element().widened() : head.element();
    if (head.count() * element.bytes != reader.remaining()) {
      throw new MalformedException(
          "a PDU's %s claims %d elements, but has %d bytes"
              .formatted(head.element().label(), head.count(), reader.remaining()));
    }
    SampleType type = element == ElementType.U8 && bytesAre != null ? bytesAre : element.sampleType;
    if (type == null) {
      throw new MalformedException(
          "a PDU holds a " + element.label() + "; send soft bits as an f32vector");
    }
    int count = reader.remaining() / type.bytes();
    if (count > MAX_VALUES || reader.remaining() % type.bytes() != 0) {
      throw new MalformedException(
          "a PDU has %d bytes, which is not a whole number of %s values up to %d"
              .formatted(reader.remaining(), type.label(), MAX_VALUES));
    }
    SoftFrame frame = scratch.blank(count);
    type.read(message, reader.position(), frame.values(), 0, count);
    return new Pdu(
        Metadata.attach(frame, metadata),
        wideFloats
            ? head.element().label() + " as GNU Radio 3.8 writes it"
            : head.element().label(),
        type.isComplex());
  }
}
