package org.polarflip.gnuradio;

import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.Metadata;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.SoftFrame;

/**
 * A message of GNU Radio's message sinks: a dictionary, and a vector that is one frame.
 *
 * @param form the vector's type, in words
 */
public record Pdu(SoftFrame frame, String form) {
  /** The most soft bits in one frame. */
  public static final int MAX_VALUES = 1 << 20;

  /** Whether a message starts as a PDU does, whatever follows. */
  public static boolean resembles(byte[] message) {
    return message.length >= 4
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
    try {
      return read(message, bytesAre, false);
    } catch (MalformedException modern) {
      try {
        // Only the length gives 3.8 away: the vector has to end where the message does.
        return read(message, bytesAre, true);
      } catch (MalformedException old) {
        throw modern;
      }
    }
  }

  private static Pdu read(byte[] message, @Nullable SampleType bytesAre, boolean old)
      throws MalformedException {
    PmtReader reader = new PmtReader(ByteBuffer.wrap(message), old);
    if (reader.readByte() != Pmt.PAIR) {
      throw new MalformedException("no PDU: it does not start with a PMT pair");
    }
    Map<String, Object> metadata = PmtReader.asDictionary(reader.read());
    if (reader.readByte() != Pmt.UNIFORM_VECTOR) {
      throw new MalformedException(
          "a PDU's data must be a uniform vector; make it with pmt.init_f32vector");
    }
    PmtReader.VectorHead head = reader.readVectorHead();
    Element element = old ? head.element().widened() : head.element();
    if (head.count() * element.bytes != reader.remaining()) {
      throw new MalformedException(
          "a PDU's %s claims %d elements, but has %d bytes"
              .formatted(head.element().label(), head.count(), reader.remaining()));
    }
    SampleType type = element == Element.U8 && bytesAre != null ? bytesAre : element.sampleType;
    if (type == null) {
      throw new MalformedException(
          element == Element.C32 || element == Element.C64
              ? "a PDU holds complex IQ, not soft bits; put Complex To Real before the PDU is made"
              : "a PDU holds a " + element.label() + "; send soft bits as an f32vector");
    }
    int count = reader.remaining() / type.bytes();
    if (count > MAX_VALUES || reader.remaining() % type.bytes() != 0) {
      throw new MalformedException(
          "a PDU has %d bytes, which is not a whole number of %s values up to %d"
              .formatted(reader.remaining(), type.label(), MAX_VALUES));
    }
    float[] values = new float[count];
    type.read(message, reader.position(), values, 0, count);
    return new Pdu(
        Metadata.attach(new SoftFrame(values), metadata),
        head.element().label() + (old ? " as GNU Radio 3.8 writes it" : ""));
  }
}
