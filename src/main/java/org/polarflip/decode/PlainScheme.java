package org.polarflip.decode;

import java.util.function.Supplier;
import org.polarflip.Internal;
import org.polarflip.code.Encoder;
import org.polarflip.code.PolarCode;
import org.polarflip.code.PolarEncoder;
import org.polarflip.decode.guard.DcRemoval;
import org.polarflip.decode.rescue.RescueDecoder;

/** The scheme whose frame is one code word. */
@Internal
public record PlainScheme(PolarCode code) implements Scheme {
  @Override
  public int frameLength() {
    return code.length();
  }

  @Override
  public int payloadBits() {
    return code.payloadBits();
  }

  @Override
  public Encoder newEncoder() {
    return new PolarEncoder(code);
  }

  @Override
  public Supplier<Decoder> plan(Engine engine, DecoderSettings settings) {
    return RescueDecoder.around(
        this, engine, settings, DcRemoval.around(this, settings, engine.plan(code, settings)));
  }
}
