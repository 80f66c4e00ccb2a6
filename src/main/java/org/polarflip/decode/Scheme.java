package org.polarflip.decode;

import java.util.Map;
import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.code.Encoder;
import org.polarflip.code.PayloadSize;
import org.polarflip.code.PolarCode;

/** How a payload becomes a frame: a plain polar code, or a chain around one. Immutable. */
public interface Scheme {
  /** A frame is one code word. */
  static Scheme of(PolarCode code) {
    return new PlainScheme(code);
  }

  /** Soft values in a frame. */
  int frameLength();

  /** Bits in a payload, with its padding. */
  int payloadBits();

  @Internal
  default PayloadSize payloadSize() {
    return new PayloadSize(payloadBits(), false);
  }

  /** The polar code inside. */
  PolarCode code();

  /** The bits that check a frame with such metadata. */
  @Internal
  default double checkBits(Map<String, Object> metadata) {
    return code().crc().width();
  }

  /** The CRC's name, or else its parameters. */
  @Internal
  default String crcName() {
    return code().crc().toString();
  }

  Encoder newEncoder();

  /** A thread-safe maker of decoders for whole frames. */
  Supplier<Decoder> plan(Engine engine, DecoderSettings settings);
}
