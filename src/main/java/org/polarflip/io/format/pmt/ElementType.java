package org.polarflip.io.format.pmt;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.polarflip.frame.Complex;
import org.polarflip.frame.SampleType;
import org.polarflip.frame.Unsigned;

/** What a uniform vector holds. */
enum ElementType {
  U8(0x00, 1, SampleType.U8),
  S8(0x01, 1, SampleType.I8),
  U16(0x02, 2, SampleType.U16BE),
  S16(0x03, 2, SampleType.I16BE),
  U32(0x04, 4, SampleType.U32BE),
  S32(0x05, 4, SampleType.I32BE),
  U64(0x06, 8, null),
  S64(0x07, 8, null),
  F32(0x08, 4, SampleType.F32BE),
  F64(0x09, 8, SampleType.F64BE),
  C32(0x0A, 8, SampleType.CF32BE),
  C64(0x0B, 16, SampleType.CF64BE);

  final int subtype;
  final int bytes;
  private final String label = name().toLowerCase(Locale.ROOT) + "vector";

  /** How to read it as soft bits, if it can be. */
  final @Nullable SampleType sampleType;

  ElementType(int subtype, int bytes, @Nullable SampleType sampleType) {
    this.subtype = subtype;
    this.bytes = bytes;
    this.sampleType = sampleType;
  }

  static ElementType of(int subtype) throws MalformedException {
    for (ElementType element : values()) {
      if (element.subtype == subtype) {
        return element;
      }
    }
    throw new MalformedException("uniform vector of unknown subtype " + subtype);
  }

  /** What GNU Radio 3.8 writes under this subtype: it has doubles in place of floats. */
  ElementType widened() {
    return this == F32 ? F64 : this == C32 ? C64 : this;
  }

  String label() {
    return label;
  }

  Object read(ByteBuffer in) {
    return switch (this) {
      case U8 -> (long) Byte.toUnsignedInt(in.get());
      case S8 -> (long) in.get();
      case U16 -> (long) Short.toUnsignedInt(in.getShort());
      case S16 -> (long) in.getShort();
      case U32 -> Integer.toUnsignedLong(in.getInt());
      case S32 -> (long) in.getInt();
      case U64 -> new Unsigned(in.getLong());
      case S64 -> in.getLong();
      case F32 -> (double) in.getFloat();
      case F64 -> in.getDouble();
      case C32 -> new Complex(in.getFloat(), in.getFloat());
      case C64 -> new Complex(in.getDouble(), in.getDouble());
    };
  }
}
